import { connect, type Socket } from 'node:net';
import { getSystemErrorMap } from 'node:util';
import type { Address } from './connection.js';

/** Samples never pause, so this much silence means that the peer is gone. */
export const SILENCE_MS = 5000;

export function nameOf({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function reasonOf(error: Error = new Error('the server closed the connection')): string {
  // A name with several addresses fails with one error for each.
  const { errno = 0, message }: NodeJS.ErrnoException =
    error instanceof AggregateError ? error.errors[0] : error;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** A socket that reads into one buffer, so that draining it allocates nothing. */
export function connectDraining({ host, port }: Address, onBytes: (bytes: Buffer) => void): Socket {
  const buffer = Buffer.allocUnsafe(2 ** 18);
  const callback = (length: number): boolean => (onBytes(buffer.subarray(0, length)), true);
  return connect({ host, port, noDelay: true, onread: { buffer, callback } });
}

/** Ends a socket that stays silent. Its own timeout would count our commands as signs of life. */
export function watchSilence(socket: Socket, milliseconds: number): NodeJS.Timeout {
  const timer = setTimeout(() => {
    // If it is we who stood still, data is waiting, and is read before an immediate runs.
    const { bytesRead } = socket;
    setImmediate(() => {
      if (socket.bytesRead === bytesRead)
        socket.destroy(new Error(`no data for ${milliseconds / 1000} s`));
    });
  }, milliseconds);
  // An open socket keeps the process alive, and a closed one needs no watching.
  return timer.unref();
}
