// What would let deadlines be kept. A remedy is named only after it has been tried: its verdict is
// `kept`, and a live planner gives nothing up.
import { durationMs, formatDuration, LIMITS, type Scenario } from '@tuneplan/model';
import { smallest, sum } from '../collections.js';
import type { Density } from '../density.js';
import { idsOf, listed } from '../reasons.js';
import { StepBudget } from '../step-budget.js';
import { BUDGET, VERDICT } from '../tuning.js';
import { findOutages } from './outage.js';
import { checkedSlots, isKeptLive, partsOf, type Part } from './trial.js';
import { findWitness, shortened } from './witness.js';

/** The goals and receiver types that are the bottleneck, and how many times longer their periods must be. */
type Bottleneck = Density & { readonly stretch?: number };

export function findRemedies(
  scenario: Scenario,
  { problem: { context, types }, group: { deadlines: goals } }: Part,
  density: Bottleneck,
  seed: number,
): string[] {
  const { system } = context;
  const isKeptWith = (change: Partial<Scenario>): boolean => {
    const changed = { ...scenario, ...change };
    const part = partsOf(changed, seed).find(({ group }) => group.types.includes(types[0])) as Part;
    const { problem, group } = part;
    if (findOutages(problem.context, group.deadlines, changed.users).length > 0) return false;
    const budget = new StepBudget(BUDGET.remedy + BUDGET.perGoal * goals.length);
    const witness = findWitness(problem, group, budget);
    if (typeof witness !== 'object') return false;
    const live = { ...changed, users: shortened(part.users, witness) };
    const ids = new Set(idsOf(problem.context, group.deadlines));
    return (
      isKeptLive(live, ids, seed, witness.isUndisturbed) && checkedSlots(changed, part, witness) > 0
    );
  };

  const withMoreReceivers = (): string | undefined => {
    const short = density.types.filter((type) => types.includes(type));
    const have = sum(short.map((type) => smallest(system.receiverTypes[type].perNode)));
    const least = Math.max(1, Math.ceil((density.share - 1) * have - 1e-9));
    for (const more of [least, least + 1, 2 * least + 1]) {
      for (const type of short) {
        const receiverTypes = system.receiverTypes.map((each, at) =>
          at === type ? { ...each, perNode: each.perNode.map((count) => count + more) } : each,
        );
        if (
          sum(receiverTypes.flatMap(({ perNode }) => perNode)) > LIMITS.receivers ||
          !isKeptWith({ system: { ...system, receiverTypes } })
        )
          continue;
        const what = more === 1 ? 'one more receiver' : `${more} more receivers`;
        return `${what} of type ${listed([receiverTypes[type].id])}${system.nodes > 1 ? ' on each node' : ''}`;
      }
    }
    return undefined;
  };

  const withLongerDeadlines = (): string | undefined => {
    const [bottleneckIds, all] = [idsOf(context, density.goals), idsOf(context, goals)];
    const factors = VERDICT.stretches.map(
      (step) => Math.max(1, density.stretch ?? density.share) * step,
    );
    for (const wanted of factors.filter((factor) => factor > 1)) {
      for (const ids of bottleneckIds.length < all.length ? [bottleneckIds, all] : [all]) {
        const chosen = new Set(ids);
        const periods = new Set(
          context.goals.flatMap(({ id, period }) => (chosen.has(id) ? [period ?? 0] : [])),
        );
        const [period] = periods;
        // Round figures: a time of two digits if they all have one deadline, and else a percentage.
        const percent = roundUp(100 * (wanted - 1));
        const stretched = (every: string): number =>
          periods.size === 1
            ? Math.ceil(roundUp(period * wanted * system.slotMs) / system.slotMs - 1e-9) *
              system.slotMs
            : (durationMs(every) * (100 + percent)) / 100;
        const longer = <Request extends { id: string; every?: string }>(
          request: Request,
        ): Request =>
          chosen.has(request.id) && request.every !== undefined
            ? {
                ...request,
                every: formatDuration(
                  Math.min(stretched(request.every), LIMITS.periodSlots * system.slotMs),
                ),
              }
            : request;
        if (
          !isKeptWith({
            tracks: scenario.tracks.map(longer),
            surveys: scenario.surveys.map(longer),
          })
        )
          continue;
        const [now, then] = [period * system.slotMs, stretched('0 s')].map(formatDuration);
        const whose = ids === all && bottleneckIds.length < all.length ? ` for ${listed(ids)}` : '';
        return (
          (periods.size === 1 ? `${then} in place of ${now}` : `deadlines ${percent}% longer`) +
          whose
        );
      }
    }
    return undefined;
  };
  return [withMoreReceivers(), withLongerDeadlines()].filter((remedy) => remedy !== undefined);
}

/** To two significant digits, and to a whole number at least. */
function roundUp(value: number): number {
  const unit = Math.max(1, 10 ** (Math.floor(Math.log10(value)) - 1));
  return Math.ceil(value / unit - 1e-9) * unit;
}
