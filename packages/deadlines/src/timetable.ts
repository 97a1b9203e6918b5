// A timetable says when looks start: first for `prefixLength` slots, and then in a frame that
// repeats for ever. It names nodes and not receivers, since those of a bank are alike.
import { groupBy, largest } from './collections.js';
import type { Hold, PlanningContext } from './context.js';
import type { Window } from './windows.js';

/** The looks of one length through one window. */
export interface Series {
  readonly window: Window;
  /** Infinity for a window that is never left. Its one look starts at 0. */
  readonly length: number;
  /** Ascending, and below `prefixLength + frameLength`. */
  readonly starts: readonly number[];
  /** For each look, its node or `ALL_NODES`. */
  readonly nodes: readonly number[];
}

export interface Timetable {
  readonly prefixLength: number;
  readonly frameLength: number;
  readonly series: readonly Series[];
}

export const EMPTY_TIMETABLE: Timetable = { prefixLength: 0, frameLength: 1, series: [] };

/** Steps through the looks of a series, frame after frame. */
export class Cursor {
  private at = 0;
  private shift = 0;
  private readonly firstOfFrame: number;

  constructor(
    readonly series: Series,
    private readonly timetable: Timetable,
  ) {
    this.firstOfFrame = isContinuous(series)
      ? -1
      : series.starts.findIndex((start) => start >= timetable.prefixLength);
  }

  /** Infinity once there are no more. */
  get start(): number {
    return (this.series.starts[this.at] ?? Infinity) + this.shift;
  }

  get node(): number {
    return this.series.nodes[this.at];
  }

  copy(): Cursor {
    return Object.assign(new Cursor(this.series, this.timetable), {
      at: this.at,
      shift: this.shift,
    });
  }

  next(): void {
    if (++this.at < this.series.starts.length || this.firstOfFrame < 0) return;
    this.at = this.firstOfFrame;
    this.shift += this.timetable.frameLength;
  }
}

/** Whether a series holds one receiver without a break. */
export function isContinuous({ length }: Series): boolean {
  return length === Infinity;
}

/** Of those that end. */
export function longestLook(series: readonly Series[]): number {
  return largest(series.map(({ length }) => length).filter(Number.isFinite), 0);
}

export function continuousSeries(window: Window, node: number): Series {
  return { window, length: Infinity, starts: [0], nodes: [node] };
}

/** The same timetable, in which a series that starts a look in every slot is a continuous one. */
export function withContinuous({ prefixLength, frameLength, series }: Timetable): Timetable {
  return {
    prefixLength,
    frameLength,
    series: series.map((each) => {
      const { window, starts, nodes } = each;
      const isUnbroken =
        starts.length === prefixLength + frameLength && nodes.every((node) => node === nodes[0]);
      return isUnbroken ? continuousSeries(window, nodes[0]) : each;
    }),
  };
}

/** The same timetable, as seen from `slots` later. */
export function advance(timetable: Timetable, slots: number): Timetable {
  const { frameLength } = timetable;
  const prefixLength = Math.max(0, timetable.prefixLength - slots);
  const from =
    prefixLength > 0
      ? slots
      : timetable.prefixLength + ((slots - timetable.prefixLength) % frameLength);
  const series = timetable.series.map((each): Series => {
    if (isContinuous(each)) return each;
    const starts: number[] = [];
    const nodes: number[] = [];
    for (
      const cursor = new Cursor(each, timetable);
      cursor.start < from + prefixLength + frameLength;
      cursor.next()
    ) {
      if (cursor.start < from) continue;
      starts.push(cursor.start - from);
      nodes.push(cursor.node);
    }
    return { window: each.window, length: each.length, starts, nodes };
  });
  return { prefixLength, frameLength, series: series.filter(({ starts }) => starts.length > 0) };
}

/** For each bank, how many receivers the looks and the holds take in each slot up to `horizon`. */
export function occupancy(
  context: PlanningContext,
  timetable: Timetable,
  holds: readonly Hold[],
  horizon: number,
): Map<number, Int32Array> {
  const all = holds.filter(({ from }) => from < horizon);
  for (const series of timetable.series) {
    const { window, length } = series;
    for (const cursor = new Cursor(series, timetable); cursor.start < horizon; cursor.next()) {
      const from = cursor.start;
      for (const node of context.nodesOf(cursor.node))
        all.push({ window, node, from, to: from + length });
    }
  }
  const counts = new Map<number, Int32Array>();
  for (const [window, group] of groupBy(all, (hold) => hold.window)) {
    // Holds of one window on one node share a receiver.
    const reached: number[] = [];
    for (const { node, from, to } of group.sort((a, b) => a.from - b.from)) {
      const [start, end] = [Math.max(from, reached[node] ?? 0), Math.min(to, horizon)];
      if (start >= end) continue;
      reached[node] = end;
      const bank = context.bank(window.type, node);
      const steps = counts.get(bank) ?? new Int32Array(horizon + 1);
      counts.set(bank, steps);
      steps[start]++;
      steps[end]--;
    }
  }
  for (const steps of counts.values())
    for (let slot = 1; slot <= horizon; slot++) steps[slot] += steps[slot - 1];
  return counts;
}
