import type { Instance } from '../instance/instance.js';
import { packSets } from '../instance/interval-sets.js';
import { isFreeOfContainment } from '../instance/nesting.js';
import { problemOf, type Problem } from '../instance/problem.js';
import type { Family } from './family.js';
import { formatFamily, toFamily } from './notation.js';

/** The tightest family that holds an instance. Constraints that rule out nothing are left out. */
export function inferFamily(instance: Instance): Family {
  return familyOf(problemOf(instance), Infinity);
}

/** `comparisons` caps the search for containment among sets of several intervals. */
export function familyOf(problem: Problem, comparisons: number): Family {
  const { coverSets, targetSets, variables } = problem;
  const mergedTargets =
    targetSets.most === 1 ? targetSets : packSets(problem.targets, 'targets', true);
  const once = variables !== 'continuous' && allAreOne(problem.demands);
  return {
    covers: {
      intervals: coverSets.most,
      cost: !allAreOne(problem.costs),
      type: problem.measures !== undefined,
      noContainment: isFreeOfContainment(coverSets, comparisons),
    },
    targets: {
      intervals: targetSets.most,
      noContainment: isFreeOfContainment(mergedTargets, comparisons),
      demand: once ? 'none' : variables,
      separable: problem.separable,
      size: problem.sizes !== undefined,
    },
  };
}

function allAreOne(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (values[index] !== 1) return false;
  return true;
}

/** Whether an instance's covers and targets are of a family's kinds, and meet its constraints. */
export function belongsTo(instance: Instance, family: Family | string): boolean {
  const { covers, targets } = toFamily(family);
  const own = inferFamily(instance);
  const implies = (a: boolean, b: boolean): boolean => !a || b;
  const demandsFit =
    own.targets.demand === targets.demand ||
    (own.targets.demand === 'none' && targets.demand !== 'continuous');
  return (
    own.covers.intervals <= covers.intervals &&
    own.targets.intervals <= targets.intervals &&
    implies(own.covers.cost, covers.cost) &&
    implies(own.covers.type, covers.type) &&
    implies(own.targets.size, targets.size) &&
    implies(covers.noContainment, own.covers.noContainment) &&
    implies(targets.noContainment, own.targets.noContainment) &&
    implies(own.targets.intervals > 1, own.targets.separable === targets.separable) &&
    demandsFit
  );
}

/** Whether two families have the same constraints, and the first allows no more intervals. */
export function isSubfamily(family: Family | string, of: Family | string): boolean {
  const inner = toFamily(family);
  const outer = toFamily(of);
  const widened: Family = {
    covers: {
      ...inner.covers,
      intervals: Math.max(inner.covers.intervals, outer.covers.intervals),
    },
    targets: {
      ...inner.targets,
      intervals: Math.max(inner.targets.intervals, outer.targets.intervals),
    },
  };
  return formatFamily(widened) === formatFamily(outer);
}
