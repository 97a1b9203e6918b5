/* How much of some covers each target gets, by a walk along the line that needs no matrix. */
import type { Interval } from '@tuneplan/intervals';
import { circleOf, type Circle } from '../instance/circle.js';
import type { Cover, Instance, Target } from '../instance/instance.js';
import { greatestSize, leastLength } from '../instance/rounding.js';

/**
 * An interval on the line. On a circle, one that passes 0 has no high end here, and `beyond` is
 * where it ends after that. The whole circle has no ends at all.
 */
interface Stretch {
  low: number;
  high: number;
  beyond: number;
}

interface Piece extends Stretch {
  length: number;
  cover: Cover;
  amount: number;
}

/** The supply of each target. Counting stops once a target has `enough`. */
export function suppliesOf(
  instance: Instance,
  chosen: readonly [Cover, number][],
  enough: Float64Array,
): Float64Array {
  const { targets, separable } = instance;
  const circle = circleOf(instance);
  const byLow = (a: Stretch, b: Stretch): number => (a.low === b.low ? 0 : a.low - b.low);
  const pieces = chosen.flatMap(([cover, amount]) => piecesOf(cover, amount, circle)).sort(byLow);
  const parts = targets
    .flatMap(({ intervals, size }, index) =>
      intervals.map((interval, part) => {
        const { low, high, beyond } = stretchOf(interval, circle);
        return { low, high, beyond, index, limit: greatestSize(size?.[part]) };
      }),
    )
    .sort(byLow);
  const supplies = new Float64Array(targets.length);
  const heldParts = new Map<number, Map<Cover, number>>();
  const open = new Set<Piece>();
  let next = 0;
  for (const { low, high, beyond, index, limit } of parts) {
    while (next < pieces.length && pieces[next].low <= low) open.add(pieces[next++]);
    const target = targets[index];
    for (const piece of open) {
      if (supplies[index] >= enough[index]) break;
      if (piece.high < low) open.delete(piece);
      if (piece.high < high || piece.beyond < beyond || piece.length > limit) continue;
      if (!canMeasure(instance, piece.cover, target)) continue;
      if (target.intervals.length > 1) {
        const counts = heldParts.get(index) ?? new Map<Cover, number>();
        const count = (counts.get(piece.cover) ?? 0) + 1;
        heldParts.set(index, counts.set(piece.cover, count));
        if (count !== (separable ? 1 : target.intervals.length)) continue;
      }
      supplies[index] += piece.amount;
    }
  }
  return supplies;
}

function stretchOf([low, high]: Interval, circle: Circle | undefined): Stretch {
  if (circle === undefined) return { low, high, beyond: -Infinity };
  const [from, to] = circle.arcOf([low, high]);
  if (to === circle.period) return { low: -Infinity, high: Infinity, beyond: Infinity };
  return to < from
    ? { low: from, high: Infinity, beyond: to }
    : { low: from, high: to, beyond: -Infinity };
}

function piecesOf(cover: Cover, amount: number, circle: Circle | undefined): Piece[] {
  const spans: [number, number][] = [];
  for (const interval of cover.intervals) {
    const { low, high, beyond } = stretchOf(interval, circle);
    spans.push([low, high]);
    if (beyond > -Infinity) spans.push([-Infinity, beyond]);
  }
  const pieces: Piece[] = [];
  for (const [low, high] of spans.sort((a, b) => (a[0] === b[0] ? 0 : a[0] - b[0]))) {
    const last = pieces.at(-1);
    if (last !== undefined && low <= last.high) last.high = Math.max(last.high, high);
    else pieces.push({ low, high, beyond: -Infinity, length: 0, cover, amount });
  }
  for (const piece of pieces) {
    const { low, high } = piece;
    piece.length = circle ? circle.leastLength(low, high) : leastLength(low, high);
  }
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  if (circle !== undefined && first?.low === -Infinity) {
    // The first piece continues the last.
    last.beyond = first.high;
    first.length = last.length =
      first === last ? leastLength(0, circle.period) : circle.leastLength(last.low, first.high);
  }
  return pieces;
}

function canMeasure({ measurable }: Instance, cover: Cover, target: Target): boolean {
  if (measurable === undefined || cover.type === undefined || target.type === undefined)
    return true;
  return Object.hasOwn(measurable, cover.type) && measurable[cover.type].includes(target.type);
}
