import { hasLongRuns } from '../linear/differenced.js';
import { indicesWhere, type Covering } from '../solvers/covering.js';
import { programOf } from '../solvers/highs.js';
import { PORTFOLIO } from '../tuning.js';

/** Whether a search on cores is of use: with demands of 1, or small ones in scattered columns. */
export function suitsCores(covering: Covering): boolean {
  const largest = covering.demands.reduce((a, b) => Math.max(a, b), 0);
  return (
    largest === 1 ||
    (largest <= PORTFOLIO.largestSearchedDemand && !hasLongRuns(programOf(covering)))
  );
}

/**
 * Marks each row's columns of least reduced cost: enough to meet its demand, and `extra` more.
 * Good answers use little else, so a search on this core is far quicker than on the whole.
 */
export function markCore(
  covering: Covering,
  reducedCosts: Float64Array,
  extra: number,
  marks: Uint8Array,
): void {
  const { rowStarts, rowColumns, demands, upper } = covering;
  const best: number[] = [];
  for (let row = 0; row < covering.rowCount; row++) {
    const wanted = Math.ceil(demands[row] / upper[rowColumns[rowStarts[row]]]) + extra;
    if (rowStarts[row + 1] - rowStarts[row] <= wanted) {
      for (const column of covering.columnsOf(row)) marks[column] = 1;
      continue;
    }
    let count = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = rowColumns[entry];
      const reduced = reducedCosts[column];
      if (count === wanted && reduced >= reducedCosts[best[count - 1]]) continue;
      let index = count < wanted ? count++ : count - 1;
      for (; index > 0 && reducedCosts[best[index - 1]] > reduced; index--) {
        best[index] = best[index - 1];
      }
      best[index] = column;
    }
    for (let index = 0; index < count; index++) marks[best[index]] = 1;
  }
}

/** A covering with every row and only some columns, and the indices of those in the whole. */
export interface Core {
  covering: Covering;
  columns: number[];
}

export function coreOf(whole: Covering, marks: Uint8Array): Core {
  const columns = indicesWhere(marks, Boolean);
  const rows = indicesWhere(whole.demands, () => true);
  return { covering: whole.restrict(rows, columns), columns };
}
