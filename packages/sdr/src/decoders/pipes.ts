// What Node calls a child's pipes are sockets, which a command cannot open as /dev/stdin or
// /dev/stdout. Node makes no real pipes, so these are named ones that lose their names at once.
import { execFileSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Two file descriptors. */
export interface Pipe {
  readonly reader: number;
  readonly writer: number;
}

/** Undefined where there is no `mkfifo`, or no folder to run it in. */
export function openPipes(count: number): Pipe[] | undefined {
  const opened: number[] = [];
  const open = (path: string, flags: number): number =>
    opened[opened.push(openSync(path, flags)) - 1];
  let folder: string | undefined;
  try {
    const parent = (folder = mkdtempSync(join(tmpdir(), 'tuneplan-')));
    const paths = Array.from({ length: count }, (_, at) => join(parent, `${at}`));
    execFileSync('mkfifo', paths, { stdio: 'ignore' });
    // Opening the reader would otherwise wait for a writer. A child gets it back in blocking mode.
    return paths.map((path) => ({
      reader: open(path, constants.O_RDONLY | constants.O_NONBLOCK),
      writer: open(path, constants.O_WRONLY),
    }));
  } catch {
    for (const descriptor of opened) closeSync(descriptor);
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
