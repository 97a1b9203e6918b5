/* The definitions, taken literally. Slow, and independent of the index and of every solver. */
import { MultiInterval } from '@tuneplan/intervals';
import { MicntpError } from '../error.js';
import type { Cover, Instance, Target } from '../instance/instance.js';
import { variablesOf } from '../instance/problem.js';

const MOST_SELECTIONS = 2 ** 26;

/** The containment matrix, pair by pair: `matrix[target][cover]` is 0 or 1. */
export function pairwiseMatrix(instance: Instance): number[][] {
  return instance.targets.map((target) =>
    instance.covers.map((cover) => Number(contains(instance, cover, target))),
  );
}

function contains({ measurable, separable }: Instance, cover: Cover, target: Target): boolean {
  if (measurable !== undefined && cover.type !== undefined && target.type !== undefined) {
    const listed = new Map(Object.entries(measurable)).get(cover.type);
    if (!listed?.includes(target.type)) return false;
  }
  const merged = MultiInterval.of(cover.intervals).intervals;
  const held = target.intervals.map(([low, high], part) =>
    merged.some(([a, b]) => a <= low && high <= b && b - a <= (target.size?.[part] ?? Infinity)),
  );
  return separable ? held.includes(true) : !held.includes(false);
}

/** The least cost over every selection of whole amounts, or Infinity if none meets the demands. */
export function exhaustiveOptimum(instance: Instance): number {
  const { covers, targets } = instance;
  const variables = variablesOf(instance);
  if (variables === 'continuous') {
    throw new MicntpError('outside-family', 'exhaustive search needs binary or integer variables');
  }
  const demands = targets.map(({ demand = 1 }) => demand);
  const most = variables === 'binary' ? 1 : Math.ceil(Math.max(1, ...demands));
  if ((most + 1) ** covers.length > MOST_SELECTIONS) {
    throw new MicntpError(
      'limit-exceeded',
      `exhaustive search stops at ${MOST_SELECTIONS} selections`,
    );
  }
  const matrix = pairwiseMatrix(instance);
  let best = Infinity;
  const extend = (cover: number, cost: number, lacking: readonly number[]): void => {
    if (cost >= best) return;
    if (lacking.every((lack) => lack <= 0)) best = cost;
    for (let amount = 0; cover < covers.length && amount <= most; amount++) {
      const left = lacking.map((lack, target) => lack - amount * matrix[target][cover]);
      extend(cover + 1, cost + amount * (covers[cover].cost ?? 1), left);
    }
  };
  extend(0, 0, demands);
  return best;
}
