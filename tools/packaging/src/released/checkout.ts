// A release's tests, docs and examples, with today's build in place of its own product.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { readManifest, workspaceRoot } from '../libraries.js';
import type { Edit, Release } from './releases.js';

export function isInHistory({ commit }: Release): boolean {
  const args = ['cat-file', '-e', `${commit}^{commit}`];
  return spawnSync('git', args, { cwd: workspaceRoot }).status === 0;
}

/** Writes the release's files into `root`, with today's dependencies. */
export function checkOut({ commit }: Release, root: string): void {
  mkdirSync(root);
  const archive = `${root}.tar`;
  execFileSync('git', ['archive', '--output', archive, commit], { cwd: workspaceRoot });
  execFileSync('tar', ['-xf', archive, '-C', root]);
  symlinkSync(join(workspaceRoot, 'node_modules'), join(root, 'node_modules'));
}

export function useTodaysBuild(root: string): void {
  const remove = (path: string): void => rmSync(join(root, path), { recursive: true, force: true });
  const foldersIn = (group: string): string[] =>
    readdirSync(join(root, group), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => `${group}/${name}`);

  const products = ['packages', 'apps'].flatMap(foldersIn);
  for (const product of products) {
    // With its source gone, no test can pass on the release's own code.
    remove(`${product}/src`);
    for (const path of [`${product}/dist`, `${product}/types`])
      if (existsSync(join(workspaceRoot, path)))
        symlinkSync(join(workspaceRoot, path), join(root, path));
  }
  // Their `paths` lead to that source.
  for (const folder of ['.', ...products, ...foldersIn('tools')]) remove(`${folder}/tsconfig.json`);
  cpSync(join(workspaceRoot, 'schemas'), join(root, 'schemas'), { recursive: true });
  // Tests compare `--version` with it.
  const manifest = { ...readManifest(root), version: readManifest(workspaceRoot).version };
  writeFileSync(join(root, 'package.json'), JSON.stringify(manifest));
}

export function applyEdit(root: string, { file, was, now }: Edit): void {
  const parts = readFileSync(join(root, file), 'utf8').split(was);
  if (parts.length !== 2)
    throw new Error(`expected ${file} to hold ${JSON.stringify(was)} once, to be edited`);
  writeFileSync(join(root, file), parts.join(now));
}
