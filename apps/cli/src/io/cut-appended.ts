import { fstatSync, ftruncateSync, statSync, truncateSync } from 'node:fs';

/**
 * Shortens a file that is open for appending. Windows lets such a descriptor do nothing but append,
 * so there the file is cut by its name, if it still has that.
 */
export function cutAppended(descriptor: number, path: string, size: number): void {
  try {
    ftruncateSync(descriptor, size);
  } catch (error) {
    const [open, named] = [
      fstatSync(descriptor, { bigint: true }),
      statSync(path, { bigint: true }),
    ];
    if (!open.isFile() || open.ino !== named.ino) throw error;
    truncateSync(path, size);
  }
}
