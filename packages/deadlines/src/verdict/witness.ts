// Looks for a witness that a group's deadlines can be kept for ever: looks for a stretch of time that
// ends in a timetable's frames, and has all the user requests in it.
import type { UserRequest } from '@tuneplan/model';
import { partitionPoint } from '@tuneplan/model/internal';
import type { Schedule } from '../audit.js';
import { groupBy, largest, sum } from '../collections.js';
import type { Hold, PlanningContext } from '../context.js';
import { findDetour } from '../detour/detour.js';
import { findTimetable, searchTimetable } from '../find.js';
import { horizonOf } from '../group-plan.js';
import type { Group } from '../groups.js';
import { everyLook, throughout } from '../offline.js';
import type { Problem } from '../problem.js';
import type { StepBudget } from '../step-budget.js';
import { longestLook } from '../timetable.js';
import { SEARCH, VERDICT } from '../tuning.js';

export interface Witness {
  /** The looks and the user requests of the first `slots` slots. Frames repeat from there on. */
  readonly holds: readonly Hold[];
  readonly slots: number;
  readonly frameLength: number;
  /** Where a slot of the scenario is in the witness, which leaves out frames that only repeat. */
  readonly shorten: (slot: number) => number;
  /** Whether the timetable has receivers that no user request ever takes. */
  readonly isUndisturbed: boolean;
}

/** `exhausted` means that there is none, if the user requests are on the receivers given. */
export function findWitness(
  problem: Problem,
  group: Group,
  budget: StepBudget,
): Witness | 'exhausted' | undefined {
  const { context, reserved } = problem;
  const goals = group.deadlines;
  const isBrief = reserved.every(({ to }) => to <= SEARCH.longest);
  const apart = { ...problem, reserved: placeholders(context, reserved) };
  const first = findTimetable(apart, goals, {}, budget.part(reserved.length > 0 ? 1 / 4 : 1));
  if (first.kind === 'found') return playedThrough(problem, first.schedule, 0);

  if (reserved.length > 0) {
    const detour = aroundRequests(problem, group, budget.part(1 / 2));
    if (detour) return detour;
  }
  // A first hit that comes early can bring the next forward. So far that was allowed for, but a proof
  // has to give every goal all the time that the rules do.
  const due = context.periods.map((_, goal) => context.firstDue(goal));
  if (reserved.length === 0 && goals.every((goal) => due[goal] === problem.due[goal]))
    return first.kind === 'exhausted' ? first.kind : undefined;
  // Where the requests are too far off to be searched, it may be that none of them is to blame.
  const exact = { ...problem, due, reserved: isBrief ? reserved : [] };
  const last = searchTimetable(exact, goals, budget);
  if (last.kind !== 'found') return last.kind === 'exhausted' && isBrief ? last.kind : undefined;
  const end = largest(
    reserved.map(({ to }) => to),
    0,
  );
  return isBrief ? playedThrough(problem, last.schedule, end) : undefined;
}

export function shortened(users: readonly UserRequest[], { shorten }: Witness): UserRequest[] {
  return users.map((user) => ({
    ...user,
    slots: [shorten(user.slots[0]), shorten(user.slots[1] + 1) - 1],
  }));
}

/** As many receivers of each bank as the holds ever take at once, taken for ever and for nothing. */
function placeholders(context: PlanningContext, holds: readonly Hold[]): Hold[] {
  const banks = groupBy(holds, ({ window, node }) => context.bank(window.type, node));
  return [...banks.values()].flatMap((own) => {
    const steps = own.flatMap(({ from, to }) => [
      [from, 1],
      [to, -1],
    ]);
    let [count, most] = [0, 0];
    for (const [, step] of steps.sort((a, b) => a[0] - b[0] || a[1] - b[1]))
      most = Math.max(most, (count += step));
    return own
      .slice(0, most)
      .map((hold) => throughout({ ...hold, window: { ...hold.window, sees: [] } }));
  });
}

/** The stretch from which on nothing but three frames are to be seen. */
function playedThrough({ context, reserved }: Problem, schedule: Schedule, end: number): Witness {
  const { prefixLength, frameLength } = schedule.timetable;
  const longestLead = largest(context.leads.map((leads) => largest(leads)));
  const slots = Math.max(prefixLength, end) + longestLead + 3 * frameLength;
  const holds = [...reserved, ...everyLook(context, schedule, slots)];
  return { holds, slots, frameLength, shorten: (slot) => slot, isUndisturbed: end === 0 };
}

/**
 * A timetable, mended around each request. Between requests that are far apart it is played as it
 * is, and so two frames there stand for any number.
 */
function aroundRequests(problem: Problem, group: Group, budget: StepBudget): Witness | undefined {
  const { context, reserved } = problem;
  const goals = group.deadlines;
  const hitsPerSlot = sum(goals.map((goal) => 1 / context.periods[goal]));
  // A request that is too long to be mended around has to fit beside the timetable.
  const isLong = ({ from, to }: Hold): boolean => (to - from) * hitsPerSlot > VERDICT.mostHits / 4;
  const lasting = reserved.filter(isLong).map(throughout);
  const fits = lasting.every(({ window: { type }, node }) => {
    const here = lasting.filter((hold) => hold.window.type === type && hold.node === node);
    return (
      new Set(here.map(({ window }) => window)).size <=
      context.system.receiverTypes[type].perNode[node]
    );
  });
  const found =
    fits &&
    findTimetable(
      { ...problem, reserved: lasting, style: 'sparse' },
      goals,
      {},
      budget.part(1 / 2),
    );
  if (!found || found.kind !== 'found') return undefined;

  const { timetable } = found.schedule;
  const { prefixLength, frameLength } = timetable;
  const reach = horizonOf(context, group, 0);
  const longest = Math.max(
    longestLook(timetable.series),
    ...context.leads.map((leads) => largest(leads)),
  );
  const calm = 2 * frameLength + 4 * longest;
  // The stretches in which nothing happens but what the timetable fits beside, and what each loses.
  const cuts: { at: number; less: number; from: number; to: number }[] = [];
  const events = reserved.flatMap(({ from, to }, at) =>
    isLong(reserved[at])
      ? [
          [from, from + 1],
          [to - 1, to],
        ]
      : [[from, to]],
  );
  let [busyUntil, less] = [prefixLength, 0];
  for (const [from, to] of events.sort((a, b) => a[0] - b[0])) {
    const spare = from - busyUntil - 2 * reach - calm;
    if (spare >= 0) {
      const start = busyUntil + reach - less;
      less += spare - (spare % frameLength);
      cuts.push({ at: from, less, from: start, to: from - reach - less });
    }
    busyUntil = Math.max(busyUntil, to);
  }
  const slots = busyUntil - less + reach + calm + frameLength;
  const looksPerFrame = sum(timetable.series.map(({ starts }) => starts.length));
  if (
    slots * Math.max(hitsPerSlot, looksPerFrame / (prefixLength + frameLength)) >
    VERDICT.mostHits
  )
    return undefined;
  const shorten = (slot: number): number =>
    slot - (cuts[partitionPoint(cuts.length, (at) => cuts[at].at <= slot) - 1]?.less ?? 0);
  const untouched = [...cuts, { from: busyUntil - less + reach, to: Infinity }];
  const isUntouched = ({ from, to }: Hold): boolean =>
    to <= untouched[partitionPoint(untouched.length, (at) => untouched[at].from <= from) - 1]?.to;
  const users = reserved.map((hold) => ({
    ...hold,
    from: shorten(hold.from),
    to: shorten(hold.to),
  }));

  const [fixed, movable]: Hold[][] = [[], []];
  for (const look of everyLook(context, found.schedule, slots)) {
    const pieces =
      look.to < Infinity ? [look] : untouched.map(({ from, to }) => ({ ...look, from, to }));
    for (const piece of pieces) (isUntouched(piece) ? fixed : movable).push(piece);
  }
  const { looks, misses } = findDetour(
    { ...problem, reserved: [...users, ...fixed] },
    goals,
    { looks: movable, horizon: slots - frameLength - longest, reach },
    budget,
  );
  if (misses.some(({ due }) => due < slots - frameLength - longest)) return undefined;
  return {
    holds: [...users, ...fixed, ...looks],
    slots,
    frameLength,
    shorten,
    isUndisturbed: false,
  };
}
