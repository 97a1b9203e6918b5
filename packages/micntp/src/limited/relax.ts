/*
 * The linear relaxation of a program, with a bound or a proof of infeasibility that holds whatever
 * HiGHS did.
 */
import {
  coveringRows,
  differenced,
  hasLongRuns,
  undifferencedDuals,
} from '../linear/differenced.js';
import { dualBound } from '../linear/dual-bound.js';
import { scaleTo } from '../linear/equilibrate.js';
import { loadLinearSolver } from '../linear/load.js';
import { indicesWhere } from '../solvers/covering.js';
import { MOST_ENTRIES } from '../solvers/highs.js';
import type { Run } from '../solvers/run.js';
import { LIMITED_SEARCH } from '../tuning.js';
import { packed, type Program } from './program.js';
import { withRunningTotals } from './running-totals.js';

/**
 * HiGHS's tolerances are absolute, so the largest demand and the costliest cost are scaled to
 * these.
 */
const SCALED = { demand: 2 ** 10, cost: 2 ** 10 };
/** HiGHS would drop a much smaller entry. */
const LEAST_SHARE = 1e-6;

export interface Relaxed {
  /** A vertex optimum, within HiGHS's tolerance. Absent if HiGHS found none. */
  amounts?: Float64Array;
  duals: Float64Array;
  /** True whatever HiGHS did. */
  bound: number;
}

interface Hints {
  /** The unit cost that matters most: by default the greatest. */
  costSize?: number;
  /** Whether the matrix has consecutive ones, on which the simplex method is quick at any size. */
  isOrdered?: boolean;
  /** Whether the amounts only guide a search, so that a less precise form will do. */
  isGuide?: boolean;
}

export async function relax(
  program: Program,
  run: Run,
  { costSize, isOrdered, isGuide }: Hints = {},
): Promise<Relaxed> {
  const { costs, columnUpper, rowLower, rowUpper, columns } = program;
  const amountScale = scaleTo(SCALED.demand, greatest(rowLower));
  const costScale = scaleTo(SCALED.cost, costSize ?? greatest(costs));
  const heaviest = new Float64Array(rowLower.length);
  columns.rows.forEach((row, entry) => {
    heaviest[row] = Math.max(heaviest[row], Math.abs(columns.values[entry]));
  });
  const rowScales = heaviest.map((weight) => scaleTo(1, weight));
  const plain = {
    // HiGHS reads 1e20 as infinite.
    costs: costs.map((cost) => Math.min(2 ** 60, cost * costScale)),
    columnUpper: columnUpper.map((most) => most * amountScale),
    rowLower: rowLower.map((bound, row) => bound * rowScales[row] * amountScale),
    rowUpper: rowUpper.map((bound, row) => bound * rowScales[row] * amountScale),
    columns: {
      ...columns,
      values: columns.values.map((value, entry) => value * rowScales[columns.rows[entry]]),
    },
  };
  const differences = (isOrdered || isGuide) && hasLongRuns(plain) ? differenced(plain) : undefined;
  const totals = isOrdered && differences ? differences : withRunningTotals(plain);
  const scaled =
    differences && differences.columns.rows.length < totals.columns.rows.length
      ? differences
      : totals;
  const isDifferenced = scaled === differences;
  if (scaled.columns.rows.length > MOST_ENTRIES || run.shouldStop()) {
    return { duals: new Float64Array(rowLower.length), bound: 0 };
  }
  const solved = (await loadLinearSolver()).minimize(scaled, {
    timeLimit: run.secondsLeft,
    shouldStop: run.shouldStop,
    seed: run.seed,
    tolerance: 1e-9,
    algorithm:
      isOrdered || columns.rows.length < LIMITED_SEARCH.interiorPointEntries
        ? 'simplex'
        : 'interior-point',
    // It takes out the equations of the running totals.
    presolve: !isDifferenced && scaled.costs.length > costs.length,
  });
  const prices = isDifferenced
    ? undifferencedDuals(solved.duals, coveringRows(plain))
    : solved.duals;
  const duals = rowScales.map((scale, row) => (prices[row] * scale) / costScale);
  return {
    amounts:
      solved.status === 'optimal'
        ? columnUpper.map((most, column) =>
            Math.max(0, Math.min(most, solved.values[column] / amountScale)),
          )
        : undefined,
    duals,
    bound: Math.max(0, dualBound(program, duals)),
  };
}

/**
 * A Farkas certificate: duals that prove that no point meets every row, if there are any: those of
 * the least share by which all demands must be lowered. `noise` is how far each row's bound may be
 * off.
 */
export async function farkasDuals(
  given: Program,
  run: Run,
  noise?: Float64Array,
): Promise<Float64Array | undefined> {
  const program = { ...given, costs: given.costs.map(() => 0) };
  const { rowLower, columns } = program;
  const demanding = indicesWhere(rowLower, (demand) => demand > 0);
  const largest = greatest(rowLower);
  const shares = demanding.map((row) => Math.max(LEAST_SHARE, rowLower[row] / largest));
  const elastic = {
    ...program,
    costs: Float64Array.from([...program.costs, 1]),
    columnUpper: Float64Array.from([...program.columnUpper, 2 * largest]),
    columns: packed({
      starts: [...columns.starts, columns.rows.length + demanding.length],
      rows: [...columns.rows, ...demanding],
      values: [...columns.values, ...shares],
    }),
  };
  const { duals } = await relax(elastic, run);
  // With no costs, a bound above 0 shows that there is no point at all.
  const doubt = noise?.reduce((sum, off, row) => sum + off * Math.abs(duals[row]), 0) ?? 0;
  let margin = dualBound(program, duals) - doubt;
  if (!(margin > 0)) return undefined;
  // Leaving out a demand lowers the bound by no more than its own part, so the least can go.
  const partOf = (row: number): number => Math.max(0, duals[row]) * rowLower[row];
  const fewer = duals.slice();
  for (const row of demanding.sort((a, b) => partOf(a) - partOf(b))) {
    if ((margin -= partOf(row)) > 0) fewer[row] = 0;
  }
  return dualBound(program, fewer) > doubt ? fewer : duals;
}

function greatest(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b), 0);
}
