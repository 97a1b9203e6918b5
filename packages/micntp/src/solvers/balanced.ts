/*
 * (1-I; cost | 1-I; penalty). Sort the targets by their low ends and the covers by their high ends,
 * with the slack columns first. If a column has two rows, any later column that has the earlier row
 * has the other too. Such a matrix is totally balanced, and two passes solve its linear program in
 * whole numbers, as Hoffman, Kolen and Sakarovitch showed.
 */
import { ascendingOrder } from '@tuneplan/intervals';
import { hulls } from '../instance/interval-sets.js';
import type { Residual } from './residual.js';

/** For demands of 1: amounts, and prices on the rows that add up to their cost. */
export function pricesAndAmounts({ problem, covering }: Residual): {
  amounts: Float64Array;
  prices: Float64Array;
} {
  const unpaid = covering.costs.slice();
  const lastPriced = new Int32Array(covering.columnCount).fill(-1);
  const prices = covering.demands.map((_, row) => {
    const columns = covering.columnsOf(row);
    const price = columns.reduce((least, column) => Math.min(least, unpaid[column]), Infinity);
    for (const column of price > 0 ? columns : []) {
      unpaid[column] -= price;
      lastPriced[column] = row;
    }
    return price;
  });

  const highs = new Float64Array(covering.columnCount).fill(-Infinity);
  highs.set(hulls(problem.coverSets).highs);
  const amounts = new Float64Array(covering.columnCount);
  const supplies = new Float64Array(covering.rowCount);
  for (const column of ascendingOrder(highs).reverse()) {
    if (unpaid[column] > 0 || supplies[lastPriced[column]] > 0) continue;
    amounts[column] = covering.upper[column];
    covering.addOver(column, 1, supplies);
  }
  return { amounts, prices };
}
