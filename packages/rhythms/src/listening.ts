import { chanceBelow, countUpTo } from './mathematics.js';

const MOST_INTERVALS = 2048;
const DROPPED_AT_ONCE = 256;
export const MOST_EDGES = 2 * MOST_INTERVALS;

/** Evenly spaced transmissions: `count` of them, the first at `atMs`. */
export interface Train {
  readonly atMs: number;
  readonly periodMs: number;
  readonly count: number;
  readonly spreadMs: number;
  readonly forMs: number;
}

/** When one channel was listened to. Of the distant past it keeps only a share. */
export class Listening {
  /** For each interval, the time listened before it. It is made when it is needed. */
  private totals: number[] = [];
  /** Counts the changes other than more listening at the end, so that sums over the past can be kept. */
  private rewrites = 0;

  /**
   * @param edges The start and the end of each interval, ascending.
   * @param earlierShare The share of the time before the first interval that was listened to.
   */
  constructor(
    readonly edges: number[] = [],
    public earlierShare = 0,
  ) {}

  /** It stays the same for as long as all that is known of the time up to `timeMs` does. */
  versionUpTo(timeMs: number): number | undefined {
    return timeMs <= this.edges[this.edges.length - 1] ? this.rewrites : undefined;
  }

  clear(): void {
    this.edges.length = 0;
    this.totals = [];
    this.rewrites++;
  }

  add(fromMs: number, toMs: number): void {
    const { edges } = this;
    if (toMs <= fromMs) return;
    if (fromMs < edges[edges.length - 1]) this.rewrites++;
    // Whole intervals go, including those that it only touches.
    let first = countUpTo(edges, fromMs);
    if (first % 2 === 0 && edges[first - 1] === fromMs) first--;
    first -= first % 2;
    let end = countUpTo(edges, toMs);
    end += end % 2;
    if (end > first)
      [fromMs, toMs] = [Math.min(fromMs, edges[first]), Math.max(toMs, edges[end - 1])];
    edges.splice(first, end - first, fromMs, toMs);
    this.totals.length = Math.min(this.totals.length, first / 2);
    if (edges.length <= MOST_EDGES) return;
    const kept = edges[2 * DROPPED_AT_ONCE];
    this.earlierShare = Math.min(1, this.timeBetween(edges[0], kept) / (kept - edges[0]));
    edges.splice(0, 2 * DROPPED_AT_ONCE);
    this.totals = [];
    this.rewrites++;
  }

  timeBetween(fromMs: number, toMs: number): number {
    return Math.max(0, this.timeUntil(toMs) - this.timeUntil(fromMs));
  }

  /** When the latest listening of this length began, or all that is known if that is less. */
  startOfLast(lengthMs: number): number {
    const { edges } = this;
    for (let edge = edges.length - 2; edge >= 0; edge -= 2) {
      lengthMs -= edges[edge + 1] - edges[edge];
      if (lengthMs <= 0) return edges[edge] - lengthMs;
    }
    return edges[0] ?? 0;
  }

  /** How many of the train would have been heard whole, in expectation. Counting stops at `most`. */
  covered({ atMs, periodMs, count, spreadMs, forMs }: Train, most: number): number {
    const { edges } = this;
    if (edges.length === 0 || count <= 0) return 0;
    const reach = 5 * spreadMs;
    const firstFrom = (timeMs: number): number => Math.ceil((timeMs - reach - atMs) / periodMs);
    let index = Math.min(count, Math.max(0, firstFrom(edges[0])));
    let sum = index * this.earlierShare;
    while (index < count && sum < most) {
      const timeMs = atMs + index * periodMs;
      let edge = countUpTo(edges, timeMs - reach) & ~1;
      if (edge === edges.length) break;
      index = Math.max(index + 1, firstFrom(edges[edge]));
      for (; edge < edges.length && edges[edge] <= timeMs + reach; edge += 2) {
        const endsInside = chanceBelow((edges[edge + 1] - forMs - timeMs) / spreadMs);
        sum += Math.max(0, endsInside - chanceBelow((edges[edge] - timeMs) / spreadMs));
      }
    }
    return Math.min(sum, most);
  }

  /** Counted from the first interval, and so negative before it. */
  private timeUntil(timeMs: number): number {
    const { edges, totals } = this;
    const passed = countUpTo(edges, timeMs);
    if (passed === 0) return edges.length === 0 ? 0 : (timeMs - edges[0]) * this.earlierShare;
    const interval = (passed - 1) >> 1;
    for (let at = totals.length; at <= interval; at++)
      totals.push(at === 0 ? 0 : totals[at - 1] + (edges[2 * at - 1] - edges[2 * at - 2]));
    return totals[interval] + (Math.min(timeMs, edges[2 * interval + 1]) - edges[2 * interval]);
  }
}
