/*
 * (1-I; cost | 1-I; no containment, size), which Chakrabarty, Grant and Könemann call priority line
 * cover. With the targets in order, give each to the shortest chosen cover around it. The blocks of
 * targets that this makes never cross: what lies between two neighbours of a block is made of whole
 * blocks. A cover meets a block if it spans it and meets its peak, the member of the least size.
 *
 *     least(i, j)  the cost of the targets from i up to, but not including, j
 *     rise(i, p)   the cost of the gaps of a block from its first member i to its peak p
 *     fall(p, e)   the same from its peak p to its last member e
 *     block(i, e)  the least rise + fall + cost of a cover, over all peaks
 *
 * With n targets the time is O(n³ + n × entries).
 */
import type { Covering } from './covering.js';
import { withoutRedundant } from './greedy-cover.js';
import { PROVED, type Answer } from './run.js';

/** For each pair, the least value that was offered and the choice that it came with. */
class Table {
  private readonly values: Float64Array;
  private readonly choices: Int32Array;

  constructor(private readonly size: number) {
    this.values = new Float64Array(size * size).fill(Infinity);
    this.choices = new Int32Array(size * size);
    for (let at = 0; at < size; at++) this.values[at * size + at] = 0;
  }

  at(i: number, j: number): number {
    return this.values[i * this.size + j];
  }

  choice(i: number, j: number): number {
    return this.choices[i * this.size + j];
  }

  offer(i: number, j: number, value: number, choice: number): void {
    if (!(value < this.at(i, j))) return;
    this.values[i * this.size + j] = value;
    this.choices[i * this.size + j] = choice;
  }
}

/** Every demand must be 1 and meetable. The rows are in line order, and `sizes` are their limits. */
export function coverInBlocks(covering: Covering, sizes: Float64Array): Answer {
  const { rowCount: count, costs } = covering;
  const [least, rise, fall] = [0, 1, 2].map(() => new Table(count + 1));
  // By the first member and the one after the last. Both hold the same values.
  const [peaks, covers] = [0, 1].map(() => new Table(count + 1));
  const endingAt = Array.from({ length: count }, (): number[] => []);
  costs.forEach((_, column) => endingAt[covering.rowsOf(column).at(-1) ?? -1]?.push(column));

  for (let i = count - 1; i >= 0; i--) {
    for (let e = i + 1; e < count; e++) {
      for (let k = i + 1; k <= e && sizes[i] >= sizes[e]; k++) {
        rise.offer(i, e, least.at(i + 1, k) + rise.at(k, e), k);
      }
      for (let k = i; k < e && sizes[e] >= sizes[i]; k++) {
        fall.offer(i, e, fall.at(i, k) + least.at(k + 1, e), k);
      }
    }
    // For each peak, the cheapest cover that meets it and spans from i to e.
    const cheapest = new Int32Array(count).fill(-1);
    for (let e = count - 1; e >= i; e--) {
      for (const column of endingAt[e]) {
        const rows = covering.rowsOf(column);
        if (rows[0] > i) continue;
        for (const p of rows) {
          if (cheapest[p] < 0 || costs[column] < costs[cheapest[p]]) cheapest[p] = column;
        }
      }
      for (let p = i; p <= e; p++) {
        if (cheapest[p] < 0) continue;
        const cost = rise.at(i, p) + fall.at(p, e) + costs[cheapest[p]];
        peaks.offer(i, e + 1, cost, p);
        covers.offer(i, e + 1, cost, cheapest[p]);
      }
      const block = peaks.at(i, e + 1);
      for (let j = e + 1; j <= count && block < Infinity; j++) {
        least.offer(i, j, block + least.at(e + 1, j), e);
      }
    }
  }

  const amounts = new Float64Array(covering.columnCount);
  const take = (i: number, j: number): void => {
    if (i === j) return;
    const e = least.choice(i, j);
    const p = peaks.choice(i, e + 1);
    amounts[covers.choice(i, e + 1)] = 1;
    for (let k = i; k < p; k = rise.choice(k, p)) take(k + 1, rise.choice(k, p));
    for (let k = e; k > p; k = fall.choice(p, k)) take(fall.choice(p, k) + 1, k);
    take(e + 1, j);
  };
  take(0, count);
  return { amounts: withoutRedundant(covering, amounts), bound: PROVED };
}
