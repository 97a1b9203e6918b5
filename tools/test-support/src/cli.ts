import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { repositoryFile } from './files.js';

/** The built command line, or the build that TUNEPLAN_CLI names. */
export const cliPath = process.env.TUNEPLAN_CLI ?? repositoryFile('apps/cli/dist/main.js');

export interface CliRun {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function runCli(
  args: readonly string[],
  options: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv } = {},
): CliRun {
  return spawnSync(process.execPath, [cliPath, ...args], {
    cwd: repositoryFile('.'),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
}

/** A new empty folder. Pass the test runner's `afterAll` to have it removed. */
export function scratchFolder(afterAll: (remove: () => void) => void): string {
  const folder = mkdtempSync(join(tmpdir(), 'tuneplan-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
