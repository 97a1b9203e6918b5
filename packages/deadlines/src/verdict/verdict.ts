import type { LinearSolver } from '@tuneplan/micntp';
import { formatDuration, type Scenario } from '@tuneplan/model';
import { hasAppointments, tuningsFor } from '@tuneplan/model/internal';
import { largest, smallest } from '../collections.js';
import type { PlanningContext } from '../context.js';
import { isOverloaded } from '../density.js';
import { describeNeed, idsOf, listed, userRequests } from '../reasons.js';
import { StepBudget } from '../step-budget.js';
import { BUDGET } from '../tuning.js';
import { bestDensity } from './density-program.js';
import { findOutages, type Outage } from './outage.js';
import { findRemedies } from './remedies.js';
import { checkedSlots, partsOf } from './trial.js';
import { findWitness } from './witness.js';

export interface DeadlineVerdict {
  /** `kept` rests on a repeating schedule that has been checked, and `impossible` on a proof. */
  readonly verdict: 'kept' | 'impossible' | 'unknown';
  /** The deadlines need at least this share of the time of the receivers that can serve them. */
  readonly density: number;
  /** For people, with what would help. */
  readonly reason: string;
}

/**
 * Says whether every deadline of a scenario can be kept for ever. Unservable requests are left out.
 *
 * @param solver From `loadLinearSolver` of `@tuneplan/micntp`.
 * @param scenario A resolved scenario.
 * @param seed Fixes the search, and so the verdict.
 * @throws TuneplanError if the seed is not a whole number.
 * @example
 * const { verdict, reason } = deadlineVerdict(await loadLinearSolver(), resolveScenario(input), 1);
 */
export function deadlineVerdict(
  solver: LinearSolver,
  scenario: Scenario,
  seed: number,
): DeadlineVerdict {
  const parts = partsOf(scenario, seed);
  if (parts.length === 0)
    return { verdict: 'kept', density: 0, reason: 'no servable request has a deadline' };
  const { context } = parts[0].problem;
  const failures: { isProved: boolean; reason: string }[] = [];
  let checkedUpTo = Infinity;
  const densities = parts.map((part) => {
    const { problem, group, users } = part;
    const { deadlines, isShared } = group;
    const density = bestDensity(solver, context, deadlines);
    const outages = isOverloaded(density) ? [] : findOutages(context, deadlines, scenario.users);
    const isRuledOut = isOverloaded(density) || outages.length > 0;
    const budget = new StepBudget(
      BUDGET.offline / parts.length + BUDGET.perGoal * deadlines.length,
    );
    const witness = isRuledOut ? undefined : findWitness(problem, group, budget);
    const checked = typeof witness === 'object' ? checkedSlots(scenario, part, witness) : 0;
    if (checked > 0) {
      checkedUpTo = Math.min(checkedUpTo, checked);
      return density;
    }
    // A search proves nothing about a user request that it had to put on one of several types.
    const isExhausted =
      witness === 'exhausted' &&
      !isShared &&
      users.every(({ bands }) => tuningsFor(scenario.system, bands).length === 1);
    const all =
      listed(idsOf(context, deadlines)) + (users.length > 0 ? ' beside the user requests' : '');
    const need = describeNeed(context, density, deadlines);
    const cause = isOverloaded(density)
      ? describeNeed(context, density)
      : outages.length > 0
        ? describeOutages(context, outages)
        : isExhausted
          ? `exhaustive search shows that no schedule keeps ${all}, although ${need}`
          : `no schedule for ${all} was found, and none is ruled out: ${need}`;
    const bottleneck =
      outages.length === 0
        ? density
        : {
            share: 0,
            goals: outages.map(({ goal }) => goal),
            types: context.typesOf(outages[0].goal),
            stretch: largest(
              outages.map(({ goal, from, to }) => (to - from + 1) / context.periods[goal]),
            ),
          };
    const remedies = findRemedies(scenario, part, bottleneck, seed);
    const advice =
      remedies.length > 1
        ? `; ${remedies.join(', or ')}, would do`
        : remedies.map((only) => `; ${only} would do`).join();
    failures.push({ isProved: isRuledOut || isExhausted, reason: cause + advice });
    return density;
  });
  const densest = densities.reduce((a, b) => (b.share > a.share ? b : a));
  const density = Number(densest.share.toPrecision(12));
  if (failures.length > 0) {
    const verdict = failures.some(({ isProved }) => isProved) ? 'impossible' : 'unknown';
    return { verdict, density, reason: failures.map(({ reason }) => reason).join('. Also, ') };
  }
  const passed =
    checkedUpTo === Infinity
      ? 'the checker'
      : `its audit, and the checker for its first ${checkedUpTo} slots`;
  const reason = `a repeating schedule has passed ${passed}, and ${describeNeed(context, densest)}`;
  const aside = hasAppointments(scenario)
    ? '; appointments may suspend them, as an agenda shows'
    : '';
  return { verdict: 'kept', density, reason: reason + aside };
}

function describeOutages(context: PlanningContext, outages: readonly Outage[]): string {
  const [{ users, from }] = outages;
  const together = outages.filter((outage) => outage.from === from);
  const alike = together.map(({ goal }) => goal);
  const shortest = smallest(together.map(({ to }) => to));
  const length = formatDuration((shortest - from) * context.system.slotMs);
  return (
    `${userRequests(users)} ${users.length === 1 ? 'leaves' : 'leave'} no room for a look at ` +
    `${listed(idsOf(context, alike))} for ${length} from slot ${from}`
  );
}
