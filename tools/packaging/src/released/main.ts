// Holds today's build to each release: its names, its doc examples and its tests of the public API.
// Arguments choose releases and parts: `npm run test:released -- 171cbb6 planner names`.
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { typeErrors } from '../docs/sandbox.js';
import { workspaceRoot } from '../libraries.js';
import { applyEdit, checkOut, isInHistory, useTodaysBuild } from './checkout.js';
import { brokenExports, brokenFlags, builtExports, sourceExports, type Exports } from './names.js';
import { RELEASES, type Release } from './releases.js';
import { isStillInUse, runTests, testFilesIn } from './tests.js';

const { values, positionals } = parseArgs({
  options: { all: { type: 'boolean' }, workers: { type: 'string', default: '2' } },
  allowPositionals: true,
});
const named = RELEASES.filter(({ commit }) => positionals.includes(commit));
const releases = named.length > 0 ? named : RELEASES;
const parts = positionals.filter((word) => !named.some(({ commit }) => commit === word));
const unmatched = new Set(parts);

/** A part is `names`, or any folder or file name on the way to a test: `cli`, `stream`, `docs`. */
function isChosen(path: string): boolean {
  const matching = parts.filter((part) =>
    `/${path.replace(/\.test\.ts$/, '')}/`.includes(`/${part}/`),
  );
  for (const part of matching) unmatched.delete(part);
  return parts.length === 0 || matching.length > 0;
}

let todaysExports: Exports | undefined;

function brokenNames({ corrected }: Release, root: string): string[] {
  const excused = corrected.flatMap(({ required = [] }) => required);
  const flags = (folder: string): string => readFileSync(join(folder, 'api/cli.txt'), 'utf8');
  todaysExports ??= builtExports(workspaceRoot);
  return [
    ...brokenExports(sourceExports(root), todaysExports, excused),
    ...brokenFlags(flags(root), flags(workspaceRoot)),
  ];
}

/** The programs that a release compiles and never runs. Its doc examples are compiled by their test. */
function brokenPrograms(root: string): string[] {
  const folder = join(root, 'tools/packaging/test/programs');
  const files = (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith('.mts'))
    .map((name) => join(folder, name));
  const errors = files.length > 0 && typeErrors(files, { skipLibCheck: true, types: [] });
  return errors ? [errors] : [];
}

async function problemsWith(release: Release, root: string): Promise<string[]> {
  checkOut(release, root);
  const withNames = isChosen('names');
  const problems = withNames ? brokenNames(release, root) : [];
  useTodaysBuild(root);
  if (withNames) {
    problems.push(...brokenPrograms(root));
    console.log(`${release.commit}: names and types, ${problems.length} broken`);
  }

  const chosen = testFilesIn(root).filter(
    (file) => isChosen(file) && !release.inner?.includes(file),
  );
  if (chosen.length === 0) return problems;
  const files = chosen.filter((file) => values.all || !isStillInUse(root, file));
  const left = chosen.length - files.length;
  console.log(
    `${release.commit}: ${files.length} test files; npm test runs ${left} more unchanged`,
  );
  if (files.length === 0) return problems;
  const corrections = release.corrected.flatMap(({ edits = [] }) => edits);
  for (const edit of [...release.adapted, ...corrections]) applyEdit(root, edit);
  const outcome = await runTests(release, root, files, Number(values.workers));
  console.log(
    `${release.commit}: ${outcome.passed} passed, ${outcome.problems.length} failed, ${outcome.excused} excused, ` +
      `${outcome.inner} reach into inner files, ${outcome.skipped} skipped`,
  );
  return [...problems, ...outcome.problems];
}

const absent = releases.filter((release) => !isInHistory(release)).map(({ commit }) => commit);
if (absent.length > 0) {
  console.error(
    `The releases are read from git's history, which lacks ${absent.join(' and ')}. ` +
      'In a shallow clone, run `git fetch --unshallow`. A copy without .git cannot run this check.',
  );
  process.exit(2);
}

// As in vitest.config.ts: the programs that tests start would inherit these.
delete process.env.FORCE_COLOR;
delete process.env.NO_COLOR;
delete process.env.NODE_EXTRA_CA_CERTS;
process.env.TUNEPLAN_DATA ??= join(workspaceRoot, '../shared/data');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'tuneplan-released-')));
const problems: string[] = [];
try {
  for (const release of releases) {
    const found = await problemsWith(release, join(scratch, release.commit));
    problems.push(...found.map((problem) => `${release.commit}: ${problem}`));
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
for (const part of unmatched)
  problems.push(`expected a release, a project, a test's name or "names", got "${part}"`);
for (const problem of problems) console.log(`\nFAIL  ${problem}`);
if (problems.length > 0)
  console.log(
    '\nMend each break. A corrected result is excused in tools/packaging/src/released/releases.ts.',
  );
// Vitest has set this for the failures that are excused.
process.exitCode = problems.length > 0 ? 1 : 0;
