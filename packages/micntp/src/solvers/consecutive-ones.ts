/*
 * Single intervals with no containment are in the same order by both ends. If the targets are so,
 * each cover holds a run of them; if the covers are, each target lies in a run of them. A 0-1
 * matrix whose columns, or whose rows, are such runs is totally unimodular. So with whole demands
 * and whole upper bounds, every vertex of the linear program is whole.
 */
import { ascendingOrder } from '@tuneplan/intervals';
import type { Family } from '../family/family.js';
import type { Instance } from '../instance/instance.js';
import { hulls, sortedHulls, type IntervalSets } from '../instance/interval-sets.js';
import { matrixOf, transpose, type SparseMatrix } from '../instance/matrix.js';
import { maximalRanks } from '../instance/nesting.js';
import { pack, type Problem } from '../instance/problem.js';
import { validateInstance } from '../instance/validate.js';
import { lagrangianBound } from './bounds.js';
import { Covering, dot, scatter } from './covering.js';
import { solveRelaxation } from './highs.js';
import { Incumbent } from './incumbent.js';
import type { Outcome, Run } from './run.js';
import { sweepDemands } from './sweep.js';

type Side = 'covers' | 'targets';

export interface ConsecutiveOnes {
  /** With `targets`, each cover holds a run of them. With `covers`, each target lies in a run. */
  side: Side;
  /** The places of that side's members, by their high ends. */
  order: number[];
}

/** Sorts each side by its high ends, and returns one whose order gives consecutive ones, if any. */
export function consecutiveOnes(instance: Instance): ConsecutiveOnes | undefined {
  validateInstance(instance);
  const problem = pack(instance, instance.covers, instance.targets);
  const covers = ascendingOrder(hulls(problem.coverSets).highs);
  const targets = ascendingOrder(hulls(problem.targetSets).highs);
  const matrix = matrixOf(reordered(instance, problem, covers, targets));
  if (columnsAreRuns(matrix)) return { side: 'targets', order: [...targets] };
  return columnsAreRuns(transpose(matrix)) ? { side: 'covers', order: [...covers] } : undefined;
}

export async function consecutiveOnesProgram(
  problem: Problem,
  family: Family,
  run: Run,
): Promise<Outcome> {
  const swept = sweepDemands(problem, run.meter);
  if ('uncovered' in swept || dot(problem.costs, swept.amounts) === 0) return swept;
  run.report('start', () => ({ amounts: swept.amounts, bound: 0 }), true);

  // The family allows dropping what is contained on this side, if there is any.
  const { demand, noContainment, intervals } = family.targets;
  const side: Side = demand === 'none' || (noContainment && intervals === 1) ? 'targets' : 'covers';
  const covers = inOrder(problem.coverSets, side === 'covers');
  const targets = inOrder(problem.targetSets, side === 'targets');
  const covering = Covering.of(reordered(problem, problem, covers, targets));
  const { rowCount, columnStarts: starts, columnRows: rows } = covering;
  const matrix = { rowCount, starts, rows };
  if (!columnsAreRuns(side === 'targets' ? matrix : transpose(matrix))) {
    throw new Error(`the ${side} are in order, yet the matrix has no consecutive ones`);
  }

  const best = new Incumbent(covering);
  const { amounts, prices } = await solveRelaxation(covering, best.amounts, true, run);
  const vertex = amounts?.map((amount) => Math.max(0, Math.round(amount)));
  if (vertex && covering.lacking(vertex).every((lack) => lack <= 0)) best.offer(vertex);
  best.raise(lagrangianBound(covering, prices));
  const { answer } = best;
  return { ...answer, amounts: scatter(answer.amounts, covers, problem.covers.length) };
}

function inOrder(sets: IntervalSets, maximalOnly: boolean): Int32Array {
  const sorted = sortedHulls(sets);
  return maximalOnly ? maximalRanks(sorted).map((rank) => sorted.order[rank]) : sorted.order;
}

function reordered(
  rules: Instance,
  { covers, targets }: Problem,
  coverOrder: Int32Array,
  targetOrder: Int32Array,
): Problem {
  return pack(
    rules,
    Array.from(coverOrder, (cover) => covers[cover]),
    Array.from(targetOrder, (target) => targets[target]),
  );
}

function columnsAreRuns({ starts, rows }: SparseMatrix): boolean {
  return starts.subarray(1).every((end, column) => {
    const length = end - starts[column];
    return length === 0 || rows[end - 1] - rows[starts[column]] === length - 1;
  });
}
