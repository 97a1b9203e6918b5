// `npm run test:released` is worth nothing unless it can fail. These plant what it must find.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryFile, scratchFolder } from '@tuneplan/test-support';
import { afterAll, describe, expect, it } from 'vitest';
import { applyEdit } from '../src/released/checkout.js';
import { withStandIns } from '../src/released/inner-files.js';
import { brokenExports, brokenFlags, exportsOf } from '../src/released/names.js';
import { isStillInUse } from '../src/released/tests.js';

const scratch = scratchFolder(afterAll);

describe('exports', () => {
  const exported = (code) => {
    const file = join(scratch, 'library.ts');
    writeFileSync(file, code);
    return exportsOf(new Map([['lib', file]]), { noLib: true, lib: undefined });
  };
  const released = 'export class C { m() {} #p = 1 } export interface I { a: 1; b?: 1 }';
  const broken = (was, now, excused = []) =>
    brokenExports(exported(released), exported(released.replace(was, now)), excused);

  it.each([
    ['class C', 'class D', 'lib no longer exports C'],
    ['export class C', 'export type { C }; class C', 'lib no longer exports C'],
    ['m()', 'private m()', 'lib: C.m is gone'],
    ['b?: 1', '', 'lib: I.b is gone'],
    ['a:', 'a?:', 'lib: I.a may now be undefined'],
    ['b?:', 'b:', 'lib: I.b is now required; make it optional'],
    ['a: 1', 'a: 1; c: 1', 'lib: I.c is now required; make it optional'],
  ])('%s may not become %s', (was, now, problem) => expect(broken(was, now)).toEqual([problem]));

  it('may grow, and an excuse must be needed', () => {
    expect(broken('#p = 1 }', 'n() {} } export const x = 1;')).toEqual([]);
    expect(broken('a: 1', 'a: 1; c: 1; d?: 1', ['I.c'])).toEqual([]);
    expect(broken('', '', ['I.c'])).toEqual(['I.c needs no excuse; remove it']);
  });
});

describe('flags', () => {
  const released =
    'x\n\nx plan|p\n  [file]\n  -o, --out <file>\n  --as <f>  (one of a, b)\n  --all\n';
  const broken = (was, now) => brokenFlags(released, released.replace(was, now));

  it.each([
    ['plan|p', 'plan', 'x p is gone'],
    ['-o, ', '', 'x plan -o is gone'],
    ['a, b', 'a', 'x plan --as b is gone'],
    ['[file]', '<file>', 'x plan argument 1 is now required'],
    ['--all', '--all <n>', 'x plan --all VALUE is now required'],
    ['--all', '--all\n  --n <n>  (required)', 'x plan --n is now required'],
  ])('%s may not become %j', (was, now, problem) => expect(broken(was, now)).toContain(problem));

  it('may grow', () => {
    expect(broken('a, b', 'a, b, c')).toEqual([]);
    expect(broken('  (one of a, b)', '')).toEqual([]);
    expect(broken('--all\n', '--all\n  --n <n>\n\nx new\n  <file>\n')).toEqual([]);
  });
});

it('only imports of inner files get stand-ins, and lines keep their numbers', () => {
  const kept = `import { a } from '@tuneplan/model';\nimport { b } from '../../../tools/bench/src/b.js';\n`;
  expect(withStandIns(kept)).toBe(kept);
  const lines = withStandIns(`import {\n  c, d as e } from '../src/c.js';\n${kept}`).split('\n');
  expect(lines[0]).toMatch(/const c = __inner; const e = __inner;$/);
  expect(lines.slice(2).join('\n')).toBe(kept);
});

it('a test is left to npm test only while it and its helpers are the same', () => {
  const [user, helper] = ['test/api.test.ts', 'src/public-api.ts'].map(
    (path) => `tools/packaging/${path}`,
  );
  for (const file of [user, helper, 'tsconfig.base.json']) {
    mkdirSync(join(scratch, file, '..'), { recursive: true });
    writeFileSync(join(scratch, file), readFileSync(repositoryFile(file)));
  }
  expect(isStillInUse(scratch, user)).toBe(true);
  writeFileSync(join(scratch, helper), '// was');
  expect(isStillInUse(scratch, user)).toBe(false);
});

it('an edit that no longer applies is refused', () => {
  writeFileSync(join(scratch, 'a.md'), 'one two two');
  for (const was of ['two', 'three'])
    expect(() => applyEdit(scratch, { file: 'a.md', was, now: '' })).toThrow(/once/);
});
