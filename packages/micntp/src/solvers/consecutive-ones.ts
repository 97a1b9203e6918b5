/*
 * Single intervals with no containment are in the same order by both ends. If the targets are so,
 * each cover holds a run of them; if the covers are, each target lies in a run of them. A 0-1
 * matrix whose columns, or whose rows, are such runs is totally unimodular. So with whole demands
 * and whole upper bounds, every vertex of the linear program is whole.
 *
 * On a circle, a run of covers may pass the last one. Its sum is then the total of all covers, less
 * that of a plain run. So once the total is fixed at a whole number, the matrix is again totally
 * unimodular. The cost is convex in the total, and so least at the relaxation's own total, rounded
 * down or up.
 *
 * Two families have a whole optimum though both sides have containment. With demands of 1 on a line
 * the matrix is totally balanced. At unit cost, fractions can move from inner covers to outer ones,
 * until the covers that have a fraction are without containment.
 */
import { ascendingOrder } from '@tuneplan/intervals';
import { hasOrderedSide, type Family } from '../family/family.js';
import { droppableSide } from '../family/scope.js';
import type { Instance } from '../instance/instance.js';
import { hulls } from '../instance/interval-sets.js';
import { matrixOf, transpose, type SparseMatrix } from '../instance/matrix.js';
import { maximalSets, mergedSets } from '../instance/nesting.js';
import { pack, type Problem } from '../instance/problem.js';
import { validateInstance } from '../instance/validate.js';
import { programWith, type SumRow } from '../limited/program.js';
import { farkasDuals, relax } from '../limited/relax.js';
import { pricesAndAmounts } from './balanced.js';
import { lagrangianBound } from './bounds.js';
import { indicesWhere, scatter, type Covering } from './covering.js';
import { greedyCover } from './greedy-cover.js';
import { Incumbent } from './incumbent.js';
import { integerProgram } from './mip.js';
import { roundedOutward } from './outward.js';
import type { Residual } from './residual.js';
import type { Answer, Run } from './run.js';

/** One of an instance's two lists. */
export type Side = 'covers' | 'targets';

export interface ConsecutiveOnes {
  /** With `targets`, each cover holds a run of them. With `covers`, each target lies in a run. */
  side: Side;
  /** The indices of that side's members, by their high ends. */
  order: number[];
}

/**
 * Sorts each side by its high ends, and returns one whose order gives consecutive ones, if any.
 *
 * @throws MicntpError `invalid-input` or `limit-exceeded` if the instance is malformed or too
 * large.
 */
export function consecutiveOnes(instance: Instance): ConsecutiveOnes | undefined {
  validateInstance(instance);
  const problem = pack(instance, instance.covers, instance.targets);
  const covers = ascendingOrder(hulls(problem.coverSets).highs);
  const targets = ascendingOrder(hulls(problem.targetSets).highs);
  const matrix = matrixOf(reordered(problem, covers, targets));
  if (columnsAreRuns(matrix)) return { side: 'targets', order: [...targets] };
  return columnsAreRuns(transpose(matrix)) ? { side: 'covers', order: [...covers] } : undefined;
}

export async function consecutiveOnesProgram(
  residual: Residual,
  family: Family,
  run: Run,
): Promise<Answer> {
  const best = new Incumbent(residual.covering);
  const { start } = run.guidance;
  if (start !== undefined) best.offer(greedyCover(residual.covering, undefined, start));
  run.report('start', () => best.answer, true);
  const isNested = !hasOrderedSide(family) && droppableSide(family) === undefined;
  if (isNested && family.targets.demand === 'none' && !family.covers.period) {
    const { amounts, prices } = pricesAndAmounts(residual);
    if (residual.covering.isMetBy(amounts)) best.offer(amounts);
    best.raiseBound(lagrangianBound(residual.covering, prices));
  }
  if (best.proved) return best.answer;

  const { covering, columns } = ordered(residual, family);
  const solveWith = async (...sums: SumRow[]): Promise<{ bound: number; total: number }> => {
    const { amounts, bound } = await relax(programWith(covering, sums), run, { isOrdered: true });
    if (amounts === undefined) return { bound, total: NaN };
    const vertex = scatter(amounts, columns, residual.covering.columnCount);
    const rounded = isNested ? await roundedOutward(residual, vertex, run) : vertex.map(Math.round);
    if (residual.covering.isMetBy(rounded)) best.offer(rounded);
    return { bound, total: vertex.subarray(0, residual.coverCount).reduce((a, b) => a + b, 0) };
  };
  const { bound, total } = await solveWith();
  best.raiseBound(bound);
  if (family.covers.period && !best.proved && total >= 0) {
    const covers = indicesWhere(columns, (column) => column < residual.coverCount);
    const sum = { columns: covers, weights: covers.map(() => 1) };
    const fewer = { ...sum, upper: Math.floor(total) };
    const below = await solveWith(fewer);
    const above = await solveWith({ ...sum, lower: fewer.upper + 1 });
    const tooFew =
      Number.isNaN(below.total) &&
      (await farkasDuals(programWith(covering, [fewer]), run)) !== undefined;
    best.raiseBound(Math.min(tooFew ? Infinity : below.bound, above.bound));
  }
  if (best.proved || run.shouldStop()) return best.answer;

  // The numbers were too far apart for the linear program's precision.
  const searched = await integerProgram(residual.covering, run);
  best.offer(searched.amounts);
  best.raiseBound(searched.bound);
  return best.answer;
}

/** The covering without what is contained on one side, unless a side is in order already. */
function ordered(residual: Residual, family: Family): { covering: Covering; columns: number[] } {
  const { problem, covering, coverCount, targets } = residual;
  const side = hasOrderedSide(family) ? undefined : droppableSide(family);
  const kept = new Set(side && maximalSets(mergedSets(problem, side)));
  const rows = indicesWhere(targets, (target) => side !== 'targets' || kept.has(target));
  const columns = indicesWhere(
    covering.costs,
    (_, column) => side !== 'covers' || column >= coverCount || kept.has(column),
  );
  return { covering: side ? covering.restrict(rows, columns) : covering, columns };
}

function reordered(problem: Problem, coverOrder: Int32Array, targetOrder: Int32Array): Problem {
  return pack(
    problem,
    Array.from(coverOrder, (cover) => problem.covers[cover]),
    Array.from(targetOrder, (target) => problem.targets[target]),
  );
}

function columnsAreRuns({ starts, rows }: SparseMatrix): boolean {
  return starts.subarray(1).every((end, column) => {
    const length = end - starts[column];
    return length === 0 || rows[end - 1] - rows[starts[column]] === length - 1;
  });
}
