import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { getSystemErrorMap } from 'node:util';
import { ExitStatus, UsageError } from '../failure.js';
import { replaceFile } from './replace-file.js';

export const MEBIBYTE = 2 ** 20;

export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

export function openInput(path: string): Readable {
  return path === '-' ? process.stdin : createReadStream(path, { highWaterMark: MEBIBYTE });
}

/** The system's own words for a failed call, such as "no space left on device". */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/**
 * Reads a whole file, or standard input for `-`, and refuses one over the limit before reading it.
 */
export async function readBytes(path: string, maxBytes: number): Promise<Uint8Array> {
  const name = inputName(path);
  const refuseOver = (size: number): void => {
    if (size <= maxBytes) return;
    throw new UsageError(`${name}: larger than the file size limit of ${maxBytes / MEBIBYTE} MiB`);
  };
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== '-') refuseOver((await stat(path)).size);
    for await (const chunk of openInput(path) as AsyncIterable<Buffer>) {
      refuseOver((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`${name}: cannot read it: ${systemReason(error)}`);
  }
  return Buffer.concat(chunks);
}

/** Replaces a file in one step, so that nobody ever sees half of it. */
export async function writeOutput(path: string, content: string): Promise<void> {
  // With a listener, Ctrl-C waits until the draft has been renamed.
  const interrupt = (): never => process.exit(ExitStatus.interrupted);
  process.on('SIGINT', interrupt);
  try {
    replaceFile(path, content);
    await setImmediate();
  } catch (error) {
    throw new UsageError(`${path}: cannot write it: ${systemReason(error)}`);
  } finally {
    process.off('SIGINT', interrupt);
  }
}
