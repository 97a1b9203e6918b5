/*
 * (1-I; cost, no containment | 1-I; size). With the covers in order, a target is met by those of a
 * run that are short enough. Let f(i, j) be the least cost of the targets whose runs lie strictly
 * between the covers i and j. If there are any, let m be the shortest chosen cover there. A run
 * that includes m is met by m if it is met at all, and every other run lies on one side of m. So
 *
 *     f(i, j) = min of f(i, m) + cost(m) + f(m, j),
 *
 * over the m that meet every such target whose run includes them. The time is O(n³ + n × targets).
 */
import type { Covering } from './covering.js';
import { withoutRedundant } from './greedy-cover.js';
import { PROVED, type Answer } from './run.js';

/** Every demand must be 1 and meetable. `order` has the columns by their low ends. */
export function splitAtShortest(covering: Covering, order: Int32Array): Answer {
  // Covers count from 1, between a first and a last that are no covers.
  const size = order.length + 2;
  const indexOf = new Int32Array(order.length);
  order.forEach((column, rank) => (indexOf[column] = rank + 1));
  const startingAt = Array.from({ length: size }, (): Int32Array[] => []);
  for (let row = 0; row < covering.rowCount; row++) {
    const indices = covering
      .columnsOf(row)
      .map((column) => indexOf[column])
      .sort();
    startingAt[indices[0]].push(indices);
  }

  const least = new Float64Array(size * size);
  const splits = new Int32Array(size * size);
  // Among the runs that start after i: the first end, and the first end of one that m fails.
  let firstEnd = size;
  const firstFailure = new Int32Array(size).fill(size);
  for (let i = size - 2; i >= 0; i--) {
    for (const indices of startingAt[i + 1]) {
      const end = indices[indices.length - 1];
      firstEnd = Math.min(firstEnd, end);
      for (let m = indices[0], next = 0; m < end; m++) {
        if (m === indices[next]) next++;
        else firstFailure[m] = Math.min(firstFailure[m], end);
      }
    }
    for (let j = firstEnd + 1; j < size; j++) {
      let best = Infinity;
      for (let m = i + 1; m < j; m++) {
        if (firstFailure[m] < j) continue;
        const cost = least[i * size + m] + covering.costs[order[m - 1]] + least[m * size + j];
        if (cost >= best) continue;
        best = cost;
        splits[i * size + j] = m;
      }
      least[i * size + j] = best;
    }
  }

  const amounts = new Float64Array(covering.columnCount);
  const take = (i: number, j: number): void => {
    const m = splits[i * size + j];
    if (m === 0) return;
    amounts[order[m - 1]] = Math.min(1, covering.upper[order[m - 1]]);
    take(i, m);
    take(m, j);
  };
  take(0, size - 1);
  return { amounts: withoutRedundant(covering, amounts), bound: PROVED };
}
