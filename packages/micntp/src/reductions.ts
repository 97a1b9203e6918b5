/* Changes to an instance that keep its optimum. Each refuses a family in which it might not. */
import { MultiInterval } from '@tuneplan/intervals';
import { familyOf } from './family/membership.js';
import { checkScope, needs, type Need } from './family/scope.js';
import type { Instance } from './instance/instance.js';
import { packSets } from './instance/interval-sets.js';
import { maximalSets } from './instance/nesting.js';
import { problemOf, type Problem } from './instance/problem.js';

/** One interval contains all of a target exactly when it contains the target's hull. */
export function replaceTargetsByHulls(instance: Instance): Instance {
  const { targets, variables } = admit('replacing targets by their hulls', instance, [
    needs.singleCovers,
    needs.noSeparability,
    needs.noSize,
  ]);
  const replaced = targets.map((target) => {
    const { intervals } = MultiInterval.of(target.intervals);
    const hull = [intervals[0][0], intervals[intervals.length - 1][1]] as const;
    return { ...target, intervals: [hull], ...(target.size && { size: [null] }) };
  });
  return { ...instance, variables, targets: replaced };
}

/** Whatever contains a target contains the targets inside it. Of equal targets, one stays. */
export function dropContainedTargets(instance: Instance): Instance {
  const { targets, variables } = admit('dropping contained targets', instance, [
    needs.noDemand,
    needs.noSize,
    needs.noType,
    needs.noSeparability,
  ]);
  const kept = maximalSets(packSets(targets, 'targets', true));
  return { ...instance, variables, targets: kept.map((target) => targets[target]) };
}

/** At the same cost, a cover can stand in for those inside it. Of equal covers, one stays. */
export function dropContainedCovers(instance: Instance): Instance {
  const { covers, coverSets } = admit('dropping contained covers', instance, [
    needs.unitCosts,
    needs.reusableCovers,
    needs.noSize,
    needs.noType,
  ]);
  return { ...instance, covers: maximalSets(coverSets).map((cover) => covers[cover]) };
}

function admit(reduction: string, instance: Instance, required: readonly Need[]): Problem {
  const problem = problemOf(instance);
  checkScope(reduction, familyOf(problem, 0), required);
  return problem;
}
