/* Containment among the sets of one side: which covers lie in a cover, or targets in a target. */
import { ContainmentIndex } from '@tuneplan/intervals';
import { cutAtZero } from './arcs.js';
import { packSets, sortedHulls, type IntervalSets, type SortedHulls } from './interval-sets.js';
import type { Problem } from './problem.js';

type AreDuplicates = (a: number, b: number) => boolean;

/** A side's members as merged sets on a line, which contain each other as the members do. */
export function mergedSets(problem: Problem, side: 'covers' | 'targets'): IntervalSets {
  const { circle, turn } = problem;
  const sets = side === 'covers' ? problem.coverSets : problem.targetSets;
  if (turn === undefined && (side === 'covers' || sets.most === 1)) return sets;
  if (circle === undefined) return packSets(problem[side], side, true);
  const cut = problem[side].map(({ intervals }) => ({ intervals: cutAtZero(intervals, circle) }));
  return packSets(cut, side, false);
}

/** The ranks of the hulls that lie in no other, with one of each group of equals. */
export function maximalRanks({ lows, highs }: SortedHulls): Int32Array {
  const kept = new Int32Array(lows.length);
  let count = 0;
  for (let rank = 0; rank < lows.length; rank++) {
    if (count > 0) {
      if (highs[rank] <= highs[kept[count - 1]]) continue;
      if (lows[rank] === lows[kept[count - 1]]) count--;
    }
    kept[count++] = rank;
  }
  return kept.subarray(0, count);
}

/**
 * Whether no set lies in another, where equal sets lie in each other unless they are `duplicates`.
 * The sets must be merged. It is also false if `comparisons` of pairs do not settle it.
 */
export function isFreeOfContainment(
  sets: IntervalSets,
  comparisons: number,
  duplicates?: AreDuplicates,
): boolean {
  if (sets.most > 1) {
    const { contained, complete } = findContained(sets, comparisons, true, duplicates);
    return complete && !contained.includes(1);
  }
  const { order, lows, highs } = sortedHulls(sets);
  for (let rank = 1; rank < order.length; rank++) {
    if (lows[rank - 1] < lows[rank] && highs[rank - 1] < highs[rank]) continue;
    if (!duplicates?.(order[rank - 1], order[rank])) return false;
  }
  return true;
}

/** The indices, ascending, of the sets that lie in no other, with one of each group of equals. */
export function maximalSets(sets: IntervalSets): number[] {
  if (sets.most === 1) {
    const sorted = sortedHulls(sets);
    return Array.from(maximalRanks(sorted), (rank) => sorted.order[rank]).sort((a, b) => a - b);
  }
  const { contained } = findContained(sets, Infinity, false);
  return [...contained.keys()].filter((set) => contained[set] === 0);
}

/** Indexes one interval of each set, since a set that does not hold that one is no candidate. */
function findContained(
  sets: IntervalSets,
  comparisons: number,
  firstOnly: boolean,
  duplicates?: AreDuplicates,
): { contained: Uint8Array; complete: boolean } {
  const { count, starts, lows, highs } = sets;
  const contained = new Uint8Array(count).map((_, set) => +(starts[set] === starts[set + 1]));
  const anchored = [...contained.keys()].filter((set) => contained[set] === 0);
  // Varying the choice keeps an interval that all sets share from making every pair a candidate.
  const anchors = anchored.map((set) => starts[set] + (set % (starts[set + 1] - starts[set])));
  const index = new ContainmentIndex({
    lows: anchors.map((part) => lows[part]),
    highs: anchors.map((part) => highs[part]),
  });
  let found = anchored.length < count;
  let compared = 0;
  let outer = 0;
  const compare = (anchor: number): void => {
    const inner = anchored[anchor];
    compared++;
    if (inner === outer || contained[inner] === 1 || !liesIn(sets, inner, outer)) return;
    if (duplicates?.(inner, outer)) return;
    contained[inner] = 1;
    found = true;
  };
  for (; outer < count && compared <= comparisons && !(found && firstOnly); outer++) {
    if (contained[outer] === 1) continue;
    for (let part = starts[outer]; part < starts[outer + 1]; part++) {
      index.forEachInside(lows[part], highs[part], compare);
    }
  }
  return { contained, complete: outer === count };
}

function liesIn({ starts, lows, highs }: IntervalSets, inner: number, outer: number): boolean {
  let holder = starts[outer];
  for (let part = starts[inner]; part < starts[inner + 1]; part++) {
    while (holder < starts[outer + 1] && highs[holder] < highs[part]) holder++;
    if (holder === starts[outer + 1] || lows[holder] > lows[part]) return false;
  }
  return true;
}
