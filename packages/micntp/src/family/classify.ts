/*
 * A family is polynomial when a method solves all its instances in polynomial time, and NP-hard
 * when it holds every instance that one of three reductions makes. Cost, type, size and whole
 * demands only add instances, so they keep hardness. "No containment" takes instances away, so it
 * keeps hardness only where the reduction's own instances have none.
 */
import type { Instance } from '../instance/instance.js';
import { problemOf } from '../instance/problem.js';
import { hasOrderedSide, isOnLine, type Family } from './family.js';
import { familyOf } from './membership.js';
import { formatFamily, toFamily } from './notation.js';

export const METHODS = Object.freeze([
  'greedy',
  'shortest-path',
  'consecutive-ones-lp',
  'lp',
  'mip',
  'portfolio',
] as const);

export type Method = (typeof METHODS)[number];

export interface Classification {
  family: string;
  /** `unknown` means that this package has no proof either way. */
  complexity: 'polynomial' | 'NP-hard' | 'unknown';
  method: Method;
  reason: string;
}

type Verdict = Omit<Classification, 'family'>;

/** About a tenth of a second. Past it the family is named without "no containment". */
export const QUICK_COMPARISONS = 10_000_000;

/** The complexity of a family, or of an instance's tightest family, and the method that suits it. */
export function classify(subject: Family | string | Instance): Classification {
  const family = isFamily(subject)
    ? toFamily(subject)
    : familyOf(problemOf(subject), QUICK_COMPARISONS);
  const verdict = polynomial(family) ?? hard(family) ?? unknown(family);
  return { family: formatFamily(family), ...verdict };
}

function isFamily(subject: Family | string | Instance): subject is Family | string {
  return typeof subject === 'string' || typeof (subject as Family)?.covers?.intervals === 'number';
}

function polynomial(family: Family): Verdict | undefined {
  const { covers, targets } = family;
  const by = (method: Method, reason: string): Verdict => ({
    complexity: 'polynomial',
    method,
    reason,
  });
  if (targets.demand === 'continuous') {
    return by('lp', 'With continuous variables the problem is a linear program.');
  }
  if (!isOnLine(family)) return undefined;
  const start =
    targets.intervals === 1 ? 'With single intervals' : 'With each target replaced by its hull';
  if (!covers.cost) {
    return by(
      'greedy',
      `${start} and unit costs, a sweep that always takes the cover reaching furthest is optimal, in O(n log n).`,
    );
  }
  if (targets.demand === 'none') {
    return by(
      'shortest-path',
      `${start} and contained targets dropped, each cover holds a run of targets, so the optimum is a shortest path, in O(n log n).`,
    );
  }
  if (!hasOrderedSide(family)) return undefined;
  return by(
    'consecutive-ones-lp',
    `${start} and no containment on one side, the matrix has consecutive ones, so the linear program has a whole optimum.`,
  );
}

function hard({ covers, targets }: Family): Verdict | undefined {
  const because = (reason: string): Verdict => ({
    complexity: 'NP-hard',
    method: 'portfolio',
    reason,
  });
  if (covers.intervals >= 2 && covers.cost && !covers.noContainment) {
    return because(
      'Covering periods with priced shifts of two blocks reduces to it: a period is a point, and a shift is a cover of two intervals.',
    );
  }
  if (covers.intervals >= 3) {
    return because(
      'Set cover with sets of three reduces to it: an element is a point, and a set is a cover of three points.',
    );
  }
  if (targets.separable && targets.intervals >= 2) {
    return because(
      'Vertex cover reduces to it: a vertex is a point cover, and an edge is a separable target of two points.',
    );
  }
  return undefined;
}

function unknown(family: Family): Verdict {
  const complexity = 'unknown';
  if (isOnLine(family)) {
    const reason =
      'With costs, demands and containment on both sides the linear program can be fractional, and no hardness is proved.';
    return { complexity, method: 'mip', reason };
  }
  const reason =
    family.covers.intervals === 1
      ? 'Size and type break the order that the interval methods need, and no hardness is proved.'
      : 'The interval methods need covers of one interval, and for two, hardness is proved only with costs and with containment among covers.';
  return { complexity, method: 'portfolio', reason };
}
