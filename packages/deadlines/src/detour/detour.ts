// A timetable repeats, and reservations do not. While they change nearby, its looks are written out
// and mended to go around them, by large neighbourhood search: the looks that clash are dropped, and
// each goal is given what it then lacks. Where a gap is still too long, the looks near it are taken
// out too, and the goals choose again in another order.
import { lowerBound } from '@tuneplan/model/internal';
import { groupBy, largest, sum } from '../collections.js';
import type { Hold } from '../context.js';
import type { Problem } from '../problem.js';
import type { StepBudget } from '../step-budget.js';
import { DETOUR } from '../tuning.js';
import { Agenda } from './agenda.js';
import { Inserter, roundOf, type Miss } from './insertion.js';

export interface Detour {
  /** Those that start before the horizon. */
  readonly looks: readonly Hold[];
  /** `isForced` says that the reservations leave no room, whatever other goals do. */
  readonly misses: readonly (Miss & { readonly isForced: boolean })[];
}

interface Draft extends Detour {
  /** For each priority, the highest first, how many goals miss although they need not; then the slots late. */
  readonly cost: readonly number[];
  readonly isMended: boolean;
}

export interface DetourInput {
  /** The looks to begin with, and perhaps others to try if those lead to a needless miss. */
  readonly looks: readonly Hold[];
  readonly otherLooks?: (budget: StepBudget) => readonly Hold[] | undefined;
  /** The slot before which looks are needed, and how far from a miss they are worth moving. */
  readonly horizon: number;
  readonly reach?: number;
}

/** The first mending is done in full whatever the budget, which limits the search for a better one. */
export function findDetour(
  problem: Problem,
  goals: readonly number[],
  { looks, otherLooks, horizon, reach = horizon }: DetourInput,
  budget: StepBudget,
): Detour {
  const { context, pool, reserved, random } = problem;
  const held = pool.receivers.flatMap(({ type, window }) =>
    window && problem.types.includes(type) ? [window] : [],
  );
  const inUse = new Set([...[...reserved, ...looks].map(({ window }) => window), ...held]);
  const inserter = new Inserter(problem, horizon, roundOf(context, goals, horizon), [...inUse]);
  const priorityOf = (goal: number): number => context.goals[goal].priority;
  const priorities = [...new Set(goals.map(priorityOf))].sort((a, b) => b - a);

  const alone = new Map<number, Miss[]>();
  const isForced = ({ goal, after, hit }: Miss): boolean => {
    if (!alone.has(goal))
      alone.set(goal, inserter.complete(new Agenda(context, pool, reserved, [], budget), goal));
    return (alone.get(goal) as Miss[]).some((miss) => miss.after < hit && after < miss.hit);
  };

  const draftOf = (given: readonly Hold[], order: readonly number[]): Draft => {
    const agenda = new Agenda(context, pool, reserved, given, budget);
    const fitting = agenda.looks.length;
    const misses = order
      .flatMap((goal) => inserter.complete(agenda, goal))
      .map((miss) => ({ ...miss, isForced: isForced(miss) }));
    const needless = new Set(misses.flatMap(({ goal, isForced }) => (isForced ? [] : [goal])));
    const counts = groupBy(needless, priorityOf);
    const late = misses.map(({ after, due, hit }) => Math.min(hit, due + 2 ** 40) - after);
    const booked = agenda.looks.filter(({ from }) => from < horizon);
    return {
      looks: booked,
      misses,
      cost: [...priorities.map((priority) => counts.get(priority)?.length ?? 0), sum(late)],
      isMended: booked.length > fitting,
    };
  };

  const load = (goal: number): number => context.leastLead(goal) / context.periods[goal];
  const byPriority = goals.toSorted((a, b) => priorityOf(b) - priorityOf(a) || load(b) - load(a));
  let best = draftOf(looks, byPriority);
  const isFlawed = (): boolean => best.misses.some((miss) => !miss.isForced);
  const offer = (draft: Draft): void => {
    const difference = draft.cost.map((cost, at) => cost - best.cost[at]).find(Boolean) ?? 0;
    if (difference < 0) best = draft;
  };
  // A forced gap can still be made shorter, which is tried once, when its looks are new.
  let tries = best.isMended && best.misses.length > 0 ? DETOUR.radii : 0;
  for (
    let round = 0;
    !budget.isSpent && round < (isFlawed() ? DETOUR.mostRounds : tries);
    round++
  ) {
    const flaws = isFlawed() ? best.misses.filter((miss) => !miss.isForced) : best.misses;
    const ends = flaws.flatMap(({ after, due, hit }) => [after, due, hit]).sort((a, b) => a - b);
    const [step, turn] = [round % DETOUR.radii, Math.floor(round / DETOUR.radii)];
    const near = 2 * largest(flaws.map(({ goal }) => context.leastLead(goal)));
    const radius = near * (reach / near) ** (step / (DETOUR.radii - 1));
    const kept = best.looks.filter(
      ({ from, to }) =>
        (from === 0 && round < DETOUR.mostRounds / 2) ||
        !(ends[lowerBound(ends, from - radius)] <= to + radius),
    );
    // Those that lost out choose first. Later rounds vary the rest, and then the priorities too.
    const losers = new Set(flaws.map(({ goal }) => goal));
    const keys = new Map(
      goals.map((goal) => [
        goal,
        (losers.has(goal) ? 1 : 0) + (turn > 0 ? 1.5 * random.fraction() : load(goal)),
      ]),
    );
    const order = goals.toSorted(
      (a, b) =>
        (turn % 2 === 0 ? priorityOf(b) - priorityOf(a) : 0) ||
        (keys.get(b) as number) - (keys.get(a) as number),
    );
    offer(draftOf(kept, order));
    if (round === 2 * DETOUR.radii && isFlawed()) {
      const others = otherLooks?.(budget.part(1 / 2));
      if (others) offer(draftOf(others, byPriority));
    }
    tries = Math.max(tries, DETOUR.radii);
  }
  return best;
}
