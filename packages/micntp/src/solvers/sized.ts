/* Which dynamic program takes a problem with size limits. */
import { MicntpError } from '../error.js';
import { hasOrderedTargets, type Family } from '../family/family.js';
import { sortedHulls } from '../instance/interval-sets.js';
import type { Problem } from '../instance/problem.js';
import { coverInBlocks } from './priority-line.js';
import type { Residual } from './residual.js';
import type { Answer } from './run.js';
import { splitAtShortest } from './split.js';

/** Of the side that is in order, and of covers beside ordered targets. A table then takes a second. */
const MOST = { ordered: 600, covers: 5000 };

/** The side whose order a table can follow, unless the problem is too large for both. */
export function tabledSide(problem: Problem, family: Family): 'covers' | 'targets' | undefined {
  const [covers, targets] = [problem.covers.length, problem.targets.length];
  if (family.covers.noContainment && covers <= MOST.ordered) return 'covers';
  const fits = targets <= MOST.ordered && covers <= MOST.covers;
  return hasOrderedTargets(family) && fits ? 'targets' : undefined;
}

export function sizedProgram({ problem, covering, targets }: Residual, family: Family): Answer {
  const side = tabledSide(problem, family);
  if (side === 'covers') return splitAtShortest(covering, sortedHulls(problem.coverSets).order);
  if (side === 'targets') {
    const sizes = Float64Array.from(targets, (target) => problem.sizes?.limits[target] ?? Infinity);
    return coverInBlocks(covering, sizes);
  }
  const { covers } = problem;
  throw new MicntpError(
    'limit-exceeded',
    'the method "dynamic-program" takes at most ' +
      (family.covers.noContainment
        ? `${MOST.ordered} covers with size limits, got ${covers.length}`
        : `${MOST.ordered} targets and ${MOST.covers} covers with size limits, ` +
          `got ${problem.targets.length} and ${covers.length}`),
  );
}
