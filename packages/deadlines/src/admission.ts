// When not every deadline can be kept: takes requests in order of priority, and keeps each that
// fits beside those before it.
import { audit, keepsAll, type Schedule } from './audit.js';
import { blockings } from './blocking.js';
import type { Hints } from './booking/booker.js';
import { groupBy, largest, smallest, sum } from './collections.js';
import { findTimetable, type Failure } from './find.js';
import { commitmentsFor, type Problem } from './problem.js';
import type { StepBudget } from './step-budget.js';
import { EMPTY_TIMETABLE } from './timetable.js';
import { ADMISSION } from './tuning.js';

interface Refusal {
  readonly goals: readonly number[];
  /** The goals that had been admitted before it. */
  readonly rivals: readonly number[];
  readonly failure: Failure;
}

export interface Admission {
  readonly schedule: Schedule;
  readonly refusals: readonly Refusal[];
}

/** `current` is the timetable in use, if it still fits, as audited for all these goals. */
export function admit(
  problem: Problem,
  goals: readonly number[],
  current: Schedule | undefined,
  hints: Hints,
  budget: StepBudget,
): Admission {
  const emptySchedule = audit(
    problem,
    EMPTY_TIMETABLE,
    commitmentsFor(problem, []),
    goals,
  ) as Schedule;
  let schedule = current ?? emptySchedule;
  let admitted: number[] = [];
  let failure: Failure = { kind: 'not-found' };
  const tryAdding = (requests: readonly number[][], share: number): boolean => {
    const wanted = admitted.concat(...requests);
    if (current && keepsAll(current, wanted)) schedule = current;
    else if (!keepsAll(schedule, wanted)) {
      const result = budget.isSpent
        ? ({ kind: 'not-found' } as const)
        : findTimetable(problem, wanted, hints, budget.part(share));
      if (result.kind !== 'found') {
        failure = result;
        return false;
      }
      // What it keeps besides needs no search of its own.
      const { timetable, commitments } = result.schedule;
      schedule =
        wanted.length < goals.length
          ? (audit(problem, timetable, commitments, goals) as Schedule)
          : result.schedule;
    }
    admitted = wanted;
    return true;
  };
  if (tryAdding([[...goals]], ADMISSION.wholeShare)) return { schedule, refusals: [] };

  const queue = inAdmissionOrder(problem, goals, current);
  const refusals: Refusal[] = [];
  const refuse = (request: number[]): number =>
    refusals.push({ goals: request, rivals: admitted, failure });
  // `knownConflict` requests from the front of the queue are known not to fit together.
  for (let knownConflict = queue.length; queue.length > 0;) {
    if (knownConflict === 1) {
      refuse(queue.shift() as number[]);
      // One refusal is often followed by more, so try the next alone before trying them all.
      while (queue.length > 0 && !tryAdding([queue[0]], ADMISSION.partShare))
        refuse(queue.shift() as number[]);
      queue.shift();
      if (tryAdding(queue, ADMISSION.partShare)) break;
      knownConflict = queue.length;
      continue;
    }
    const count = knownConflict >> 1;
    if (tryAdding(queue.slice(0, count), ADMISSION.partShare)) {
      queue.splice(0, count);
      knownConflict -= count;
    } else knownConflict = count;
  }
  return { schedule, refusals };
}

/**
 * By priority. Among equals, what is being kept stays kept. Then comes what rules out the fewest
 * others, and then the lightest.
 */
function inAdmissionOrder(
  problem: Problem,
  goals: readonly number[],
  current?: Schedule,
): number[][] {
  const { context, types } = problem;
  const counts = new Map(blockings(problem, goals).map((count, at) => [goals[at], count]));
  const requests = [...groupBy(goals, (goal) => context.goals[goal].id).values()].map((own) => ({
    own,
    priority: context.goals[own[0]].priority,
    isKept: current && keepsAll(current, own) ? 1 : 0,
    blocks: largest(own.map((goal) => counts.get(goal) ?? 0)),
    load: sum(own.map((goal) => smallest(types.map((type) => context.load(goal, type))))),
  }));
  requests.sort(
    (a, b) =>
      b.priority - a.priority || b.isKept - a.isKept || a.blocks - b.blocks || a.load - b.load,
  );
  return requests.map(({ own }) => own);
}
