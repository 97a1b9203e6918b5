import { formatFrequency, TuneplanError } from '@tuneplan/model';
import { bytesPerSample, decodeSamples, type SampleFormat } from '@tuneplan/signal';
import { Fingerprints, settlingTimes } from '../receive/settling-times.js';
import { leastSettleMs } from '../settle.js';
import type { Server } from './connection.js';
import { Link } from './link.js';
import { pause } from './slot-clock.js';
import { nameOf } from './sockets.js';

export interface SettleOptions {
  readonly server: Server;
  readonly sampleRate: number;
  /** The two centres to hop between. At least one must show a steady signal. */
  readonly centers: readonly [number, number];
  /** How many retunes to time: 10 by default, and at least 4. */
  readonly retunes?: number;
  /** In decibels. */
  readonly gain?: number;
}

export interface SettleResult {
  /** For each retune, the time from its command until the samples were those of the new centre. */
  readonly retunesMs: readonly number[];
  /** What to write as the receiver type's `settle`: the longest, and a margin. */
  readonly settleMs: number;
}

const HOLD_MS = 1000;
/** A few retunes do not show the slowest, and the sample clock may be 10 ms out. */
const MARGIN = { factor: 1.2, ms: 10 };

/**
 * Measures for how long a radio is deaf after a retune, by hopping between two centres and watching
 * for the spectrum to change. It takes a second for each retune.
 *
 * @throws TuneplanError if the server cannot be used, or the two centres look alike.
 * @example
 * const centers = [97_900_000, 99_100_000] as const;
 * const { settleMs } = await measureSettle({ server, sampleRate: 2_400_000, centers });
 */
export async function measureSettle(options: SettleOptions): Promise<SettleResult> {
  const { server, sampleRate, centers, retunes = 10, gain } = options;
  if (!Number.isInteger(retunes) || retunes < 4)
    throw new TuneplanError('invalid-input', `retunes: expected 4 or more, got ${retunes}`);
  const fail = (reason: string): never => {
    throw new TuneplanError('invalid-input', `${nameOf(server)}: ${reason}`);
  };
  const fingerprints = new Fingerprints(sampleRate);
  const interrupted = new AbortController();
  let format: SampleFormat | undefined;
  let unread = Buffer.alloc(0);
  let [count, origin] = [0, Infinity];
  const link = new Link(
    { ...server, sampleRate, gain },
    {
      connected: () => void link.tune(centers[1]),
      measuring: () => undefined,
      streaming: (stream) => (format = stream.format),
      interrupted: (reason) => interrupted.abort(reason),
      received(bytes) {
        if (!format) return;
        const now = performance.now();
        unread = Buffer.concat([unread, bytes]);
        const whole = unread.length - (unread.length % bytesPerSample(format));
        count += whole / bytesPerSample(format);
        // The promptest arrival gives the latest that samples can have been taken, the safe side.
        origin = Math.min(origin, now - (1000 * count) / sampleRate);
        fingerprints.add(decodeSamples(unread.subarray(0, whole), format));
        unread = unread.subarray(whole);
      },
      lost: (reason) => interrupted.abort(reason),
    },
  );

  const sent: number[] = [];
  try {
    const failure = await link.open();
    if (failure) fail(`cannot connect: ${failure}`);
    const refusal = await link.listen();
    if (refusal) fail(`cannot be used: ${refusal}`);
    const { signal } = interrupted;
    for (let hop = 0; hop < retunes && !signal.aborted; hop++) {
      sent.push(performance.now());
      void link.tune(centers[hop % 2]);
      await pause(HOLD_MS, signal);
    }
    const end = performance.now();
    sent.push(end);
    while (!signal.aborted && !(origin + (1000 * count) / sampleRate >= end))
      await pause(20, signal);
    if (signal.aborted) fail(`the measurement was interrupted: ${signal.reason}`);
  } finally {
    link.close();
  }

  const retunesMs =
    settlingTimes(
      fingerprints.frames,
      fingerprints.frameMs,
      sent.map((time) => time - origin),
    ) ??
    fail(
      `${centers.map((center) => formatFrequency(center)).join(' and ')} could not be told apart within ${0.7 * HOLD_MS} ms of each retune. ` +
        'Choose a stronger signal that is always on, such as a broadcast station, and a fixed gain',
    );
  const safeMs = 5 * Math.ceil((MARGIN.factor * Math.max(...retunesMs) + MARGIN.ms) / 5);
  return { retunesMs, settleMs: Math.max(leastSettleMs(sampleRate), safeMs) };
}
