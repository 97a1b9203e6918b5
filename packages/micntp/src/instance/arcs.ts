/*
 * Intervals on a circle. An arc is `[low, high]` with both ends from 0 up to the period. It passes
 * 0 if `high < low`, and the whole circle is `[0, period]`.
 *
 * Adding the period to an end could round it, so the solvers get ranks instead: with K different
 * ends, a turn is K long, an arc starts below K, and one that passes 0 ends at K or later.
 */
import { MultiInterval, type Interval } from '@tuneplan/intervals';
import type { Circle } from './circle.js';
import { packSets, type IntervalSets, type Item } from './interval-sets.js';

/** The same points within `[0, period]`, merged. If they include 0, they include both ends. */
export function cutAtZero(intervals: readonly Interval[], circle: Circle): readonly Interval[] {
  const { period } = circle;
  const pieces: Interval[] = [];
  for (const interval of intervals) {
    const [low, high] = circle.arcOf(interval);
    if (high < low) pieces.push([0, high], [low, period]);
    else pieces.push([low, high]);
    if (low === 0) pieces.push([period, period]);
  }
  return MultiInterval.of(pieces).intervals;
}

function mergedArcs(intervals: readonly Interval[], circle: Circle): readonly Interval[] {
  const pieces = cutAtZero(intervals, circle);
  if (pieces.length < 2 || pieces[0][0] > 0) return pieces;
  const [low] = pieces[pieces.length - 1];
  return [...pieces.slice(1, -1), [low === circle.period ? 0 : low, pieces[0][1]]];
}

export function packArcs(
  items: readonly Item[],
  list: string,
  merge: boolean,
  circle: Circle,
): IntervalSets {
  const arcs = items.map(({ intervals }) => ({
    intervals:
      merge && intervals.length > 1
        ? mergedArcs(intervals, circle)
        : intervals.map((interval) => circle.arcOf(interval)),
  }));
  return packSets(arcs, list, false);
}

/** Both sides in ranks, with the length of a turn. Nothing if no arc passes 0, as on a line. */
export function inRanks(
  covers: IntervalSets,
  targets: IntervalSets,
  period: number,
): { coverSets: IntervalSets; targetSets: IntervalSets; turn: number } | undefined {
  const passesZero = ({ lows, highs }: IntervalSets): boolean =>
    highs.some((high, arc) => high < lows[arc] || high === period);
  if (!passesZero(covers) && !passesZero(targets)) return undefined;
  const ends = new Set([0]);
  for (const side of [covers.lows, covers.highs, targets.lows, targets.highs]) {
    for (const end of side) if (end < period) ends.add(end);
  }
  const ranks = new Map(Array.from(Float64Array.from(ends).sort(), (end, rank) => [end, rank]));
  const turn = ranks.size;
  const ranked = (sets: IntervalSets, wholeCircle: number): IntervalSets => ({
    ...sets,
    lows: sets.lows.map((low) => ranks.get(low) ?? 0),
    highs: sets.highs.map(
      (high, arc) => (ranks.get(high) ?? wholeCircle) + (high < sets.lows[arc] ? turn : 0),
    ),
  });
  // A cover of the whole circle takes two turns, so that it holds the arcs that pass 0.
  return { coverSets: ranked(covers, 2 * turn), targetSets: ranked(targets, turn), turn };
}
