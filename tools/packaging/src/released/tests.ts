// Runs a release's own tests, whose checkout already has today's build.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { TestProjectConfiguration } from 'vitest/config';
import { startVitest, type TestModule } from 'vitest/node';
import { Imports } from '@tuneplan/workspace/src/imports.mjs';
import { workspaceRoot } from '../libraries.js';
import { INNER, standInsForInnerFiles } from './inner-files.js';
import { DOCS, type Failure, type Release } from './releases.js';

const BUNDLES = 'tools/packaging/test/bundles.test.ts';
/** These try the docs and their runner, and not the product. */
const NOT_OF_THE_PRODUCT = 'links only to what exists|the runner of examples';

export interface Outcome {
  readonly passed: number;
  readonly excused: number;
  readonly inner: number;
  readonly skipped: number;
  readonly problems: readonly string[];
}

export function testFilesIn(root: string): string[] {
  const imports = new Imports(root);
  const ofProducts = ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}/test`))
    .flatMap((folder) => imports.filesIn(folder))
    .filter((file) => file.endsWith('.test.ts'));
  return [...ofProducts, DOCS, BUNDLES].filter((file) => existsSync(join(root, file)));
}

/** Whether `npm test` runs this very test: the file, its helpers and the data that they name. */
export function isStillInUse(root: string, test: string): boolean {
  const isSame = (file: string): boolean =>
    existsSync(join(workspaceRoot, file)) &&
    readFileSync(join(root, file)).equals(readFileSync(join(workspaceRoot, file)));
  const filesUnder = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
    );
  if (test === DOCS) return false;
  const code = new Imports(root).runWith([test]).filter((file) => !file.includes('/dist/'));
  const text = code.map((file) => readFileSync(join(root, file), 'utf8')).join('');
  const data = ['examples', ...['fixtures', 'programs'].map((name) => join(test, '..', name))]
    .filter((folder) => text.includes(posix.basename(folder)) && existsSync(join(root, folder)))
    .flatMap(filesUnder);
  return [...code, ...data].every(isSame);
}

function project(root: string, include: string[], isolate: boolean): TestProjectConfiguration {
  const base = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8'));
  const alias = Object.entries<string[]>(base.compilerOptions.paths)
    .filter(([, [source]]) => source.startsWith('./tools/'))
    .map(([name, [source]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: join(root, source),
    }));
  return {
    root,
    cacheDir: `${root}.cache`,
    resolve: { alias },
    plugins: [standInsForInnerFiles],
    test: {
      name: isolate ? 'isolated' : 'shared',
      include,
      isolate,
      setupFiles: ['tools/test-support/src/seed-properties.ts'],
      testTimeout: 120_000,
      hookTimeout: 120_000,
      server: { deps: { external: [/\/packages\/\w+\/dist\//] } },
    },
  };
}

function judge(root: string, modules: readonly TestModule[], failures: Failure[]): Outcome {
  const counts = { passed: 0, excused: 0, inner: 0, skipped: 0 };
  const problems: string[] = [];
  const unmet = new Set(failures);
  for (const module of modules) {
    const file = relative(root, module.moduleId);
    const describe = (
      errors: readonly { message: string; diff?: string; stack?: string }[],
    ): string[] =>
      errors.map(({ message, diff, stack = '' }) => {
        const places = stack
          .split('\n')
          .filter((line) => /^ +at /.test(line) && line.includes(root));
        return [message, stripVTControlCharacters(diff ?? ''), places]
          .flat()
          .join('\n')
          .replaceAll(`${root}/`, '');
      });
    // An inner file that is used outside a test would hide all the tests beside it.
    for (const suite of [module, ...module.children.allSuites()])
      problems.push(...describe(suite.errors()).map((error) => `${file}\n${error}`));
    for (const test of module.children.allTests()) {
      const result = test.result();
      if (result.state === 'passed') counts.passed++;
      else if (result.state === 'skipped') counts[result.note === INNER ? 'inner' : 'skipped']++;
      else {
        const errors = describe(result.errors ?? []).join('\n');
        const excuse = failures.find(
          (each) => each.file === file && test.fullName.endsWith(each.test),
        );
        if (excuse) unmet.delete(excuse);
        if (excuse?.says.test(errors)) counts.excused++;
        else problems.push(`${file} > ${test.fullName}\n${errors}`);
      }
    }
    for (const excuse of unmet) {
      if (excuse.file !== file) continue;
      const named = [...module.children.allTests()].find((test) =>
        test.fullName.endsWith(excuse.test),
      );
      if (named?.result().state !== 'skipped')
        problems.push(`${file} > ${excuse.test}\nIt does not fail, so remove its excuse.`);
    }
  }
  return { ...counts, problems };
}

export async function runTests(
  { corrected, isolated }: Release,
  root: string,
  files: readonly string[],
  maxWorkers: number,
): Promise<Outcome> {
  const projects = [false, true].map((isolate) => {
    const chosen = files.filter((file) => isolated.includes(file) === isolate);
    return project(root, chosen, isolate);
  });
  const failures = corrected.flatMap((excuse) => excuse.failures ?? []);
  const onTestModuleEnd = (module: TestModule): void => {
    const seconds = Math.round(module.diagnostic().duration / 1000);
    console.log(`  ${relative(root, module.moduleId)} (${seconds} s)`);
    // The details come at the end, which may be minutes away.
    for (const problem of judge(root, [module], failures).problems)
      console.log(`    FAIL  ${problem.split('\n').slice(0, 2).join(': ')}`);
  };
  // Tests name files from the root.
  process.chdir(root);
  const vitest = await startVitest('test', [], {
    config: false,
    root,
    watch: false,
    projects,
    maxWorkers,
    testNamePattern: new RegExp(`^(?!.*(${NOT_OF_THE_PRODUCT}))`),
    reporters: [{ onTestModuleEnd }],
  });
  process.chdir(workspaceRoot);
  const modules = vitest.state.getTestModules();
  const outcome = judge(root, modules, failures);
  const unhandled = vitest.state.getUnhandledErrors().map((error) => (error as Error).stack ?? '');
  const unrun = files.filter((file) => !modules.some((each) => each.moduleId === join(root, file)));
  const problems = [
    ...outcome.problems,
    ...unhandled,
    ...unrun.map((file) => `${file} did not run`),
  ];
  return { ...outcome, problems };
}
