// Chooses N centres that receive the greatest sum of priorities. The linear relaxation bounds the
// loss, and the few candidates that it uses mostly hold an answer that meets the bound. If not, a
// candidate whose dual price exceeds the gap is in no better answer, and the rest are searched.
import { loadLinearSolver } from '@tuneplan/micntp';
import { priorityOf, type Channel } from '../channel.js';
import { runsReceiving } from './candidates.js';
import { programOf, sharesAt, type Demand } from './most-program.js';
import type { WindowRule } from './window-rule.js';

const TOLERANCE = 1e-5;

/** `deadline` is on the clock of `performance.now()`. */
export async function mostChannels(
  channels: readonly Channel[],
  candidates: readonly number[],
  rule: WindowRule,
  count: number,
  deadline: number,
): Promise<{ centres: readonly number[]; proved: boolean }> {
  const solver = await loadLinearSolver();
  const timeLeft = (): number => Math.max(0, deadline - performance.now()) / 1000;
  const demandsOn = (centres: readonly number[]): Demand[] => demandsOf(channels, centres, rule);
  const lossOf = (centres: readonly number[]): number =>
    demandsOn(centres).find(({ runs }) => runs.length === 0)?.weight ?? 0;

  const demands = demandsOn(candidates);
  const greedy = chooseGreedily(demands, candidates.length, count);
  let centres = candidates.filter((_, at) => greedy.has(at));
  /** Keeps the best answer among `some`, and says whether the search was complete. */
  const searchAmong = (some: readonly number[]): boolean => {
    const program = { ...programOf(demandsOn(some), some.length, count), integer: true };
    const { status, values } = solver.minimize(program, { timeLimit: timeLeft() });
    const shares = sharesAt(values, some.length);
    const found = some.filter((_, at) => shares[at] > 0.5);
    if (lossOf(found) < lossOf(centres)) centres = found;
    return status === 'optimal';
  };

  if (timeLeft() === 0) return { centres, proved: false };
  const relaxed = solver.minimize(programOf(demands, candidates.length, count), {
    timeLimit: timeLeft(),
  });
  if (relaxed.status !== 'optimal') return { centres, proved: false };
  const shares = sharesAt(relaxed.values, candidates.length);
  searchAmong(candidates.filter((_, at) => shares[at] > TOLERANCE));

  // With whole weights, a better answer is better by at least 1.
  const step = demands.every(({ weight }) => Number.isInteger(weight)) ? 1 : 2 * TOLERANCE;
  const gap = lossOf(centres) - step - relaxed.objective + TOLERANCE;
  const proved = gap < 0 || searchAmong(candidates.filter((_, at) => relaxed.duals[at] <= gap));
  return { centres, proved };
}

/** Weights are scaled so that the lightest channel has 1, well clear of the solver's tolerances. */
function demandsOf(
  channels: readonly Channel[],
  centres: readonly number[],
  rule: WindowRule,
): Demand[] {
  const lightest = channels.reduce(
    (least, channel) => Math.min(least, priorityOf(channel)),
    Infinity,
  );
  const demands = new Map<string, Demand>();
  for (const channel of channels) {
    const runs = runsReceiving(centres, channel, rule);
    const demand = demands.get(runs.join()) ?? { runs, weight: 0 };
    demand.weight += priorityOf(channel) / lightest;
    demands.set(runs.join(), demand);
  }
  return [...demands.values()];
}

/** The answer to fall back on: again and again, the candidate that adds the most. */
function chooseGreedily(demands: readonly Demand[], size: number, count: number): Set<number> {
  const chosen = new Set<number>();
  let missed = demands;
  while (chosen.size < count && missed.length > 0) {
    const steps = new Float64Array(size + 1);
    for (const { runs, weight } of missed) {
      for (const [from, to] of runs) {
        steps[from] += weight;
        steps[to] -= weight;
      }
    }
    let [best, bestGain, gain] = [0, 0, 0];
    for (let at = 0; at < size; at++) {
      if ((gain += steps[at]) > bestGain) [best, bestGain] = [at, gain];
    }
    chosen.add(best);
    missed = missed.filter(({ runs }) => !runs.some(([from, to]) => from <= best && best < to));
  }
  return chosen;
}
