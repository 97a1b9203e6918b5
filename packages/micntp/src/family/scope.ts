import { MicntpError } from '../error.js';
import { hasOrderedSide, type Family } from './family.js';
import type { Method } from './method.js';
import { formatFamily } from './notation.js';

/** What a method or a reduction needs: each is a reason for which it would refuse a family. */
export const preconditions = {
  singleCovers: ({ covers }) => covers.intervals > 1 && 'a cover has several intervals',
  unitCosts: ({ covers }) => covers.cost && 'a cover has a cost other than 1',
  noType: ({ covers }) => covers.type && 'types restrict the covers',
  noBounds: ({ covers }) => (covers.min || covers.max) && 'a cover has a min or a max',
  noLimits: ({ covers }) => covers.limits && 'there are limits',
  noPeriod: ({ covers }) => covers.period && 'the intervals lie on a circle',
  hulls: ({ covers, targets }) =>
    covers.period && targets.intervals > 1 && 'on a circle, several intervals have no one hull',
  noSize: ({ targets }) => targets.size && 'a target has a size limit',
  noSeparability: ({ targets }) =>
    targets.separable && 'targets of several intervals are separable',
  noDemand: ({ targets }) => targets.demand !== 'none' && 'the targets have demands',
  noPenalty: ({ targets }) => targets.penalty && 'a target has a penalty',
  pricedCovers: ({ targets }) => targets.minimizePenalty && 'only penalties are minimised',
  reusableCovers: ({ targets }) =>
    targets.demand === 'binary' && 'binary variables with demands may need the contained covers',
  whole: ({ targets }) => targets.demand === 'continuous' && 'the variables are continuous',
  continuous: ({ targets }) =>
    targets.demand !== 'continuous' && 'the variables are not continuous',
  wholeOptimum: (family): Refusal =>
    family.covers.cost &&
    !hasOrderedSide(family) &&
    (family.covers.period
      ? 'on a circle, the covers have containment that cannot be dropped'
      : family.targets.demand !== 'none' &&
        'both sides have containment that the demands keep from being dropped'),
  orderedLengths: (family): Refusal =>
    family.targets.size &&
    (!hasOrderedSide(family) || family.covers.period) &&
    'size limits need covers without containment, on a line, or else targets of one interval without it',
} satisfies Record<string, Precondition>;

type Refusal = string | false | undefined;
export type Precondition = (family: Family) => Refusal;

/** What lets a cover stand in for those inside it. */
export const interchangeableCovers: readonly Precondition[] = [
  preconditions.unitCosts,
  preconditions.reusableCovers,
  preconditions.noSize,
  preconditions.noType,
  preconditions.noBounds,
  preconditions.noLimits,
];

/**
 * With plain single intervals, the side that an order can be made on by dropping what it contains.
 */
export function droppableSide(family: Family): 'covers' | 'targets' | undefined {
  if (meets(family, [preconditions.noDemand, preconditions.noPenalty, preconditions.noPeriod]))
    return 'targets';
  return meets(family, interchangeableCovers) ? 'covers' : undefined;
}

const intervals = [
  preconditions.whole,
  preconditions.singleCovers,
  preconditions.noType,
  preconditions.noSeparability,
  preconditions.hulls,
  preconditions.noLimits,
  preconditions.pricedCovers,
];

/** Containment is that of one interval in another, once targets are their hulls. */
export const plainIntervals: readonly Precondition[] = [...intervals, preconditions.noSize];

export const preconditionsOf: Record<Method, readonly Precondition[]> = {
  greedy: [
    ...plainIntervals,
    preconditions.unitCosts,
    preconditions.noPenalty,
    preconditions.noPeriod,
  ],
  'shortest-path': [...plainIntervals, preconditions.noDemand, preconditions.noPenalty],
  'consecutive-ones-lp': [...plainIntervals, preconditions.wholeOptimum],
  lp: [preconditions.continuous],
  mip: [preconditions.whole],
  portfolio: [preconditions.whole],
  'dynamic-program': [
    ...intervals,
    preconditions.noDemand,
    preconditions.noPenalty,
    preconditions.orderedLengths,
  ],
};

export function meets(family: Family, required: readonly Precondition[]): boolean {
  return required.every((precondition) => !precondition(family));
}

export function checkScope(name: string, family: Family, required: readonly Precondition[]): void {
  const reason = required.map((precondition) => precondition(family)).find(Boolean);
  if (reason === undefined) return;
  throw new MicntpError(
    'outside-family',
    `${name} is not valid for ${formatFamily(family)}: ${reason}`,
  );
}
