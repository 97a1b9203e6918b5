// The greatest priority that N windows can receive, as a linear program. Let s(j) count the chosen
// centres among the first j candidates, and let u(i) be 1 if demand i is missed. The candidates
// that meet a demand are one or two runs [a, b), so:
//
//   minimise Σ weight(i) · u(i)   where   u(i) + Σ over its runs (s(b) − s(a)) ≥ 1,
//                                         0 = s(0) ≤ s(1) ≤ … ≤ N.
//
// A row has at most five entries, however dense the list. With one run a demand the matrix is a
// network matrix, so without a DC guard the relaxation is already whole.
import type { LinearProgram } from '@tuneplan/micntp';
import type { Band } from '@tuneplan/model';

/** Channels that the same candidates receive. */
export interface Demand {
  readonly runs: readonly Band[];
  weight: number;
}

/** Column j is s(j + 1), and the u(i) follow. Row j says that candidate j's share is not negative. */
export function programOf(demands: readonly Demand[], size: number, count: number): LinearProgram {
  const columns = Array.from({ length: size + demands.length }, () => new Map<number, number>());
  const add = (row: number, column: number, value: number): void => {
    if (column < 0) return;
    const sum = (columns[column].get(row) ?? 0) + value;
    if (sum === 0) columns[column].delete(row);
    else columns[column].set(row, sum);
  };
  const addRun = (row: number, [from, to]: Band): void => {
    add(row, to - 1, 1);
    add(row, from - 1, -1);
  };
  for (let at = 0; at < size; at++) addRun(at, [at, at + 1]);
  demands.forEach(({ runs }, at) => {
    for (const run of runs) addRun(size + at, run);
    add(size + at, size + at, 1);
  });

  const starts = new Int32Array(columns.length + 1);
  columns.forEach((column, at) => (starts[at + 1] = starts[at] + column.size));
  return {
    costs: Float64Array.from(columns, (_, at) => (at < size ? 0 : demands[at - size].weight)),
    columnUpper: new Float64Array(columns.length).fill(1).fill(count, 0, size),
    rowLower: new Float64Array(columns.length).fill(1, size),
    columns: {
      starts,
      rows: Int32Array.from(columns.flatMap((column) => [...column.keys()])),
      values: Float64Array.from(columns.flatMap((column) => [...column.values()])),
    },
  };
}

/** How much of each candidate a point of the program takes. */
export function sharesAt(point: Float64Array, size: number): Float64Array {
  return point.slice(0, size).map((sum, at) => sum - (at > 0 ? point[at - 1] : 0));
}
