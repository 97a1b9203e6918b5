import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cliPath, repositoryFile, runCli, scratchFolder } from '@tuneplan/test-support';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createProgram } from '../src/program.js';
import { mockRtlTcp } from './mock-rtl-tcp.js';

const ESCAPE = '\u001b';
const AS_TERMINAL = 'data:text/javascript,process.stdout.isTTY = process.stderr.isTTY = true';

const scratch = scratchFolder(afterAll);
const [station, plans] = ['station.yaml', 'plans.jsonl'].map((name) => join(scratch, name));
const server = await mockRtlTcp();
afterAll(() => void server.close());
beforeAll(() => {
  runCli(['import', '433.92', '--receiver=rtl-sdr', '--slot=1s', '-o', station]);
  writeFileSync(plans, runCli(['plan', station, '--format=jsonl']).stdout);
});

const list = ['examples/channels/airfield.csv', '--receiver=rtl-sdr'];
const shortRuns = {
  plan: ['examples/two-dongles.yaml'],
  check: [station, plans],
  bound: [station],
  agenda: [station],
  stream: [station],
  report: [station, '--plans=1', '--no-bound', '-o', '-'],
  solve: ['examples/instances/filters.json'],
  classify: ['(1-I | 1-I)'],
  experiment: ['tracks', '--repeats=1', '--at=10'],
  generate: [],
  simulate: ['examples/worlds/quiet.yaml', '--runs=1', '--seconds=1', '--strategy=sweep'],
  cover: list,
  import: list,
  'export airband': list,
  'export trunk-recorder': ['examples/channels/harbour.csv', '--receiver=rtl-sdr'],
  'export rtl_433': [station],
  drive: [station, '--server', server.address, '--slots=1'],
  radio: ['examples/worlds/quiet.yaml', '--port=0', '--seconds=0.1'],
};

function commandsUnder(command, words = []) {
  const children = command.commands.flatMap((child) =>
    commandsUnder(child, [...words, child.name()]),
  );
  return [{ name: words.join(' '), words, command }, ...children];
}
const commands = commandsUnder(createProgram());

async function run(args, { closed = [], node = [], env = {} } = {}) {
  const child = spawn(process.execPath, [...node, cliPath, ...args], {
    cwd: repositoryFile('.'),
    env: { PATH: process.env.PATH, TERM: 'xterm-256color', ...env },
    timeout: 60_000,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    if (closed.includes(name)) child[name].destroy();
    else child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => undefined).end('{"op":"plan"}\n');
  const [status] = await once(child, 'close');
  return { status, ...output };
}

/** Runs a command, and also returns the libraries that V8 saw it load, ours included. */
async function runWatched(args) {
  const folder = mkdtempSync(join(scratch, 'coverage-'));
  const result = await run(args, { env: { NODE_V8_COVERAGE: folder } });
  const libraries = readdirSync(folder)
    .flatMap((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')).result)
    .filter(({ url }) => url.startsWith('file:'))
    .flatMap(
      ({ url }) =>
        /.*node_modules\/([^/]+)/.exec(url)?.[1] ??
        // The bundler names each source file in a comment.
        readFileSync(fileURLToPath(url), 'utf8').match(
          /(?<=^\/\/ .*(?:packages|node_modules)\/)[^/]+/gm,
        ) ??
        [],
    );
  return { ...result, libraries: [...new Set(libraries)].sort() };
}

// Of the documents package that is only its wording: its readers would bring zod and yaml.
const AT_START = ['commander', 'documents'];

describe('help', () => {
  it.each(commands)(
    'for "$name" has an example, and loads no library',
    async ({ words, command }) => {
      const { status, stdout, stderr, libraries } = await runWatched([...words, '--help']);
      expect({ status, stderr, libraries }).toEqual({
        status: 0,
        stderr: '',
        libraries: AT_START,
      });
      expect(stdout).toMatch(
        new RegExp(`^Examples?:\n  \\$ .*${['tuneplan', ...words].join(' ')} `, 'm'),
      );
      expect(stdout).not.toContain(ESCAPE);
      const inputs = [...command.options, ...command.registeredArguments];
      expect(inputs.filter(({ description }) => !description)).toEqual([]);
    },
  );

  it('is what tuneplan alone shows', async () => {
    expect(await run([])).toEqual(await run(['--help']));
  });

  it('--version loads no library either, while work does', async () => {
    const { version } = JSON.parse(readFileSync(repositoryFile('package.json'), 'utf8'));
    expect(await runWatched(['--version'])).toMatchObject({
      stdout: `${version}\n`,
      libraries: AT_START,
    });
    const { libraries } = await runWatched(['bound', station]);
    expect(libraries).toEqual(expect.arrayContaining(['highs', 'zod', 'planner']));
  });
});

describe.each(commands.filter(({ command }) => command.commands.length === 0))(
  '$name',
  ({ name, words }) => {
    const args = [...words, ...shortRuns[name]];

    it('writes no escape code to a pipe, and ends quietly when the pipe is closed', async () => {
      const piped = await run(args);
      expect(piped.status, piped.stderr).toBe(0);
      expect(piped.stdout).not.toBe('');
      expect(piped.stdout + piped.stderr).not.toContain(ESCAPE);

      const cut = await run(args, { closed: ['stdout'] });
      expect(cut.status).toBe(0);
      expect(piped.stderr).toContain(cut.stderr);
    });

    it('writes no escape code to a terminal under NO_COLOR', async () => {
      const { status, stdout, stderr } = await run(args, {
        node: ['--import', AS_TERMINAL],
        env: { NO_COLOR: '1' },
      });
      expect(status, stderr).toBe(0);
      // The progress line erases itself, which is no colour.
      expect(stdout + stderr.replaceAll(`\r${ESCAPE}[K`, '')).not.toContain(ESCAPE);
    });
  },
);

it('keeps its exit status when nobody reads standard error', async () => {
  expect((await run(['plan', 'no-such-file'], { closed: ['stderr'] })).status).toBe(2);
});
