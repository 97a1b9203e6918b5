// Tries assignments of windows and frame lengths until a booking passes its audit.
import { ALL_NODES } from '@tuneplan/construction';
import { audit, keepsAll, type Schedule } from '../audit.js';
import { groupBy } from '../collections.js';
import type { Hold } from '../context.js';
import { commitmentsFor, type Commitments, type Problem } from '../problem.js';
import type { StepBudget } from '../step-budget.js';
import type { Timetable } from '../timetable.js';
import { BOOKING, FRAMES, WINDOW_CHOICE } from '../tuning.js';
import type { Window } from '../windows.js';
import { assignWindows, taskFor, type Task } from './assign-windows.js';
import { book } from './book.js';
import { comfortableLoad, frameLoad, frameLengthsToTry } from './frame-lengths.js';

export interface Hints {
  /** The timetable in use, whose windows are preferred. */
  readonly current?: Timetable;
  /** The same with what it keeps, if new goals may be fitted in among its looks. */
  readonly toAmend?: Schedule;
  /** For the sake of rates, if they fit: stays to leave alone, and gaps to leave in each frame. */
  readonly stays?: readonly Hold[];
  readonly gaps?: readonly Task[];
}

/** What is to be booked. `gaps` are booked like tasks, and then left empty. */
interface BookingJob {
  readonly problem: Problem;
  readonly goals: readonly number[];
  readonly commitments: Commitments;
  readonly tasks: readonly Task[];
  readonly stays: readonly Hold[];
  readonly gaps: readonly Task[];
}

/** What is held now is booked in every frame, so a frame must be much longer than that. */
function shortestFrame({ commitments, stays }: BookingJob): number {
  return Math.max(1, ...[...commitments.pins, ...stays].map(({ to }) => 2 * to));
}

function bookFrame(
  job: BookingJob,
  frameLength: number,
  budget: StepBudget,
  earlier?: Timetable,
): Schedule | undefined {
  const { problem, goals, commitments, tasks, stays, gaps } = job;
  const holds = [...problem.reserved, ...commitments.pins, ...stays];
  const booked = book(problem, [...tasks, ...gaps], holds, frameLength, budget, earlier);
  const timetable = booked && { ...booked, series: booked.series.slice(0, tasks.length) };
  const schedule = timetable && audit(problem, timetable, commitments, goals);
  return schedule && keepsAll(schedule, goals) ? schedule : undefined;
}

function bookSomeFrame(job: BookingJob, budget: StepBudget): Schedule | undefined {
  for (const frameLength of frameLengthsToTry(
    job.problem,
    [...job.tasks, ...job.gaps],
    shortestFrame(job),
  )) {
    if (budget.isSpent) break;
    const schedule = bookFrame(job, frameLength, budget.part(BOOKING.frameShare));
    if (schedule) return schedule;
  }
  return undefined;
}

/** Fits the goals that a schedule does not keep in among its looks, and moves few of those. */
export function amend(
  problem: Problem,
  goals: readonly number[],
  { stays = [], gaps = [] }: Hints,
  { timetable, seriesByGoal }: Schedule,
  budget: StepBudget,
): Schedule | undefined {
  const { prefixLength, frameLength, series } = timetable;
  // Amending works slot by slot, so a long frame is quicker booked afresh, in units.
  if (prefixLength > 0 || series.length === 0 || frameLength > FRAMES.longestAmended)
    return undefined;
  const commitments = commitmentsFor(problem, goals);
  const bySeries = groupBy(goals, (goal) => Math.max(-1, seriesByGoal[goal]));
  const windows = series.map(({ window }) => window);
  const tasks = [...bySeries].flatMap(([at, own]) =>
    at < 0
      ? assignWindows(problem, own, commitments, windows, 0, budget)
      : taskFor(problem, commitments, windows[at], series[at].nodes[0] === ALL_NODES, own),
  );
  const job = { problem, goals, commitments, tasks, stays, gaps };
  const load = frameLoad(problem, [...tasks, ...gaps]);
  // A frame that suits the new goals badly would waste what rates could have.
  const suits =
    frameLength >= shortestFrame(job) &&
    load(frameLength) <=
      Math.min(1, comfortableLoad(problem, load(Infinity)) + BOOKING.amendedWaste);
  return suits ? bookFrame(job, frameLength, budget, timetable) : undefined;
}

/** Books from scratch. */
export class Booker {
  tasks: Task[];
  private readonly commitments: Commitments;
  private readonly held: Window[];
  private tries = 0;

  constructor(
    private readonly problem: Problem,
    private readonly goals: readonly number[],
    private readonly hints: Hints,
    budget: StepBudget,
  ) {
    const { pool, types } = problem;
    this.held = pool.receivers.flatMap(({ type, window }) =>
      window && types.includes(type) ? [window] : [],
    );
    this.commitments = commitmentsFor(problem, goals);
    const inUse = hints.current?.series.map(({ window }) => window) ?? [];
    this.tasks = assignWindows(
      problem,
      goals,
      this.commitments,
      [...inUse, ...this.held],
      0,
      budget,
    );
  }

  /** Each try after the very first assigns other windows. */
  run(budget: StepBudget, tries = 1): Schedule | undefined {
    const { problem, goals, commitments } = this;
    const { stays = [], gaps = [] } = this.hints;
    for (; tries > 0 && !budget.isSpent; tries--) {
      const isFirst = this.tries++ === 0;
      if (!isFirst)
        this.tasks = assignWindows(
          problem,
          goals,
          commitments,
          this.held,
          WINDOW_CHOICE.noise,
          budget,
        );
      const job = { problem, goals, commitments, tasks: this.tasks, stays: [], gaps: [] };
      const leavesRoom = isFirst && stays.length + gaps.length > 0;
      const schedule =
        (leavesRoom
          ? bookSomeFrame({ ...job, stays, gaps }, budget.part(BOOKING.roomForRatesShare))
          : undefined) ?? bookSomeFrame(job, budget.part(1 / tries));
      if (schedule) return schedule;
    }
    return undefined;
  }
}

/** Booking alone, for when there is a timetable to fall back on. */
export function rebook(
  problem: Problem,
  goals: readonly number[],
  hints: Hints,
  budget: StepBudget,
): Schedule | undefined {
  return new Booker(problem, goals, hints, budget).run(budget);
}
