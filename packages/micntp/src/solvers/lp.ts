import type { Problem } from '../instance/problem.js';
import { closesGap, evenPrices, lagrangianBound } from './bounds.js';
import { Covering, dot } from './covering.js';
import { greedyCover } from './greedy-cover.js';
import { solveRelaxation } from './highs.js';
import { PROVED, type Outcome, type Run } from './run.js';

/** Below this share of a demand, a shortage or an amount is rounding noise. */
const NOISE = 1e-13;

/** Continuous variables. The duals prove the optimum in our own arithmetic. */
export async function linearProgram(problem: Problem, run: Run): Promise<Outcome> {
  const covering = Covering.of(problem);
  const uncovered = covering.unmeetableRows();
  if (uncovered.length > 0) return { uncovered };

  const start = meetingDemands(covering, greedyCover(covering));
  const startPrices = evenPrices(covering);
  const startBound = lagrangianBound(covering, startPrices);
  if (covering.rowCount === 0) return { amounts: start, bound: PROVED, duals: startPrices };
  run.report('start', () => ({ amounts: start, bound: startBound }), true);

  const relaxed = await solveRelaxation(covering, start, false, run);
  const bound = Math.max(startBound, lagrangianBound(covering, relaxed.prices));
  if (relaxed.amounts === undefined) return { amounts: start, bound };
  const amounts = meetingDemands(covering, relaxed.amounts);
  const proved = closesGap(bound, dot(covering.costs, amounts), 0);
  return { amounts, bound: proved ? PROVED : bound, duals: relaxed.prices };
}

/** Clears noise, and tops up any demand so small that it was within HiGHS's tolerance. */
function meetingDemands(covering: Covering, rough: Float64Array): Float64Array {
  const { costs, demands, upper } = covering;
  const amounts = rough.map((amount, column) => (amount > NOISE * upper[column] ? amount : 0));
  const lacking = covering.lacking(amounts);
  for (let row = 0; row < covering.rowCount; row++) {
    if (lacking[row] <= NOISE * demands[row]) continue;
    const cheapest = covering.columnsOf(row).reduce((a, b) => (costs[b] < costs[a] ? b : a));
    amounts[cheapest] += lacking[row];
    covering.addOver(cheapest, -lacking[row], lacking);
  }
  return amounts;
}
