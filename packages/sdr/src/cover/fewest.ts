// Fewest windows as a containment problem: a cover for each candidate centre, a target for each
// channel. It is (1-I | 1-I) without a DC guard, which a sweep solves, and (2-I | 1-I) with one.
import { LIMITS, solve, type Cover, type SolveOptions, type Target } from '@tuneplan/micntp';
import { windowShape } from '@tuneplan/model';
import { widthOf, type Channel } from '../channel.js';
import { runsReceiving } from './candidates.js';
import { sweepCentres } from './sweep.js';
import type { WindowRule } from './window-rule.js';

export interface Fewest {
  /** Ascending. */
  readonly centres: readonly number[];
  /** Fewer windows than this cannot receive every channel. */
  readonly bound: number;
}

/** The solver cannot be stopped while it sets up its matrix, which it does at about this pace. */
const ENTRIES_PER_SECOND = 2_000_000;
/** A matrix this small is always worth it. */
const FEW_ENTRIES = 100_000;

/** `deadline` is on the clock of `performance.now()`. */
export async function fewestWindows(
  channels: readonly Channel[],
  candidates: readonly number[],
  rule: WindowRule,
  deadline: number,
  onProgress: SolveOptions['onProgress'],
): Promise<Fewest> {
  if (channels.length === 0) return { centres: [], bound: 0 };
  const targets = channels.map((channel): Target => {
    const [{ frequency }, half] = [channel, widthOf(channel) / 2];
    return { id: String(frequency), intervals: [[frequency - half, frequency + half]] };
  });
  const solveWith = async (guard: number, settings?: SolveOptions): Promise<Fewest> => {
    const offsets = windowShape(rule.reach, guard).bands;
    const covers = candidates.map((center): Cover => ({
      id: String(center),
      intervals: offsets.map(([from, to]) => [center + from, center + to]),
    }));
    const result = await solve({ covers, targets }, settings);
    if (result.status === 'infeasible')
      throw new Error('a receivable channel has no candidate centre');
    const centres = Object.keys(result.selection).map(Number);
    return { centres: centres.sort((a, b) => a - b), bound: Math.ceil(result.bound - 1e-6) };
  };
  const unguarded = await solveWith(0);
  if (rule.guard === 0) return unguarded;

  // A guard never lowers the number of windows, so a quick cover may already meet that bound.
  const swept = { centres: sweepCentres(channels, candidates, rule), bound: unguarded.bound };
  if (swept.centres.length === swept.bound) return swept;
  const entries = channels
    .flatMap((channel) => runsReceiving(candidates, channel, rule))
    .reduce((sum, [from, to]) => sum + to - from, 0);
  const timeLimit = Math.max(0, deadline - performance.now()) / 1000;
  const affordable = Math.min(FEW_ENTRIES + ENTRIES_PER_SECOND * timeLimit, LIMITS.matrixEntries);
  if (entries > affordable) return swept;
  const searched = await solveWith(rule.guard, { timeLimit, onProgress });
  const { centres } = searched.centres.length <= swept.centres.length ? searched : swept;
  return { centres, bound: Math.max(searched.bound, swept.bound) };
}
