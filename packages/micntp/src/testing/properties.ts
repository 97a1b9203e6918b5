import { MultiInterval } from '@tuneplan/intervals';
import fc from 'fast-check';
import { MicntpError } from '../error.js';
import type { Family } from '../family/family.js';
import { familyOf } from '../family/membership.js';
import { checkScope, needsOf } from '../family/scope.js';
import type { Cover, Instance, Target } from '../instance/instance.js';
import { problemOf, variablesOf } from '../instance/problem.js';
import { loadLinearSolver } from '../linear/load.js';
import { show } from '../messages.js';
import { solve, solvers, type SolveOptions } from '../solve.js';
import { Run } from '../solvers/run.js';
import { verify, type Claim } from '../verify.js';
import { arbitraryInstance, type InstanceBounds } from './arbitrary.js';
import { exhaustiveOptimum, pairwiseMatrix } from './oracle.js';

/** Something that is true or false of one instance. */
export type InstanceProperty = (instance: Instance) => boolean | Promise<boolean>;

const LARGEST_SIDE = 12;

/** The claim that every instance of a family has a property, for `fc.assert` or `fc.check`. */
export function forAll(
  family: Family | string,
  property: InstanceProperty,
  bounds?: InstanceBounds,
): fc.IAsyncPropertyWithHooks<[Instance]> {
  return fc.asyncProperty(arbitraryInstance(family, bounds), async (instance) =>
    property(instance),
  );
}

function isClose(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= 1e-7 * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
}

/** With `side` sorted by high ends, each member of the other side meets one run of it. */
export function hasConsecutiveOnes(side: 'covers' | 'targets'): InstanceProperty {
  if (side !== 'covers' && side !== 'targets') {
    throw new MicntpError('invalid-input', `expected "covers" or "targets", got ${show(side)}`);
  }
  const highEnd = ({ intervals }: Cover | Target): number =>
    MultiInterval.of(intervals).hull?.[1] ?? -Number.MAX_VALUE;
  return (instance) => {
    const sorted = instance[side].toSorted((a, b) => highEnd(a) - highEnd(b));
    const matrix = pairwiseMatrix({ ...instance, [side]: sorted });
    const columns = instance.covers.map((_, cover) => matrix.map((row) => row[cover]));
    return (side === 'targets' ? columns : matrix).every((line) => !/10+1/.test(line.join('')));
  };
}

/** Every square part of the containment matrix has the determinant −1, 0 or 1. */
export function isTotallyUnimodular(instance: Instance): boolean {
  const columnCount = instance.covers.length;
  if (Math.max(columnCount, instance.targets.length) > LARGEST_SIDE) {
    throw new MicntpError(
      'limit-exceeded',
      `determinants stop at ${LARGEST_SIDE} covers and targets`,
    );
  }
  const matrix = pairwiseMatrix(instance);
  // `minors` holds the chosen rows' determinant for each set of as many columns. Laplace's
  // expansion along one more row gives the next size.
  const extend = (firstRow: number, minors: ReadonlyMap<number, number>): boolean =>
    matrix.slice(firstRow).every((row, offset) => {
      const larger = new Map<number, number>();
      for (const [columns, minor] of minors) {
        for (let column = 0, sign = 1; column < columnCount && minor !== 0; column++) {
          const wider = columns | (1 << column);
          if (wider === columns) sign = -sign;
          else if (row[column] === 1) larger.set(wider, (larger.get(wider) ?? 0) + sign * minor);
        }
      }
      const small = [...larger.values()].every((determinant) => Math.abs(determinant) <= 1);
      return small && extend(firstRow + offset + 1, larger);
    });
  return extend(0, new Map([[0, 1]]));
}

/** Allowing fractions of covers makes the optimum no cheaper. */
export async function hasIntegralOptimum(instance: Instance): Promise<boolean> {
  const { covers, targets } = instance;
  const matrix = pairwiseMatrix(instance);
  const rows: number[] = [];
  const ends = covers.map((_, cover) =>
    rows.push(...[...targets.keys()].filter((target) => matrix[target][cover] === 1)),
  );
  const most = variablesOf(instance) === 'binary' ? 1 : Infinity;
  const relaxed = (await loadLinearSolver()).minimize({
    costs: Float64Array.from(covers, ({ cost = 1 }) => cost),
    columnUpper: new Float64Array(covers.length).fill(most),
    rowLower: Float64Array.from(targets, ({ demand = 1 }) => demand),
    columns: { starts: Int32Array.of(0, ...ends), rows: Int32Array.from(rows) },
  });
  return isClose(relaxed.objective, exhaustiveOptimum(instance));
}

/** For continuous variables: no cover is worth more than its cost at the duals, and they add up. */
export async function hasProvingDuals(instance: Instance): Promise<boolean> {
  const result = await solve(instance);
  if (!verify(instance, result).valid || result.status === 'feasible') return false;
  if (result.status === 'infeasible') return true;
  const { covers, targets } = instance;
  const matrix = pairwiseMatrix(instance);
  const duals = targets.map(({ id }) => result.duals?.[id] ?? NaN);
  const worth = (weight: (target: number) => number): number =>
    duals.reduce((sum, dual, target) => sum + dual * weight(target), 0);
  return (
    duals.every((dual) => dual >= 0) &&
    covers.every(({ cost = 1 }, cover) => worth((t) => matrix[t][cover]) <= cost + 1e-7) &&
    isClose(
      worth((target) => targets[target].demand ?? 1),
      result.objective,
    )
  );
}

/** A solver, your own or `solve` with these options, gives a valid answer of the least cost. */
export function matchesExhaustiveSearch(
  solver: SolveOptions | ((instance: Instance) => Claim | Promise<Claim>) = {},
): InstanceProperty {
  return async (instance) => {
    const claim = await (typeof solver === 'function' ? solver(instance) : solve(instance, solver));
    const { valid, objective } = verify(instance, claim);
    const cost = claim.status === 'infeasible' ? Infinity : objective;
    return valid && isClose(cost, exhaustiveOptimum(instance));
  };
}

/** A change to an instance leaves its optimum, or its having none, as it was. */
export function keepsOptimum(reduce: (instance: Instance) => Instance): InstanceProperty {
  return (instance) => isClose(exhaustiveOptimum(reduce(instance)), exhaustiveOptimum(instance));
}

/** The loop turns and heap or tree steps that a method takes, with n log n charged for each sort. */
export async function countOperations(
  instance: Instance,
  method: 'greedy' | 'shortest-path',
): Promise<number> {
  // The others count nothing, so any claim about their growth would pass.
  if (method !== 'greedy' && method !== 'shortest-path') {
    throw new MicntpError(
      'invalid-input',
      `expected "greedy" or "shortest-path", got ${show(method)}`,
    );
  }
  const problem = problemOf(instance);
  const family = familyOf(problem, 0);
  checkScope(`the method "${method}"`, family, needsOf[method]);
  const run = new Run(1, Infinity, () => false);
  await solvers[method](problem, family, run);
  return run.meter.operations;
}
