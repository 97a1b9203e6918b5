// Fewest windows as a containment problem: a cover for each candidate centre, a target for each
// channel. It is (1-I | 1-I) without a DC guard, which a sweep solves, and (2-I | 1-I) with one.
import { solve, type Instance, type SolveOptions } from '@tuneplan/micntp';
import { widthOf, type Channel } from '../channel.js';
import { windowBands } from '../radio.js';
import type { WindowRule } from './window-rule.js';

export interface Fewest {
  /** Ascending. */
  readonly centres: readonly number[];
  /** Fewer windows than this cannot receive every channel. */
  readonly bound: number;
}

export async function fewestWindows(
  channels: readonly Channel[],
  candidates: readonly number[],
  rule: WindowRule,
  options: SolveOptions,
): Promise<Fewest> {
  if (channels.length === 0) return { centres: [], bound: 0 };
  const offsets = windowBands(rule.reach, rule.guard);
  const instance: Instance = {
    covers: candidates.map((center) => ({
      id: String(center),
      intervals: offsets.map(([from, to]) => [center + from, center + to]),
    })),
    targets: channels.map((channel) => {
      const [{ frequency }, half] = [channel, widthOf(channel) / 2];
      return { id: String(frequency), intervals: [[frequency - half, frequency + half]] };
    }),
  };
  const result = await solve(instance, options);
  if (result.status === 'infeasible')
    throw new Error('a receivable channel has no candidate centre');
  const centres = Object.keys(result.selection).map(Number);
  return { centres: centres.sort((a, b) => a - b), bound: Math.ceil(result.bound - 1e-6) };
}
