// Brings one group's timetable up to date before a plan.
import type { UserRequest } from '@tuneplan/model';
import { admit } from './admission.js';
import { audit, keepsAll, without, type Schedule } from './audit.js';
import { rebook, type Hints } from './booking/booker.js';
import { groupBy } from './collections.js';
import { commitmentsFor, type Problem } from './problem.js';
import { describeRefusal } from './reasons.js';
import type { GroupStatus } from './state.js';
import { StepBudget, type Savings } from './step-budget.js';
import type { Timetable } from './timetable.js';
import { ADMISSION, BUDGET } from './tuning.js';

export const INITIAL_STATUS: GroupStatus = {
  purpose: '',
  renewIn: 0,
  paused: 0,
  givenUp: [],
  fingerprint: 0,
  retryIn: 0,
  retryWait: 0,
};

interface Revised {
  /** It knows only of the goals that are kept. */
  readonly schedule: Schedule;
  readonly status: GroupStatus;
}

export interface RevisionInput {
  readonly hints: Hints & { readonly current: Timetable };
  /** The user requests that the timetable has to fit beside. */
  readonly users: readonly UserRequest[];
  readonly savings: Savings;
}

export function revise(
  problem: Problem,
  goals: readonly number[],
  before: GroupStatus,
  input: RevisionInput,
): Revised {
  const { hints, users, savings } = input;
  const { context } = problem;
  const purpose = problem.style;
  const requests = groupBy(goals, (goal) => context.goals[goal].id);
  const current = audit(problem, hints.current, commitmentsFor(problem, goals), goals);
  const missing = new Set(
    [...requests].flatMap(([id, own]) => (current && keepsAll(current, own) ? [] : [id])),
  );
  const stillGivenUp = before.givenUp.filter(({ id }) => missing.has(id));
  const isSettled =
    missing.size === 0 ||
    (stillGivenUp.length === missing.size &&
      fingerprintOf(problem, goals, users) === before.fingerprint);
  const retries = missing.size > 0 && before.retryIn <= 0 && savings.left > savings.most / 2;
  const leastSteps = BUDGET.perGoal * goals.length;

  if (current && isSettled && !retries) {
    const kept = goals.filter((goal) => !missing.has(context.goals[goal].id));
    const unchanged = without(
      [...missing].flatMap((id) => requests.get(id) ?? []),
      current,
    );
    const status = { ...before, givenUp: stillGivenUp, retryIn: before.retryIn - 1 };
    // A sparse timetable is made afresh after each frame, so that it suits the requests as they now
    // are.
    const isStale =
      before.purpose !== purpose || (problem.style === 'sparse' && before.renewIn <= 0);
    if (!isStale || kept.length === 0) return { schedule: unchanged, status };
    const schedule =
      rebook(problem, kept, hints, new StepBudget(BUDGET.renewal + leastSteps)) ?? unchanged;
    return { schedule, status: { ...status, purpose, renewIn: schedule.timetable.frameLength } };
  }

  const toAmend = before.purpose === purpose && before.renewIn > 0 ? current : undefined;
  const allowance = isSettled
    ? savings.left * ADMISSION.retryShare
    : Math.max(0, savings.left) + leastSteps + BUDGET.renewal;
  const { schedule, refusals } = admit(
    problem,
    goals,
    current,
    { ...hints, toAmend },
    new StepBudget(allowance, savings),
  );
  const takers = problem.reserved.length > 0 ? users : [];
  const givenUp = refusals.map(({ goals: [first], rivals, failure }) => {
    const { id } = context.goals[first];
    // A shorter search than the last has nothing new to say.
    const earlierReason =
      isSettled && failure.kind === 'not-found'
        ? stillGivenUp.find((entry) => entry.id === id)
        : undefined;
    return earlierReason ?? { id, reason: describeRefusal(problem, failure, rivals, takers) };
  });
  const retryWait = isSettled
    ? Math.min(2 * before.retryWait, ADMISSION.lastRetry)
    : ADMISSION.firstRetry;
  const isSameFrame = toAmend && schedule.timetable.frameLength === hints.current.frameLength;
  return {
    schedule: without(
      refusals.flatMap((refusal) => refusal.goals),
      schedule,
    ),
    status: {
      purpose,
      renewIn: isSameFrame ? before.renewIn : schedule.timetable.frameLength,
      paused: before.paused,
      givenUp,
      fingerprint: givenUp.length > 0 ? fingerprintOf(problem, goals, users) : 0,
      retryIn: retryWait,
      retryWait,
    },
  };
}

/** Changes, but for a rare chance, with anything that bears on which deadlines can be kept. */
function fingerprintOf(
  { context }: Problem,
  goals: readonly number[],
  users: readonly UserRequest[],
): number {
  const facts = goals.map((goal) => {
    const { id, period, dwellMs, priority, emitters } = context.goals[goal];
    return [id, period, dwellMs, priority, emitters];
  });
  const text = JSON.stringify([facts, users, context.blocks.problem.noise]);
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
