/* The definitions, taken literally. Slow, and independent of the index and of every solver. */
import { MultiInterval, type Interval } from '@tuneplan/intervals';
import { MicntpError } from '../error.js';
import { circleOf, type Circle } from '../instance/circle.js';
import { variablesOf, type Cover, type Instance, type Target } from '../instance/instance.js';
import {
  exceeds,
  greatestSize,
  leastLength,
  wholeAbove,
  wholeBelow,
  withoutNoise,
} from '../instance/rounding.js';

const MOST_SELECTIONS = 2 ** 26;

/** The containment matrix, pair by pair: `matrix[target][cover]` is 0 or 1. */
export function pairwiseMatrix(instance: Instance): number[][] {
  const circle = circleOf(instance);
  return instance.targets.map((target) =>
    instance.covers.map((cover) => Number(contains(instance, circle, cover, target))),
  );
}

function contains(
  { measurable, separable }: Instance,
  circle: Circle | undefined,
  cover: Cover,
  target: Target,
): boolean {
  if (measurable !== undefined && cover.type !== undefined && target.type !== undefined) {
    const listed = new Map(Object.entries(measurable)).get(cover.type);
    if (!listed?.includes(target.type)) return false;
  }
  const held = target.intervals.map((interval, part) => {
    const length = circle ? holderOnCircle(circle, cover, interval) : holder(cover, interval);
    return length !== undefined && length <= greatestSize(target.size?.[part]);
  });
  return separable ? held.includes(true) : !held.includes(false);
}

function pieceAround(intervals: readonly Interval[], [low, high]: Interval): Interval | undefined {
  return MultiInterval.of(intervals).intervals.find(([a, b]) => a <= low && high <= b);
}

/** The length of the cover's merged interval that contains this one, if any does. */
function holder({ intervals }: Cover, interval: Interval): number | undefined {
  const piece = pieceAround(intervals, interval);
  return piece && leastLength(...piece);
}

/** The same on a line that goes round the circle again and again, in ranks, which never round. */
function holderOnCircle(circle: Circle, cover: Cover, interval: Interval): number | undefined {
  const arcs = [interval, ...cover.intervals].map((own) => circle.arcOf(own));
  const points = [...new Set([0, circle.period, ...arcs.flat()])].sort((a, b) => a - b);
  const count = points.length - 1;
  const unrolled = ([from, to]: Interval, turn: number): Interval => [
    points.indexOf(from) + turn * count,
    points.indexOf(to) + (to < from ? turn + 1 : turn) * count,
  ];
  const copies = arcs.slice(1).flatMap((arc) => [0, 1, 2, 3].map((turn) => unrolled(arc, turn)));
  const piece = pieceAround(copies, unrolled(arcs[0], 1));
  if (piece === undefined) return undefined;
  return piece[1] - piece[0] >= count
    ? leastLength(0, circle.period)
    : circle.leastLength(points[piece[0] % count], points[piece[1] % count]);
}

/** The least objective over every selection of whole amounts, or Infinity if none is allowed. */
export function exhaustiveOptimum(instance: Instance): number {
  const { covers, targets, limits = [], minimize } = instance;
  const variables = variablesOf(instance);
  if (variables === 'continuous') {
    throw new MicntpError('outside-family', 'exhaustive search needs binary or integer variables');
  }
  const demands = targets.map(({ demand = 1 }) => withoutNoise(demand));
  const useful = variables === 'binary' ? 1 : Math.ceil(Math.max(1, ...demands));
  const ranges = covers.map(({ min = 0, max = Infinity }) => {
    const least = wholeAbove(min);
    return { least, most: Math.max(least, Math.min(useful, wholeBelow(max))) };
  });
  if (ranges.reduce((count, { least, most }) => count * (most - least + 1), 1) > MOST_SELECTIONS) {
    throw new MicntpError(
      'limit-exceeded',
      `exhaustive search stops at ${MOST_SELECTIONS} selections`,
    );
  }
  const matrix = pairwiseMatrix(instance);
  const amounts = covers.map(() => 0);
  const keepsLimits = (): boolean =>
    limits.every(({ max, covers: ids, by }) => {
      const terms = covers.map(({ id, cost = 1 }, cover): [number, number] => [
        by === 'cost' ? cost : 1,
        (ids?.includes(id) ?? true) ? amounts[cover] : 0,
      ]);
      return !exceeds(terms, by === 'cost' ? max : wholeBelow(max));
    });
  let best = Infinity;
  const extend = (cover: number, cost: number, lacking: readonly number[]): void => {
    if (cost >= best) return;
    if (cover === covers.length) {
      const total = lacking.reduce(
        (sum, lack, target) =>
          lack > 0 ? sum + lack * (targets[target].penalty ?? Infinity) : sum,
        cost,
      );
      if (total < best && keepsLimits()) best = total;
      return;
    }
    const price = minimize === 'penalty' ? 0 : (covers[cover].cost ?? 1);
    for (let amount = ranges[cover].least; amount <= ranges[cover].most; amount++) {
      amounts[cover] = amount;
      const left = lacking.map((lack, target) => lack - amount * matrix[target][cover]);
      extend(cover + 1, cost + amount * price, left);
    }
  };
  extend(0, 0, demands);
  return best;
}
