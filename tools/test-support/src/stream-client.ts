import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { cliPath } from './cli.js';

/** Drives `tuneplan stream` as another program would. */
export class StreamClient {
  readonly process: ChildProcessWithoutNullStreams;
  private readonly replies: AsyncIterator<string>;
  private readonly closed: Promise<unknown>;

  constructor(args: readonly string[], command = cliPath) {
    this.process = spawn(process.execPath, [command, 'stream', ...args]);
    this.closed = once(this.process, 'close');
    this.replies = createInterface(this.process.stdout)[Symbol.asyncIterator]();
    // Writing to a process that was killed on purpose is no failure; `send` then returns short.
    this.process.stdin.on('error', () => undefined);
  }

  /** Sends the lines at once, and returns a reply for each, or fewer if the process ends. */
  async send(lines: readonly string[]): Promise<string[]> {
    this.process.stdin.write(`${lines.join('\n')}\n`);
    const replies: string[] = [];
    while (replies.length < lines.length) {
      const { done, value } = await this.replies.next();
      if (done) break;
      replies.push(value);
    }
    return replies;
  }

  async close(): Promise<void> {
    this.process.stdin.end();
    await this.closed;
  }
}
