// Made-up transmitters, whose truth is known.
import type { Sighting } from '@tuneplan/rhythms';
import { Random } from '@tuneplan/model';

export interface Transmitter {
  readonly channel?: string;
  readonly source?: string;
  /** The gaps of its cycle, or with `random` the mean gap. */
  readonly gapsMs: readonly number[];
  readonly random?: boolean;
  /** The standard deviation of each time about its clock. */
  readonly jitterMs?: number;
  /** The standard deviation of what each gap adds to its clock for good. */
  readonly walkMs?: number;
  /** Its gaps swing by this share either way once in six hours, as with the temperature. */
  readonly swing?: number;
  /** The share of its transmissions that nobody could hear. */
  readonly loss?: number;
  /** At each of these times it takes a new phase. */
  readonly restartsMs?: readonly number[];
  /** Its timestamps are cut down to this step. */
  readonly stepMs?: number;
}

export interface Transmission extends Required<Sighting> {
  readonly lost: boolean;
}

export const MESSAGE_MS = 100;
export const HOUR_MS = 3_600_000;

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.fraction();
}

function normal(random: Random): number {
  const radius = Math.sqrt(-2 * Math.log(1 - random.fraction()));
  return radius * Math.cos(2 * Math.PI * random.fraction());
}

/** All that it sends from time 0 on, in order and without end. */
export function* transmissions(transmitter: Transmitter, seed: number): Generator<Transmission> {
  const { channel = 'c', source = 's', gapsMs, stepMs = 0.1 } = transmitter;
  const { jitterMs = 0, walkMs = 0, swing = 0, loss = 0 } = transmitter;
  const random = new Random(seed);
  const restarts = [...(transmitter.restartsMs ?? [])];
  const season = between(random, 0, 2 * Math.PI);
  let clockMs = between(random, 0.05, 1) * gapsMs[gapsMs.length - 1];
  for (let count = 0; ; count++) {
    const gapMs = gapsMs[count % gapsMs.length];
    if (clockMs > restarts[0]) {
      restarts.shift();
      clockMs += between(random, 0.1, 0.9) * Math.min(...gapsMs);
    }
    const atMs = Math.floor((clockMs + jitterMs * normal(random)) / stepMs) * stepMs;
    yield { channel, source, atMs, forMs: MESSAGE_MS, lost: random.fraction() < loss };
    clockMs += transmitter.random
      ? MESSAGE_MS - gapMs * Math.log(1 - random.fraction())
      : gapMs * (1 + swing * Math.sin(season + (2 * Math.PI * clockMs) / (6 * HOUR_MS))) +
        walkMs * normal(random);
  }
}

export function sentUntil(untilMs: number, transmitter: Transmitter, seed: number): Transmission[] {
  const sent: Transmission[] = [];
  for (const each of transmissions(transmitter, seed)) {
    if (each.atMs >= untilMs) break;
    sent.push(each);
  }
  return sent;
}

/** What a receiver that is always there hears of them. */
export function audible(sent: readonly Transmission[]): Required<Sighting>[] {
  return sent.flatMap(({ lost, ...sighting }) => (lost ? [] : sighting));
}
