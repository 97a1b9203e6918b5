/*
 * A family is polynomial when a method solves all its instances in polynomial time, and NP-hard
 * when it holds every instance that one of the reductions makes. Most constraints only add
 * instances, so they keep hardness. "No containment" takes instances away, so it keeps hardness
 * only where the reduction's own instances have none. docs/complexity.md has the proofs.
 */
import type { Instance } from '../instance/instance.js';
import { problemOf } from '../instance/problem.js';
import { hasOrderedSide, type Family } from './family.js';
import { familyOf } from './membership.js';
import type { Method } from './method.js';
import { formatFamily, toFamily } from './notation.js';
import { droppableSide, meets, preconditionsOf, plainIntervals } from './scope.js';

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

/**
 * The complexity of a family, or of an instance's tightest family, and the method that suits it.
 *
 * @param subject A family, its text, or an instance.
 * @throws MicntpError `syntax` for a family's text that cannot be read, and `invalid-input` for a
 * malformed family or instance.
 * @example
 * classify('(1-I; cost | 1-I)').method; // 'shortest-path'
 */
export function classify(subject: Family | string | Instance): Classification {
  const family = isFamily(subject)
    ? toFamily(subject)
    : familyOf(problemOf(subject), QUICK_COMPARISONS);
  // Of one interval, "any" is "all".
  const { intervals, separable } = family.targets;
  const plain = {
    ...family,
    targets: { ...family.targets, separable: separable && intervals > 1 },
  };
  const verdict = polynomial(plain) ?? hard(plain) ?? unknown(plain);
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
  if (targets.minimizePenalty && !covers.limits) {
    return by(
      'portfolio',
      'Covers are free and no limit holds them back, so taking all is optimal.',
    );
  }
  const fits = (method: Method): boolean => meets(family, preconditionsOf[method]);
  const start =
    targets.intervals === 1 ? 'With single intervals' : 'With each target replaced by its hull';
  if (fits('greedy')) {
    return by(
      'greedy',
      `${start} and unit costs, a sweep that always takes the cover reaching furthest is optimal, in O(n log n).`,
    );
  }
  if (fits('shortest-path')) {
    return by(
      'shortest-path',
      covers.period
        ? 'On a circle some chosen cover contains a given target, and for each such cover the rest is a shortest path on a line.'
        : `${start} and contained targets dropped, each cover holds a run of targets, so the optimum is a shortest path, in O(n log n).`,
    );
  }
  if (fits('consecutive-ones-lp')) return by('consecutive-ones-lp', whyWhole(family, start));
  if (!fits('dynamic-program')) return undefined;
  return by(
    'dynamic-program',
    covers.noContainment
      ? 'With no containment among covers, the shortest chosen cover splits the problem in two, so a dynamic program solves it in O(n³).'
      : 'With no containment among targets, those that the chosen covers serve form blocks that never cross, so a dynamic program solves it in O(n³).',
  );
}

function whyWhole(family: Family, start: string): string {
  const isOrdered = hasOrderedSide(family) || droppableSide(family) !== undefined;
  if (family.covers.period) {
    return `On a circle with ${isOrdered ? 'no containment among covers' : 'unit costs'}, the linear program has a whole optimum once the total amount is fixed, and two totals need trying.`;
  }
  if (isOrdered) {
    return `${start} and no containment on one side, the matrix has consecutive ones, so the linear program has a whole optimum.`;
  }
  return family.targets.demand === 'none'
    ? `${start} and demands of 1, the matrix is totally balanced, so the linear program has a whole optimum.`
    : `${start} and unit costs, fractions can move to covers without containment, so the linear program has a whole optimum.`;
}

function hard({ covers, targets }: Family): Verdict | undefined {
  const because = (reason: string): Verdict => ({
    complexity: 'NP-hard',
    method: 'portfolio',
    reason,
  });
  if (covers.limits) {
    return because(
      'Satisfiability reduces to it: a clause is a target, each of its literals is a cover, and a limit keeps two opposite literals apart.',
    );
  }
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
  if (targets.separable) {
    return because(
      'Vertex cover reduces to it: a vertex is a point cover, and an edge is a separable target of two points.',
    );
  }
  if (covers.intervals === 2) {
    return because(
      'Vertex cover of a cubic graph reduces to it: an edge is a point, and a vertex is a chain of five covers of at most two intervals.',
    );
  }
  if (covers.type) {
    return because(
      'Set cover reduces to it: every cover and target gets a type of its own, and the types say which set has which element.',
    );
  }
  if (targets.size && !covers.noContainment && !targets.noContainment) {
    return because(
      'Vertex cover of a planar graph reduces to it: in a Schnyder drawing a vertex is a cover, and an edge is a target with a size limit.',
    );
  }
  return undefined;
}

function unknown(family: Family): Verdict {
  const { covers, targets } = family;
  const open = (method: Method, obstacle: string): Verdict => ({
    complexity: 'unknown',
    method,
    reason: `${obstacle}, and no hardness is proved.`,
  });
  if (targets.size)
    return open('portfolio', 'Size breaks the order that the interval methods need');
  if (covers.period) {
    return open(
      'portfolio',
      meets(family, plainIntervals)
        ? 'On a circle with containment among covers the linear program can be fractional'
        : 'On a circle a target of several intervals has no one hull',
    );
  }
  return open(
    'mip',
    'With costs, demands and containment on both sides the linear program can be fractional',
  );
}
