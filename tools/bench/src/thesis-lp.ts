import { leastReceiversProgram, loadLinearSolver } from '@tuneplan/allocation';
import { leftRightBlocks } from '@tuneplan/blocks';
import { listGoals, type Scenario } from '@tuneplan/model';
import { timed } from './figures.js';

/**
 * The baseline: times one solve of the thesis's LP from no starting point, in milliseconds. HiGHS
 * is loaded and warmed up, and the matrix is built, beforehand.
 */
export async function coldSolveTimer(scenario: Scenario): Promise<() => Promise<number>> {
  const solver = await loadLinearSolver();
  const { goals } = listGoals(scenario);
  const demands = Float64Array.from(goals, ({ rate }) => rate);
  const program = leastReceiversProgram(leftRightBlocks({ ...scenario, goals }), demands);
  const time = async (): Promise<number> => {
    const { result, ms } = await timed(() => solver.minimize(program));
    if (result.status !== 'optimal') throw new Error(`the baseline LP ended as ${result.status}`);
    return ms;
  };
  for (let solve = 0; solve < 3; solve++) await time();
  return time;
}
