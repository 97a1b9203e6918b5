import { statSync } from 'node:fs';
import { UsageError } from '../../failure.js';
import { writeOutput } from '../../io/files.js';
import { printLine } from '../../io/terminal.js';

function identity(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Writes text to a file, but never over one of the `inputs`, or else to standard output. */
export async function deliver(
  text: string,
  path: string | undefined,
  inputs: readonly string[],
): Promise<void> {
  if (path === undefined || path === '-') return printLine(text.trimEnd());
  const target = identity(path);
  if (target !== undefined && inputs.some((input) => identity(input) === target)) {
    throw new UsageError(`${path}: this is an input too; write to another file`);
  }
  await writeOutput(path, text);
}
