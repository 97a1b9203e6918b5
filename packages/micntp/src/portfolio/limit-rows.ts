import type { SumRow } from '../limited/program.js';

interface Entry {
  limit: number;
  weight: number;
}

const NONE: readonly Entry[] = [];

/** Limits on weighted sums of a covering's columns, for the heuristics that keep them. */
export class LimitRows {
  /** The mean weight in each limit. */
  readonly units: Float64Array;
  private readonly entries: (Entry[] | undefined)[] = [];

  /** `prices` are what one more unit of each limit's room would save. */
  constructor(
    readonly sums: readonly SumRow[],
    readonly prices: Float64Array = new Float64Array(sums.length),
  ) {
    this.units = Float64Array.from(sums, ({ weights }) =>
      weights.length > 0 ? weights.reduce((a, b) => a + b) / weights.length : 1,
    );
    sums.forEach(({ columns, weights }, limit) =>
      columns.forEach((column, term) =>
        (this.entries[column] ??= []).push({ limit, weight: weights[term] }),
      ),
    );
  }

  of(column: number): readonly Entry[] {
    return this.entries[column] ?? NONE;
  }

  counts(column: number, limit: number): boolean {
    for (const entry of this.of(column)) if (entry.limit === limit) return true;
    return false;
  }

  /** What each limit has left beside these amounts. It is negative where they go over. */
  room(amounts: Float64Array): Float64Array {
    const room = Float64Array.from(this.sums, ({ upper = Infinity }) => upper);
    amounts.forEach((amount, column) => amount > 0 && this.take(column, amount, room));
    return room;
  }

  take(column: number, amount: number, room: Float64Array): void {
    for (const { limit, weight } of this.of(column)) room[limit] -= amount * weight;
  }

  /** How many whole units of a column fit in the room. */
  fitting(column: number, room: Float64Array): number {
    let most = Infinity;
    for (const { limit, weight } of this.of(column)) most = Math.min(most, room[limit] / weight);
    return Math.max(0, Math.floor(most));
  }

  /** The costs, with the price of the room that each column uses. */
  priced(costs: Float64Array): Float64Array {
    return costs.map((cost, column) =>
      this.of(column).reduce((sum, { limit, weight }) => sum + this.prices[limit] * weight, cost),
    );
  }

  /** The limits that some columns count toward, on those columns alone, perhaps with other room. */
  restrict(columns: readonly number[], room?: Float64Array): LimitRows {
    const kept = new Map<number, { columns: number[]; weights: number[]; upper?: number }>();
    columns.forEach((column, index) => {
      for (const { limit, weight } of this.of(column)) {
        const upper = room?.[limit] ?? this.sums[limit].upper;
        const sum = kept.get(limit) ?? { columns: [], weights: [], upper };
        sum.columns.push(index);
        sum.weights.push(weight);
        kept.set(limit, sum);
      }
    });
    return new LimitRows(
      [...kept.values()],
      Float64Array.from(kept.keys(), (limit) => this.prices[limit]),
    );
  }
}
