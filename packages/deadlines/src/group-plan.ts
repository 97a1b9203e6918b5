// What one group of receiver types will do about its deadlines in the next plan: play its timetable,
// or, while reservations change nearby, a detour from it.
import { audit, keepsAll, type Schedule } from './audit.js';
import { largest, smallest, sum } from './collections.js';
import type { Hold, PlanningContext } from './context.js';
import { findDetour, type Detour } from './detour/detour.js';
import { dither } from './dither.js';
import { findTimetable, searchTimetable } from './find.js';
import type { Group } from './groups.js';
import { looksAhead } from './player.js';
import { commitmentsFor, type Problem } from './problem.js';
import { ReceiverPool } from './receivers.js';
import { revise, type RevisionInput } from './revision.js';
import type { GroupStatus } from './state.js';
import { StepBudget } from './step-budget.js';
import { BUDGET, DETOUR } from './tuning.js';

export interface GroupPlan {
  readonly schedule: Schedule;
  readonly status: GroupStatus;
  /** If there is one, it is played, and the timetable only runs on beside it. */
  readonly detour?: Detour;
  /** The goals that will be late because of reservations, and the slots that each must wait through. */
  readonly suspended: readonly Suspension[];
}

export interface Suspension {
  readonly goal: number;
  readonly from: number;
  readonly to: number;
  readonly isForced: boolean;
}

export interface GroupInput extends RevisionInput {
  readonly status: GroupStatus;
  /** The detour that was under way, and the slot up to which it was made. */
  readonly detour?: { readonly looks: readonly Hold[]; readonly until: number };
  readonly horizon: number;
  readonly planLength: number;
  /** Whether a goal was given up in the last plan. */
  readonly returning: (goal: number) => boolean;
}

/** How far ahead reservations matter: far enough for every goal to have a look before one. */
export function horizonOf(
  context: PlanningContext,
  { types, deadlines }: Group,
  planLength: number,
): number {
  const { periods, system } = context;
  const leads = deadlines.map((goal) => context.leastLead(goal));
  const receivers = sum(types.map((type) => smallest(system.receiverTypes[type].perNode)));
  const hitsPerSlot = sum(
    deadlines.map((goal, at) => (leads[at] < periods[goal] ? 1 / periods[goal] : 0)),
  );
  const rounds = (DETOUR.roundsAhead * sum(leads)) / Math.max(1, receivers);
  const ahead = Math.max(2 * largest(leads, 0), Math.min(rounds, DETOUR.mostHits / hitsPerSlot));
  return 2 * planLength + Math.ceil(ahead);
}

/** `problem` has every reservation that is near, and each goal's true due slot. */
export function planGroup(
  problem: Problem,
  goals: readonly number[],
  input: GroupInput,
): GroupPlan {
  const { context, reserved } = problem;
  const { horizon, planLength, savings, returning } = input;
  const near = reserved.filter(({ from }) => from < horizon);
  const standing = near.filter(({ from, to }) => from === 0 && to >= horizon);
  const isChanging = near.length > standing.length;
  const { aside, blocked } = setAside(problem, goals, standing);
  const wanted = goals.filter((goal) => !aside.has(goal));

  const fresh = context.periods.map((_, goal) => context.firstDue(goal));
  const due = problem.due.slice();
  // One that was given up starts afresh if it cannot be in time. If it is not late yet, it will be.
  const doomed: Suspension[] = [];
  for (const goal of goals) {
    if (due[goal] >= context.leastLead(goal) - 1 || !returning(goal)) continue;
    if (due[goal] >= 0) doomed.push({ goal, from: 0, to: -1, isForced: true });
    due[goal] = context.safeDue(goal, problem.pool);
  }
  const suspended = [...blocked, ...doomed];
  // A timetable knows only the reservations that outlast the horizon, and takes them to be for ever.
  const steady = { ...problem, due, reserved: standing.map((hold) => ({ ...hold, to: Infinity })) };
  const isBehind = input.detour !== undefined || wanted.some((goal) => due[goal] < 0);
  if (wanted.length === 0 || !(isChanging || isBehind)) {
    const { schedule, status } = revise(steady, wanted, input.status, input);
    return { schedule: dither(steady, schedule, planLength), status, suspended };
  }

  // The detour sees to the present state, so the timetable need only be sound in itself.
  const detached = { ...steady, due: fresh, pool: new ReceiverPool(context) };
  const hints = { current: input.hints.current, gaps: input.hints.gaps };
  const { schedule, status } = revise(detached, wanted, input.status, { ...input, hints });
  const kept = wanted.filter((goal) => keepsAll(schedule, [goal]));
  const allowance = (share: number): StepBudget =>
    new StepBudget(share * Math.max(0, savings.left) + BUDGET.perGoal * kept.length, savings);
  const rejoined = isChanging ? undefined : rejoin(steady, kept, schedule, allowance(1 / 4));
  if (rejoined) return { schedule: rejoined, status, suspended };

  const everyone = isChanging ? [...kept, ...aside] : kept;
  const { looks = commitmentsFor(problem, everyone).pins, until = 0 } = input.detour ?? {};
  const isWanted = new Set(everyone);
  const timetabled = looksAhead(context, { ...schedule, commitments: { pins: [], due } }, horizon);
  const detour = findDetour(
    problem,
    everyone,
    {
      looks: [
        ...looks.filter(({ window }) => window.sees.some((goal) => isWanted.has(goal))),
        ...timetabled.flatMap((look) =>
          look.to === Infinity
            ? { ...look, from: until, to: horizon }
            : look.from < until
              ? []
              : look,
        ),
      ].filter(({ from, to }) => from < to),
      otherLooks: (budget) => {
        const exact = searchTimetable({ ...problem, reserved: near }, kept, budget);
        if (exact.kind !== 'found') return undefined;
        return [
          ...exact.schedule.commitments.pins,
          ...looksAhead(context, exact.schedule, horizon),
        ].map((look) => ({ ...look, to: Math.min(look.to, 2 * horizon) }));
      },
      horizon,
    },
    allowance(1 / 2),
  );
  // A gap is announced from its start if it is certain, and otherwise once nothing can close it.
  const begun = detour.misses.filter(({ goal, after, due, isForced }) =>
    isForced ? after < planLength : due < planLength + context.leastLead(goal) - 1,
  );
  return {
    schedule,
    status,
    detour,
    suspended: [
      ...begun.map(({ goal, after, hit, isForced }) => ({
        goal,
        from: after + 1,
        to: hit,
        isForced,
      })),
      ...(isChanging ? [] : blocked),
    ],
  };
}

/**
 * The goals that a timetable need not mind while these holds stand: those that can wait until they
 * have ended, and those that they leave no receiver. The latter are suspended if they cannot wait.
 */
function setAside(
  { context, due }: Problem,
  goals: readonly number[],
  standing: readonly Hold[],
): { aside: Set<number>; blocked: Suspension[] } {
  const aside = new Set<number>();
  const blocked: Suspension[] = [];
  const end = largest(standing.map(({ to }) => to));
  for (const goal of standing.length > 0 ? goals : []) {
    const lead = context.leastLead(goal);
    const until = context.blockedUntil(goal, standing);
    if (until > 0 || due[goal] - lead + 1 >= end) aside.add(goal);
    if (until > 0 && due[goal] - lead + 1 < until)
      blocked.push({ goal, from: 0, to: until + lead - 1, isForced: true });
  }
  return { aside, blocked };
}

/** The timetable, or a new one, if it keeps these goals from the true state of the run. */
function rejoin(
  problem: Problem,
  goals: readonly number[],
  { timetable }: Schedule,
  budget: StepBudget,
): Schedule | undefined {
  const { context, due } = problem;
  const commitments = commitmentsFor(problem, goals);
  const same = audit(problem, timetable, commitments, goals);
  if (same && keepsAll(same, goals)) return same;
  if (goals.some((goal) => commitments.due[goal] < context.leastLead(goal) - 1 && due[goal] < 0))
    return undefined;
  const result = findTimetable(problem, goals, { current: timetable }, budget);
  return result.kind === 'found' ? result.schedule : undefined;
}
