import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

export function repositoryFile(path: string): string {
  return resolve(import.meta.dirname, '../../..', path);
}

/**
 * A file of the optional outside data, which lies in TUNEPLAN_DATA or beside the checkout.
 * When it is absent this says so, and the caller skips what needs it.
 */
export function dataFile(name: string): string | undefined {
  const path = resolve(process.env.TUNEPLAN_DATA ?? repositoryFile('../shared/data'), name);
  if (existsSync(path)) return path;
  console.warn(`Skipping what needs ${name}: set TUNEPLAN_DATA to the folder that holds it.`);
  return undefined;
}
