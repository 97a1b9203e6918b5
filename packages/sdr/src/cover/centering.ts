// A window's margin is the least distance from any of its channels to an edge, or to the guard
// around the centre. While the centre c stays between two neighbouring channels, the margin is
// min(c − A, B − c) for constants A and B, so the best c there is the legal one nearest (A + B)/2.
// Trying every gap gives the best centre for a set of channels exactly. Which of two neighbouring
// windows takes a channel is then improved by local search.
import { widthOf, type Channel } from '../channel.js';
import { runsReceiving } from './candidates.js';
import type { WindowRule } from './window-rule.js';

export interface Placement {
  readonly center: number;
  /** Ascending. */
  readonly channels: readonly Channel[];
  readonly margin: number;
}

const MOST_HANDED_OVER = 4;
const MOST_PASSES = 100;

/** The legal centre with the greatest margin, and of several the one farthest from the edges. */
function bestPlacement(channels: readonly Channel[], rule: WindowRule): Placement | undefined {
  const { reach, guard } = rule;
  const count = channels.length;
  const lowestFrom = new Float64Array(count + 1).fill(Infinity);
  let highest = -Infinity;
  for (let at = count - 1; at >= 0; at--) {
    const half = widthOf(channels[at]) / 2;
    lowestFrom[at] = Math.min(lowestFrom[at + 1], channels[at].frequency - half);
    highest = Math.max(highest, channels[at].frequency + half);
  }
  const [first, last] = [highest - reach, lowestFrom[0] + reach];

  let [best, bestMargin, bestEdge] = [NaN, -Infinity, -Infinity];
  let highestBelow = -Infinity;
  for (let gap = 0; gap <= count; gap++) {
    const below: Channel | undefined = channels[gap - 1];
    if (below) highestBelow = Math.max(highestBelow, below.frequency + widthOf(below) / 2);
    const from = Math.max(first, highestBelow + guard);
    const to = Math.min(last, lowestFrom[gap] - guard);
    if ((to - from) / 2 < bestMargin) continue;
    // Without a guard the centre may have to lie on a channel.
    const runs =
      guard > 0
        ? rule.legalBetween(from, to)
        : rule.legalBetween(
            Math.max(first, below?.frequency ?? first),
            Math.min(last, channels[gap]?.frequency ?? last),
          );
    for (const [low, high] of runs) {
      for (const ideal of [Math.floor((from + to) / 2), Math.ceil((from + to) / 2)]) {
        const center = Math.min(high, Math.max(low, ideal));
        const margin = Math.min(center - from, to - center);
        const edge = Math.min(center - first, last - center);
        if (margin > bestMargin || (margin === bestMargin && edge > bestEdge)) {
          [best, bestMargin, bestEdge] = [center, margin, edge];
        }
      }
    }
  }
  return Number.isNaN(best) ? undefined : { center: best, channels, margin: bestMargin };
}

/** Gives each channel to the window that holds it best, and moves that window's centre. */
function assign(
  centres: readonly number[],
  channels: readonly Channel[],
  rule: WindowRule,
): Placement[] {
  const held = centres.map((): Channel[] => []);
  for (const channel of channels) {
    let [best, bestMargin] = [-1, -Infinity];
    for (const [from, to] of runsReceiving(centres, channel, rule)) {
      for (let at = from; at < to; at++) {
        const center = centres[at];
        const margin = Math.min(
          rule.edgeMargin(center, channel),
          rule.centerMargin(center, channel),
        );
        if (margin > bestMargin) [best, bestMargin] = [at, margin];
      }
    }
    if (best >= 0) held[best].push(channel);
  }
  return held
    .flatMap((group) => (group.length > 0 && bestPlacement(group, rule)) || [])
    .sort((a, b) => a.center - b.center);
}

/** The two windows with a few channels moved across, if that widens the narrower margin. */
function handOver(lower: Placement, upper: Placement, rule: WindowRule): Placement[] | undefined {
  if (upper.center - lower.center > 4 * rule.reach) return undefined;
  const toBeat = Math.min(lower.margin, upper.margin);
  const joined = (a: readonly Channel[], b: readonly Channel[]): Channel[] =>
    [...a, ...b].sort((x, y) => x.frequency - y.frequency);
  const tryPair = (...groups: (readonly Channel[])[]): Placement[] | undefined => {
    const pair: Placement[] = [];
    for (const group of groups) {
      const placement = group.length > 0 ? bestPlacement(group, rule) : undefined;
      if (!placement || placement.margin <= toBeat) return undefined;
      pair.push(placement);
    }
    return pair;
  };
  const [below, above] = [lower.channels, upper.channels];
  for (let moved = 1; moved <= MOST_HANDED_OVER; moved++) {
    const pair =
      lower.margin <= upper.margin
        ? tryPair(below.slice(0, -moved), joined(below.slice(-moved), above))
        : tryPair(joined(below, above.slice(0, moved)), above.slice(moved));
    if (pair) return pair;
  }
  return undefined;
}

function balance(placements: Placement[], rule: WindowRule): void {
  let unsettled = new Set(placements.keys());
  for (let pass = 0; pass < MOST_PASSES && unsettled.size > 0; pass++) {
    const next = new Set<number>();
    for (const at of unsettled) {
      if (at < 0 || at + 1 >= placements.length) continue;
      const pair = handOver(placements[at], placements[at + 1], rule);
      if (pair === undefined) continue;
      placements.splice(at, 2, ...pair);
      next
        .add(at - 1)
        .add(at)
        .add(at + 1);
    }
    unsettled = next;
  }
}

/** Windows that receive at least what these ascending centres do, each as well centred as can be. */
export function placeWindows(
  centres: readonly number[],
  channels: readonly Channel[],
  rule: WindowRule,
): Placement[] {
  const placements = assign(centres, channels, rule);
  balance(placements, rule);
  placements.sort((a, b) => a.center - b.center);

  // After a search that was cut short, a moved window may reach a channel that none did before.
  const moved = placements.map(({ center }) => center);
  const held = placements.reduce((sum, placement) => sum + placement.channels.length, 0);
  if (held === channels.length) return placements;
  const reached = channels.filter((channel) => runsReceiving(moved, channel, rule).length > 0);
  return reached.length > held ? placeWindows(moved, channels, rule) : placements;
}
