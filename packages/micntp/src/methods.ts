/* How each method takes a problem: as it is, without its bounds, or as its residual covering. */
import type { Family } from './family/family.js';
import type { Method } from './family/method.js';
import { sortedHulls } from './instance/interval-sets.js';
import { pack, type Problem } from './instance/problem.js';
import { searchWithinLimits } from './limited/search.js';
import { portfolio } from './portfolio/portfolio.js';
import type { Solution, Infeasibility } from './result.js';
import { aroundCircle } from './solvers/circle.js';
import { consecutiveOnesProgram } from './solvers/consecutive-ones.js';
import { dot, indicesWhere, scatter, type Covering } from './solvers/covering.js';
import { linearProgram } from './solvers/lp.js';
import { integerProgram } from './solvers/mip.js';
import { plusSettled, Residual } from './solvers/residual.js';
import type { Answer, Outcome, Run } from './solvers/run.js';
import { shortestPath } from './solvers/shortest-path.js';
import { sizedProgram } from './solvers/sized.js';
import { sweepDemands, sweepOnce } from './solvers/sweep.js';

/** A restatement of a problem, with columns of its own. */
interface Restatement {
  /** The columns' amounts for some amounts of the covers. */
  amountsFor?(ofCovers: Float64Array): Float64Array;
  lift(answer: Answer): Solution;
}

/** Makes the run for the problem itself, or for a restatement of it. */
export type RunFor = (restatement?: Restatement) => Run;

type SolverOutcome = Solution | Infeasibility;
type Solver = (
  problem: Problem,
  family: Family,
  runFor: RunFor,
) => SolverOutcome | Promise<SolverOutcome>;

export const solvers: Record<Method, Solver> = {
  greedy: (problem, { targets }, runFor) =>
    targets.demand === 'none' && problem.bounds === undefined
      ? sweepOnce(sortedHulls(problem.coverSets), sortedHulls(problem.targetSets), runFor().counter)
      : sweepDemands(problem, runFor().counter),
  'shortest-path': (problem, _, runFor) => withoutBounds(problem, runFor),
  'consecutive-ones-lp': (problem, family, runFor) =>
    onResidual(problem, runFor, (residual, run) => consecutiveOnesProgram(residual, family, run)),
  lp: (problem, _, runFor) => onResidual(problem, runFor, unlessLimited('lp', linearProgram)),
  mip: (problem, _, runFor) => onResidual(problem, runFor, unlessLimited('mip', integerProgram)),
  portfolio: (problem, _, runFor) =>
    onResidual(problem, runFor, unlessLimited('portfolio', portfolio)),
  'dynamic-program': (problem, family, runFor) =>
    family.targets.size
      ? onResidual(problem, runFor, (residual) => sizedProgram(residual, family))
      : withoutBounds(problem, runFor),
};

type Found = Awaited<ReturnType<typeof searchWithinLimits>>;

function unlessLimited(
  method: 'lp' | 'mip' | 'portfolio',
  solve: (covering: Covering, run: Run) => Promise<Answer>,
): (residual: Residual, run: Run) => Promise<Found> {
  return (residual, run) =>
    residual.problem.limits.length > 0
      ? searchWithinLimits(residual, run, method)
      : solve(residual.covering, run);
}

async function onResidual(
  problem: Problem,
  runFor: RunFor,
  solve: (residual: Residual, run: Run) => Found | Promise<Found>,
): Promise<SolverOutcome> {
  const residual = new Residual(problem);
  if (residual.uncovered.length > 0) return { uncovered: residual.uncovered };
  const found = await solve(residual, runFor(residual));
  if (!('subset' in found)) return residual.lift(found);
  const { rows, limits } = found.subset;
  return { uncovered: [], conflict: { targets: rows.map((row) => residual.targets[row]), limits } };
}

/**
 * With every demand 1, a cover that must be taken is free to use, and one that may not be is gone.
 */
async function withoutBounds(problem: Problem, runFor: RunFor): Promise<SolverOutcome> {
  const path = (plain: Problem, run: Run): Outcome | Promise<Outcome> =>
    plain.turn === undefined
      ? shortestPath(plain, run.counter)
      : aroundCircle(plain, plain.turn, run);
  if (problem.bounds === undefined) return path(problem, runFor());
  const { lower, upper } = problem.bounds;
  const usable = indicesWhere(upper, (most) => most > 0);
  const covers = usable.map((cover) => {
    const { id, intervals, cost } = problem.covers[cover];
    return { id, intervals, cost: lower[cover] > 0 ? 0 : cost };
  });
  const lift = ({ amounts, bound }: Answer): Solution => ({
    amounts: scatter(amounts, usable, lower.length).map((x, cover) => Math.max(x, lower[cover])),
    bound: plusSettled(bound, dot(problem.costs, lower)),
  });
  const outcome = await path(pack(problem, covers, problem.targets), runFor({ lift }));
  return 'uncovered' in outcome ? outcome : lift(outcome);
}
