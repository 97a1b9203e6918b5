/*
 * Lagrangian bounds. For any prices u >= 0 on the rows, let a column's reduced cost be
 * r = cost − Σ u over its rows. Every feasible x has
 *
 *     cost · x  >=  demands · u + r · x  >=  demands · u + Σ min(0, r) × upper  =  L(u).
 *
 * So L(u) is a true bound however the prices were found. It is largest at the duals of the LP.
 */
import { dot, type Covering } from './covering.js';

/** Two costs closer than this share of their size count as equal. */
export const TOLERANCE = 1e-9;

/** L(u). Also writes each column's reduced cost. */
export function lagrangianBound(
  covering: Covering,
  prices: Float64Array,
  reducedCosts: Float64Array = new Float64Array(covering.columnCount),
): number {
  let bound = dot(covering.demands, prices);
  for (let column = 0; column < covering.columnCount; column++) {
    const reduced = covering.costs[column] - covering.sumOver(column, prices);
    reducedCosts[column] = reduced;
    if (reduced < 0) bound += reduced * covering.upper[column];
  }
  return bound;
}

/** Prices at which no reduced cost is negative: each row's best cost per row among its columns. */
export function evenPrices(covering: Covering): Float64Array {
  const { columnStarts, columnRows, costs } = covering;
  const prices = new Float64Array(covering.rowCount).fill(Infinity);
  for (let column = 0; column < covering.columnCount; column++) {
    const share = costs[column] / (columnStarts[column + 1] - columnStarts[column]);
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      prices[columnRows[entry]] = Math.min(prices[columnRows[entry]], share);
    }
  }
  return prices;
}

/** The greatest whole number that divides every cost, or 0 if some cost is not whole. */
export function costStep(costs: Float64Array): number {
  let step = 0;
  for (const cost of costs) {
    if (!Number.isInteger(cost)) return 0;
    for (let rest = cost; rest > 0;) [step, rest] = [rest, step % rest];
  }
  return step;
}

/** Whole amounts cost a multiple of `step`, so a bound rounds up to one, noise aside. */
export function roundUp(bound: number, step: number): number {
  if (step === 0 || !Number.isFinite(bound)) return bound;
  const steps = bound / step;
  return Math.ceil(steps - Math.min(0.5, 1e-6 + TOLERANCE * Math.abs(steps))) * step + 0;
}

/** Whether a bound shows that no whole amounts cost less than `objective`. */
export function closesGap(bound: number, objective: number, step: number): boolean {
  return step > 0 ? roundUp(bound, step) >= objective : bound >= objective * (1 - TOLERANCE);
}
