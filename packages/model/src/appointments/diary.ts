// The appointments of some tracks, in order of time. Repeats are worked out only as far as is asked.
import { partitionPoint } from '@tuneplan/intervals';
import FlatQueue from 'flatqueue';
import { durationMs } from '../duration.js';
import type { ReceiverType, Scenario, Track } from '../scenario/types.js';
import { dateMs } from './moments.js';
import { seriesOf, type TimeSeries } from './series.js';

/** One time through which a track should be heard, in milliseconds after the start of slot 0. */
export interface Appointment {
  readonly id: string;
  readonly fromMs: number;
  readonly toMs: number;
  /** What keeping it is worth. */
  readonly priority: number;
}

/** The slots that a receiver of this type must be held for: from the first up to, but not including, the second. */
export function slotsOf(
  { fromMs, toMs }: Pick<Appointment, 'fromMs' | 'toMs'>,
  { settle }: Pick<ReceiverType, 'settle'>,
  slotMs: number,
): [from: number, to: number] {
  const settleMs = settle === undefined ? 0 : durationMs(settle);
  const inSlots = (ms: number): number => {
    const slots = ms / slotMs;
    // Only an error of rounding is forgiven, also a year into a run.
    return Math.abs(slots - Math.round(slots)) < 1e-6 ? Math.round(slots) : slots;
  };
  return [Math.floor(inSlots(fromMs - settleMs)), Math.ceil(inSlots(toMs))];
}

export function hasAppointments({
  tracks,
}: {
  readonly tracks?: readonly Pick<Track, 'at'>[] | null;
}): boolean {
  return tracks?.some(({ at }) => at !== undefined && at.length > 0) ?? false;
}

interface Source extends Pick<Appointment, 'id' | 'priority'> {
  readonly series: TimeSeries;
}

export class Diary {
  /** Each entry, by its next start. */
  private readonly coming = new FlatQueue<Source>();
  /** Those that have been worked out and have not ended. */
  private known: Appointment[] = [];

  /** It leaves out what has ended by `nowMs`. */
  constructor(
    { tracks, system, start }: Pick<Scenario, 'tracks' | 'system' | 'start'>,
    nowMs: number,
  ) {
    const startMs = start === undefined ? undefined : dateMs(start);
    for (const { id, at = [], priority } of tracks) {
      for (const entry of at) {
        const series = seriesOf(entry, system.slotMs, startMs);
        const first = series.after(nowMs - series.lengthMs);
        if (first < Infinity)
          this.coming.push({ id, priority: entry.priority ?? priority, series }, first);
      }
    }
  }

  /** Those that have not ended and begin before a time, and `more` after them, in order of their starts. */
  before(ms: number, more = 0): Appointment[] {
    const count = (): number =>
      partitionPoint(this.known.length, (at) => this.known[at].fromMs < ms);
    while (
      this.coming.length > 0 &&
      ((this.coming.peekValue() as number) < ms || this.known.length < count() + more)
    )
      this.workOutNext();
    return this.known.slice(0, count() + more);
  }

  /** Makes a later time the present one, and returns what has ended meanwhile. */
  advance(ms: number): Appointment[] {
    const ended = this.before(ms).filter(({ toMs }) => toMs <= ms);
    if (ended.length > 0) this.known = this.known.filter(({ toMs }) => toMs > ms);
    return ended;
  }

  /** Takes all that begin at the next start, in an order that does not depend on the queue's past. */
  private workOutNext(): void {
    const fromMs = this.coming.peekValue() as number;
    const together: Appointment[] = [];
    while (this.coming.peekValue() === fromMs) {
      const source = this.coming.pop() as Source;
      const { id, priority, series } = source;
      together.push({ id, fromMs, toMs: fromMs + series.lengthMs, priority });
      const next = series.after(fromMs);
      if (next < Infinity) this.coming.push(source, next);
    }
    together.sort(
      (a, b) => a.toMs - b.toMs || a.priority - b.priority || (a.id < b.id ? -1 : +(a.id > b.id)),
    );
    for (const appointment of together) this.known.push(appointment);
  }
}
