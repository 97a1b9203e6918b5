import { readFileSync } from 'node:fs';
import { createProjectGraphAsync } from '@nx/devkit';
import { repositoryFile } from '@tuneplan/test-support';
import { ESLint } from 'eslint';
import { beforeAll, describe, expect, it } from 'vitest';
import { BUILDS_ON } from '../src/layers.mjs';

const eslint = new ESLint({ cwd: repositoryFile('.') });
let roots;

beforeAll(async () => {
  // The rule reads the graph that Nx stored last.
  const { nodes } = await createProjectGraphAsync();
  roots = Object.fromEntries(
    Object.values(nodes).map(({ name, data }) => [name.replace('@tuneplan/', ''), data.root]),
  );
});

/** The lines that ESLint would refuse in that file. */
async function refused(filePath, lines) {
  const [{ messages }] = await eslint.lintText(lines.join('\n'), { filePath });
  const faults = messages.filter(({ ruleId }) => /boundaries|restricted/.test(ruleId));
  return lines.filter((_, at) => faults.some(({ line }) => line === at + 1));
}

describe('the diagram in docs/architecture.md', () => {
  const page = readFileSync(repositoryFile('docs/architecture.md'), 'utf8');
  const drawn = Object.fromEntries(
    [...page.matchAll(/^ {2}(\w+)(?: --> (.*))?$/gm)].map(([, from, to]) => [
      from,
      to?.split(' & ') ?? [],
    ]),
  );
  const reached = (from) => (drawn[from] ?? []).flatMap((next) => [next, ...reached(next)]);

  it('has every package and application', () => {
    const projects = Object.keys(roots).filter((name) => /^(packages|apps)\//.test(roots[name]));
    expect(new Set(Object.entries(drawn).flat(2))).toEqual(new Set(projects));
  });

  it.each(Object.keys(BUILDS_ON))('shows just what ESLint lets %s import', async (project) => {
    const others = [...Object.keys(BUILDS_ON), 'test-support'].filter((name) => name !== project);
    // The command line has no entry point to import.
    const importable = others.filter((name) => name !== 'cli');
    const lineOf = (name) => `import '@tuneplan/${name}';`;
    expect(await refused(`${roots[project]}/src/planted.ts`, importable.map(lineOf))).toEqual(
      importable.filter((name) => !reached(project).includes(name)).map(lineOf),
    );
  });
});

describe('ESLint', () => {
  it.each(['packages/blocks/test', 'apps/cli/test', 'tools/test-support/src'])(
    "keeps others' tests and the benchmarks out of %s",
    async (folder) => {
      const bad = [
        "import '../../../packages/model/test/systems.js';",
        "export * from '../../model/test/systems.js';",
        "import '../../../tools/bench/src/figures.js';",
        "import '@tuneplan/bench';",
        "await import('../../bench/src/figures.js');",
      ];
      const good = ["import './support.js';", "import '@tuneplan/simulator';"];
      expect(await refused(`${folder}/planted.ts`, [...good, ...bad])).toEqual(bad);
    },
  );

  it("keeps the built command out of a package's tests", async () => {
    const lines = ["import { runCli } from '@tuneplan/test-support';"];
    expect(await refused('packages/sdr/test/planted.ts', lines)).toEqual(lines);
    expect(await refused('apps/cli/test/planted.ts', lines)).toEqual([]);
  });

  it('refuses the forms of importing zod that bundle all of it', async () => {
    const bad = ["import { z } from 'zod';", "import zod from 'zod';"];
    const lines = [...bad, "import * as all from 'zod';"];
    expect(await refused('packages/model/src/planted.ts', lines)).toEqual(bad);
  });
});
