import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { cliPath, repositoryFile, scratchFolder } from '@tuneplan/test-support';
import { afterAll, describe, expect, it } from 'vitest';
import { readPage } from '../src/docs/page.js';
import { isRunnable, Sandbox, typeErrors } from '../src/docs/sandbox.js';

const scratch = scratchFolder(afterAll);
symlinkSync(repositoryFile('node_modules'), join(scratch, 'node_modules'));
mkdirSync(join(scratch, 'bin'));
symlinkSync(cliPath, join(scratch, 'bin/tuneplan'));
const env = { ...process.env, PATH: join(scratch, 'bin') + delimiter + process.env.PATH };

const hasPython = spawnSync('python3', ['--version']).status === 0;
if (!hasPython) console.warn('Skipping the Python examples: put python3 on PATH.');

const pages = [
  'README.md',
  ...readdirSync(repositoryFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...readdirSync(repositoryFile('packages')).map((name) => `packages/${name}/README.md`),
]
  .filter((name) => existsSync(repositoryFile(name)))
  .map((name) => {
    const page = readPage(repositoryFile(name));
    return { name, ...page, sandbox: new Sandbox(join(scratch, name), page.blocks, env) };
  });

for (const { name, blocks, links, sandbox } of pages) {
  describe(name, () => {
    for (const block of blocks.filter(isRunnable)) {
      it.skipIf(block.language === 'python' && !hasPython)(
        `runs the ${block.language} block at line ${block.line}`,
        () => sandbox.run(block),
      );
    }

    it('links only to what exists', () => {
      const path = repositoryFile(name);
      const broken = links.filter((link) => {
        if (/^[a-z]+:/.test(link)) return false;
        const [file, anchor] = decodeURI(link).split('#');
        const target = file === '' ? path : resolve(dirname(path), file);
        if (!existsSync(target)) return true;
        return anchor && target.endsWith('.md') && !readPage(target).anchors.includes(anchor);
      });
      expect(broken).toEqual([]);
    });
  });
}

it('has examples that a strict compiler accepts', () => {
  const files = pages.flatMap(({ sandbox }) => sandbox.typeScriptFiles);
  expect(files).not.toEqual([]);
  expect(typeErrors(files, { skipLibCheck: true })).toBe('');
});

describe('the runner of examples', () => {
  const run = (language, text, ...files) => {
    const block = { language, text, line: 1 };
    new Sandbox(join(scratch, 'planted'), [block, ...files], env).run(block);
  };

  it.each([
    ['console', '$ false'],
    ['console', '$ false | cat\n...'],
    ['console', '$ echo a\nb'],
    ['console', '$ seq 3\n1\n2'],
    ['console', '$ seq 3\n...\n3\n...\n1\n...'],
    ['ts', 'console.log(12); // => 1'],
    ['ts', 'throw new Error()'],
  ])('refuses the %s block %j', (language, text) => {
    expect(() => run(language, text)).toThrow(/Expected:/);
  });

  it("writes a page's files first, workers included", () => {
    run('console', '$ cat a.yaml \\\n | tr a b\nb: 1', { file: 'a.yaml', text: 'a: 1\n' });
    run(
      'ts',
      `import { Worker } from 'node:worker_threads';
      new Worker(new URL('./job.ts', import.meta.url)); // => 7`,
      { language: 'ts', file: 'job.ts', text: 'console.log(7 as number);' },
    );
  });
});
