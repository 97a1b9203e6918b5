// A difference here is a change to what users rely on. If it is meant, run `npm run record`.
import { readFileSync } from 'node:fs';
import { repositoryFile } from '@tuneplan/test-support';
import { expect, it } from 'vitest';
import { createProgram } from '../../../apps/cli/src/program.js';
import { listLibraries } from '../src/libraries.js';
import { apiDescriber } from '../src/public-api.js';

const libraries = listLibraries();
const describeApi = apiDescriber(libraries);

it.each(libraries)('$id has its recorded API', async (library) => {
  await expect(describeApi(library)).toMatchFileSnapshot(repositoryFile(`api/${library.id}.txt`));
});

function describeInput(term, { argChoices, defaultValue, mandatory, conflictsWith = [] }) {
  const facts = [
    mandatory && 'required',
    argChoices && `one of ${argChoices.join(', ')}`,
    defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
    conflictsWith.length > 0 && `not with ${conflictsWith.join(', ')}`,
  ].filter(Boolean);
  return `  ${term}${facts.length > 0 ? `  (${facts.join('; ')})` : ''}\n`;
}

function describeCommand(command, parents = '') {
  const argumentTerm = (argument) => {
    const name = argument.name() + (argument.variadic ? '...' : '');
    return argument.required ? `<${name}>` : `[${name}]`;
  };
  const own = [
    `${parents}${[command.name(), ...command.aliases()].join('|')}\n`,
    ...command.registeredArguments.map((argument) =>
      describeInput(argumentTerm(argument), argument),
    ),
    ...command.options.map((option) => describeInput(option.flags, option)),
  ];
  const children = command.commands.map((child) =>
    describeCommand(child, `${parents}${command.name()} `),
  );
  return [own.join(''), ...children.sort()].join('\n');
}

it('the command line has its recorded commands and flags', async () => {
  await expect(describeCommand(createProgram())).toMatchFileSnapshot(repositoryFile('api/cli.txt'));
});

it('the lock file works with any registry', () => {
  const { packages } = JSON.parse(readFileSync(repositoryFile('package-lock.json'), 'utf8'));
  const tied = Object.keys(packages).filter((path) => packages[path].resolved?.includes('://'));
  expect(tied).toEqual([]);
});
