// Looks for a timetable that keeps a set of deadlines: by booking, which is quick at any size, and
// then by exhaustive search, which also solves the tightest small cases and proves the rest
// impossible.
import { audit, keepsAll, type Schedule } from './audit.js';
import { blockings } from './blocking.js';
import { amend, Booker, type Hints } from './booking/booker.js';
import { frameLoad } from './booking/frame-lengths.js';
import { isOverloaded, quickDensity, type Density } from './density.js';
import { commitmentsFrom, type Problem } from './problem.js';
import { looksOf } from './search/looks.js';
import { everyWindow, searchProblemOf } from './search/problem.js';
import { search } from './search/search.js';
import type { StepBudget } from './step-budget.js';
import { BOOKING, WINDOW_CHOICE } from './tuning.js';
import type { Window } from './windows.js';

/** `exhausted` means that no timetable exists from the present state. */
export type Failure =
  | { readonly kind: 'overloaded'; readonly density: Density }
  | { readonly kind: 'exhausted' | 'not-found' };

export type TimetableResult = { readonly kind: 'found'; readonly schedule: Schedule } | Failure;

export function findTimetable(
  problem: Problem,
  goals: readonly number[],
  hints: Hints,
  budget: StepBudget,
): TimetableResult {
  const amended =
    hints.toAmend && amend(problem, goals, hints, hints.toAmend, budget.part(BOOKING.firstShare));
  if (amended) return { kind: 'found', schedule: amended };
  const booker = new Booker(problem, goals, hints, budget);
  if (frameLoad(problem, booker.tasks)(Infinity) > 1) {
    const density = quickDensity(problem.context, goals, budget);
    if (isOverloaded(density)) return { kind: 'overloaded', density };
  }
  if (blockings(problem, goals).some(Boolean)) return { kind: 'exhausted' };
  const booked = booker.run(budget.part(BOOKING.firstShare), 1);
  if (booked) return { kind: 'found', schedule: booked };

  const inUse = booker.tasks.map(({ window }) => window);
  const searched = searchTimetable(problem, goals, budget.part(BOOKING.searchShare), inUse);
  if (searched.kind !== 'not-found') return searched;
  const rebooked = booker.run(budget, WINDOW_CHOICE.tries);
  return rebooked ? { kind: 'found', schedule: rebooked } : { kind: 'not-found' };
}

/** Exhaustive search, among every window or, if those are too many, among these. */
export function searchTimetable(
  problem: Problem,
  goals: readonly number[],
  budget: StepBudget,
  fewer?: readonly Window[],
): TimetableResult {
  const windows = everyWindow(problem, goals);
  const complete = windows && searchProblemOf(problem, goals, windows);
  const searchProblem = complete ?? (fewer && searchProblemOf(problem, goals, fewer));
  const outcome = searchProblem ? search(searchProblem, problem.random, budget) : 'unknown';
  if (outcome === 'impossible' && complete) return { kind: 'exhausted' };
  if (searchProblem && typeof outcome === 'object') {
    const { timetable, pins } = looksOf(searchProblem, outcome, problem.context.system.nodes);
    const schedule = audit(problem, timetable, commitmentsFrom(problem, pins), goals);
    if (schedule && keepsAll(schedule, goals)) return { kind: 'found', schedule };
  }
  return { kind: 'not-found' };
}
