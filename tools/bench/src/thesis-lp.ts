import { leastReceiversProgram, loadLinearSolver } from '@tuneplan/allocation';
import { leftRightBlocks } from '@tuneplan/blocks';
import { listGoals, type Scenario } from '@tuneplan/model';
import { median, timed } from './figures.js';

const SOLVES = 9;

/**
 * The baseline: one solve of the thesis's LP from no starting point, in milliseconds. HiGHS is
 * loaded and the matrix is built beforehand, and the median leaves out WebAssembly's warm-up.
 */
export async function coldSolveMs(scenario: Scenario): Promise<number> {
  const solver = await loadLinearSolver();
  const { goals } = listGoals(scenario);
  const demands = Float64Array.from(goals, ({ rate }) => rate);
  const program = leastReceiversProgram(leftRightBlocks({ ...scenario, goals }), demands);
  const times: number[] = [];
  for (let solve = 0; solve < SOLVES; solve++) {
    const { result, ms } = await timed(() => solver.minimize(program));
    if (result.status !== 'optimal') throw new Error(`the baseline LP ended as ${result.status}`);
    times.push(ms);
  }
  return median(times);
}
