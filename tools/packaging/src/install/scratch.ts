import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { repositoryFile } from '@tuneplan/test-support';

const TIMEOUT_MS = 600_000;

export const scratch = mkdtempSync(join(tmpdir(), 'tuneplan-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A stranger's shell: nothing of this checkout, nor of the `npm run` that started us. */
const strangersEnv: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(package|lifecycle|config_(loglevel|\w*prefix))|tuneplan_|nx_|git_(dir|index|work))/i.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  // Even an npm that another npm starts cannot reach the machine's own global folder.
  npm_config_prefix: join(scratch, 'global'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Returns standard output, and throws with all output if the command fails. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: strangersEnv,
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout;
  throw new Error(
    `${command} ${args.join(' ')}: ${error ?? `status ${status}`}\n${stdout ?? ''}${stderr ?? ''}`,
  );
}

export function emptyFolder(): string {
  return mkdtempSync(join(scratch, 'folder-'));
}

export function emptyProject(): string {
  const folder = emptyFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  return folder;
}

/** A git repository of the working tree as it is, so that a change can be tried before its commit. */
export function origin(): string {
  const folder = join(scratch, 'origin');
  if (existsSync(folder)) return folder;
  mkdirSync(folder);
  const listed = run(
    repositoryFile('.'),
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const path of listed.split('\0')) {
    if (path && existsSync(repositoryFile(path))) cpSync(repositoryFile(path), join(folder, path));
  }
  const settings = ['user.name=tuneplan', 'user.email=', 'commit.gpgsign=false'];
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '--all');
  run(
    folder,
    'git',
    ...settings.flatMap((setting) => ['-c', setting]),
    'commit',
    '--no-verify',
    '--message=Snapshot',
  );
  return folder;
}

export function freshClone(): string {
  const folder = emptyFolder();
  run(folder, 'git', 'clone', origin(), '.');
  return folder;
}

let installed: string | undefined;

/** One clone after `npm ci`, for everything that packs. */
export function installedClone(): string {
  if (installed !== undefined) return installed;
  const folder = freshClone();
  run(folder, 'npm', 'ci');
  return (installed = folder);
}
