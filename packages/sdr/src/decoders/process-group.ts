import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { openPipes } from './pipes.js';

// A guard joins the command's group and waits for descriptor 3 to close, which it does however this
// process ends, even by SIGKILL. Then it kills the group.
// SIGALRM is ignored, or rtl_433's watchdog would end it after 3 s between visits.
const GUARDED = `( (trap '' HUP INT TERM; read _ <&3; kill -s KILL 0) </dev/null >/dev/null 2>&1 & )
trap '' ALRM
exec /bin/sh -c "$1" 3<&-`;

const HAS_GROUPS = process.platform !== 'win32';

export interface Group {
  readonly child: ChildProcess;
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
}

/** Runs a shell command in a group of its own, which cannot outlive this process. */
export function spawnGroup(command: string, env: NodeJS.ProcessEnv): Group {
  const pipes = HAS_GROUPS ? openPipes(3) : undefined;
  const theirs = pipes?.map(({ reader, writer }, at) => (at === 0 ? reader : writer));
  const child = HAS_GROUPS
    ? spawn('/bin/sh', ['-c', GUARDED, 'sh', command], {
        env,
        detached: true,
        stdio: [...(theirs ?? (['pipe', 'pipe', 'pipe'] as const)), 'pipe'],
      })
    : spawn(command, { shell: true, env, windowsHide: true });
  for (const descriptor of theirs ?? []) closeSync(descriptor);
  const [stdin, stdout, stderr] =
    pipes?.map(({ reader, writer }, at) => {
      const writable = at === 0;
      return new Socket({ fd: writable ? writer : reader, writable, readable: !writable });
    }) ?? (child.stdio.slice(0, 3) as Socket[]);
  return { child, stdin, stdout, stderr };
}

/** Signals the command and all that it has started. */
export function signalGroup({ pid }: { pid?: number }, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (HAS_GROUPS) process.kill(-pid, signal);
    else spawn('taskkill', ['/pid', `${pid}`, '/t', '/f']).on('error', () => undefined);
  } catch {
    // They have all ended.
  }
}
