import { MicntpError } from '../error.js';
import type { Method } from './classify.js';
import { hasOrderedSide, type Family } from './family.js';
import { formatFamily } from './notation.js';

/** What a method or a reduction needs: each is a reason for which it would refuse a family. */
export const needs = {
  singleCovers: ({ covers }) => covers.intervals > 1 && 'a cover has several intervals',
  unitCosts: ({ covers }) => covers.cost && 'a cover has a cost other than 1',
  noType: ({ covers }) => covers.type && 'types restrict the covers',
  noSize: ({ targets }) => targets.size && 'a target has a size limit',
  noSeparability: ({ targets }) =>
    targets.separable && 'targets of several intervals are separable',
  noDemand: ({ targets }) => targets.demand !== 'none' && 'the targets have demands',
  reusableCovers: ({ targets }) =>
    targets.demand === 'binary' && 'binary variables with demands may need the contained covers',
  whole: ({ targets }) => targets.demand === 'continuous' && 'the variables are continuous',
  continuous: ({ targets }) =>
    targets.demand !== 'continuous' && 'the variables are not continuous',
  order: (family) =>
    !hasOrderedSide(family) &&
    family.targets.demand !== 'none' &&
    (family.covers.cost || family.targets.demand === 'binary') &&
    'both sides have containment that the demands keep from being dropped',
} satisfies Record<string, Need>;

export type Need = (family: Family) => string | false;

const line = [needs.whole, needs.singleCovers, needs.noType, needs.noSize, needs.noSeparability];

export const needsOf: Record<Method, readonly Need[]> = {
  greedy: [...line, needs.unitCosts],
  'shortest-path': [...line, needs.noDemand],
  'consecutive-ones-lp': [...line, needs.order],
  lp: [needs.continuous],
  mip: [needs.whole],
  portfolio: [needs.whole],
};

export function checkScope(name: string, family: Family, required: readonly Need[]): void {
  const reason = required.map((need) => need(family)).find((found) => found !== false);
  if (reason === undefined) return;
  throw new MicntpError(
    'outside-family',
    `${name} is not valid for ${formatFamily(family)}: ${reason}`,
  );
}
