// The centres that receive a channel form a few intervals. A centre can move up to the next end of
// such an interval without losing a channel, and an end is worth trying only if some interval has
// begun since the end before it. So an optimum exists among at most 2n centres, holes aside.
import type { Band } from '@tuneplan/model';
import type { Channel } from '../channel.js';
import type { WindowRule } from './window-rule.js';

/** Ascending. */
export function candidateCentres(channels: readonly Channel[], rule: WindowRule): number[] {
  const runs = channels.flatMap((channel) => rule.centresFor(channel));
  const starts = Float64Array.from(runs, (run) => run[0]).sort();
  const ends = Float64Array.from(runs, (run) => run[1]).sort();
  const centres: number[] = [];
  let begun = 0;
  for (const end of ends) {
    const before = begun;
    while (starts[begun] <= end) begun++;
    if (begun > before) centres.push(end);
  }
  return centres;
}

/** How many of these ascending values lie below `limit`. */
export function countBelow(values: readonly number[], limit: number): number {
  let [from, to] = [0, values.length];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (values[middle] < limit) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The positions, from the first up to but without the second, of the centres that receive a channel. */
export function runsReceiving(
  centres: readonly number[],
  channel: Channel,
  rule: WindowRule,
): Band[] {
  return rule
    .sidesOf(channel)
    .map(([low, high]): Band => [countBelow(centres, low), countBelow(centres, high + 1)])
    .filter(([from, to]) => from < to);
}
