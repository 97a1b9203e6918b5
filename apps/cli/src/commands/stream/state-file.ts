// A snapshot on disk, under a checksum, so that damage cannot pass for a different state.
import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Snapshot } from '@tuneplan/planner';
import { UsageError } from '../../failure.js';
import { MEBIBYTE, readBytes } from '../../io/files.js';
import { replaceFile } from '../../io/replace-file.js';

const FORMAT = 'tuneplan-state';
const LARGEST_STATE = 256 * MEBIBYTE;

function checksum(json: string): string {
  return createHash('sha256').update(json).digest('hex');
}

/** Tells one writing of a file from another. */
function stampOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

/**
 * Saves snapshots to a file, but never over what another process has written since. Unlike a lock,
 * this leaves nothing behind that could keep a killed stream from starting again.
 */
export function stateSaver(path: string): (snapshot: Snapshot) => void {
  let ours = stampOf(path);
  return (snapshot) => {
    const json = JSON.stringify(snapshot);
    const content = `{"format":"${FORMAT}","version":1,"sha256":"${checksum(json)}","snapshot":${json}}\n`;
    if ((stampOf(path) ?? ours) !== ours)
      throw new Error('another process has changed it; give each stream a state file of its own');
    replaceFile(path, content);
    ours = stampOf(path);
  };
}

/** Undefined when there is no such file yet. */
export async function loadState(path: string): Promise<Snapshot | undefined> {
  if (path === '-') throw new UsageError('--state needs a file, not standard input');
  if (!existsSync(dirname(path))) throw new UsageError(`${path}: its folder does not exist`);
  if (!existsSync(path)) return undefined;
  const refuse = (reason: string): never => {
    throw new UsageError(`${path}: ${reason}; it is left as it is`);
  };
  const text = new TextDecoder().decode(await readBytes(path, LARGEST_STATE));
  let file: { format?: unknown; version?: unknown; sha256?: unknown; snapshot?: Snapshot } | null;
  let actual: string;
  try {
    file = JSON.parse(text);
    actual = checksum(JSON.stringify(file?.snapshot ?? null));
  } catch {
    return refuse('the state file is damaged: it is not complete JSON');
  }
  if (file?.format !== FORMAT) return refuse('it is not a tuneplan state file');
  if (file.version !== 1)
    return refuse('this release opens state files of version 1, and this is not one');
  if (file.sha256 !== actual)
    return refuse('the state file is damaged: its checksum does not match');
  return file.snapshot;
}
