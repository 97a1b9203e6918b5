// Where `-o` sends a result: a file, or standard output when it is absent or `-`.
import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../failure.js';
import { systemReason, writeOutput } from './files.js';
import { printLine } from './terminal.js';

/**
 * Undefined for all but an ordinary file. An input that cannot be read is reported by its reader.
 */
function identity(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function whyUnwritable(path: string): string | undefined {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) return 'it is a folder';
    accessSync(existing ? path : dirname(path), constants.W_OK);
    return undefined;
  } catch (error) {
    return systemReason(error);
  }
}

/** Refuses, before the work begins, a file that cannot be written or is one of the `inputs`. */
export function checkDestination(path: string | undefined, inputs: readonly string[]): void {
  if (path === undefined || path === '-') return;
  const reason = whyUnwritable(path);
  if (reason !== undefined) throw new UsageError(`${path}: cannot write it: ${reason}`);
  const target = identity(path);
  if (target !== undefined && inputs.some((input) => input !== '-' && identity(input) === target)) {
    throw new UsageError(`${path}: this is an input too; write to another file`);
  }
}

export function writeTo(path: string | undefined, text: string): Promise<void> {
  return path === undefined || path === '-' ? printLine(text.trimEnd()) : writeOutput(path, text);
}
