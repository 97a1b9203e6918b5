import type { Problem } from '../instance/problem.js';
import { Covering } from './covering.js';
import { branchAndBound } from './highs.js';
import { Incumbent } from './incumbent.js';
import type { Outcome, Run } from './run.js';

/** The whole problem as a mixed-integer program, with a greedy answer to beat. */
export async function integerProgram(problem: Problem, run: Run): Promise<Outcome> {
  const covering = Covering.of(problem);
  const uncovered = covering.unmeetableRows();
  if (uncovered.length > 0) return { uncovered };

  const best = new Incumbent(covering);
  run.report('start', () => best.answer, true);
  if (best.proved || run.shouldStop()) return best.answer;
  const finished = await branchAndBound(
    covering,
    {
      toBeat: best.objective,
      onAnswer: (amounts) => run.report('proof', () => best.answer, best.offer(amounts)),
      onBound(bound) {
        best.raise(bound);
        run.report('proof', () => best.answer);
      },
    },
    run,
  );
  if (finished) best.raise(Infinity);
  return best.answer;
}
