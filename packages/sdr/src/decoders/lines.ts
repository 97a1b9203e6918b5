import type { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';

const LONGEST_LINE = 65_536;
const LINES_IN_A_ROW = 64;

/**
 * Gives each line of a decoder's output, and a very long one in pieces. Now and then it lets the
 * radio in, and waits while `isCongested`. Meanwhile the decoder waits for us.
 */
export async function relayLines(
  stream: Readable,
  onLine: (line: string) => void,
  isCongested?: () => boolean,
): Promise<void> {
  let rest = '';
  let count = 0;
  try {
    for await (const text of stream.setEncoding('utf8') as AsyncIterable<string>) {
      const lines = (rest + text).split(/\r?\n/);
      rest = lines.pop() ?? '';
      for (; rest.length > LONGEST_LINE; rest = rest.slice(LONGEST_LINE))
        lines.push(rest.slice(0, LONGEST_LINE));
      for (const line of lines) {
        if (stream.errored) return;
        onLine(line);
        if (++count % LINES_IN_A_ROW > 0) continue;
        do await setTimeout(1);
        while (isCongested?.());
      }
    }
  } catch {
    // The stream was cut off with its decoder.
  }
  if (rest !== '') onLine(rest);
}
