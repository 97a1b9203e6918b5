// Whether a timetable keeps deadlines from the present state on. Nothing that fails this is played.
import { ALL_NODES } from '@tuneplan/construction';
import { largest } from './collections.js';
import type { Commitments, Problem } from './problem.js';
import {
  Cursor,
  isContinuous,
  longestLook,
  occupancy,
  type Series,
  type Timetable,
} from './timetable.js';

/** In place of a series: for a goal that only several keep together, and for the others. */
export const JOINTLY = -1;
const [NOT_KEPT, NOT_ASKED] = [-2, -3];

/** A timetable, the looks under way that it goes on from, and what it keeps. */
export interface Schedule {
  readonly timetable: Timetable;
  readonly commitments: Commitments;
  /** For each goal, the position of the series that keeps it. */
  readonly seriesByGoal: Int32Array;
}

export function keepsAll({ seriesByGoal }: Schedule, goals: readonly number[]): boolean {
  return goals.every((goal) => seriesByGoal[goal] >= JOINTLY);
}

/** The same schedule, with nothing done for these goals. */
export function without(goals: readonly number[], schedule: Schedule): Schedule {
  const seriesByGoal = schedule.seriesByGoal.slice();
  for (const goal of goals) seriesByGoal[goal] = NOT_ASKED;
  return { ...schedule, seriesByGoal };
}

/** Undefined if the timetable does not fit the receivers that the user requests leave. */
export function audit(
  problem: Problem,
  timetable: Timetable,
  commitments: Commitments,
  goals: readonly number[],
): Schedule | undefined {
  if (!fits(problem, timetable, commitments)) return undefined;
  const { context, pool } = problem;
  const { leads, periods, needsAllNodes } = context;
  const seriesByGoal = new Int32Array(periods.length).fill(NOT_ASKED);
  for (const goal of goals) seriesByGoal[goal] = NOT_KEPT;
  const partialSeries = new Map<number, Series[]>();
  const gaps = timetable.series.map((series) => longestGap(series, timetable));
  timetable.series.forEach((series, at) => {
    const { window, length, starts, nodes } = series;
    const onAllNodes = nodes[0] === ALL_NODES;
    const continuous = isContinuous(series);
    let start = starts[0];
    if (continuous) {
      gaps[at] = 0;
      const since = onAllNodes
        ? pool.heldSince(window, true)
        : pool.holder(window, nodes[0])?.since;
      start = Math.min(0, since ?? 0);
    }
    for (const goal of window.sees) {
      const known = seriesByGoal[goal];
      const lead = leads[window.type][goal];
      if (known === NOT_ASKED || (needsAllNodes[goal] && !onAllNodes)) continue;
      if (lead > length) continue;
      const inTime = start + lead - 1 <= commitments.due[goal];
      if (inTime && (continuous || gaps[at] + lead - length <= periods[goal])) {
        // The most frequent series is the least often needed for this goal alone.
        if (known === NOT_KEPT || gaps[at] < gaps[known]) seriesByGoal[goal] = at;
      } else if (known === NOT_KEPT) {
        partialSeries.set(goal, [...(partialSeries.get(goal) ?? []), series]);
      }
    }
  });
  for (const [goal, series] of partialSeries) {
    if (seriesByGoal[goal] !== NOT_KEPT || series.length < 2) continue;
    if (keepJointly(problem, timetable, series, goal, commitments.due[goal]))
      seriesByGoal[goal] = JOINTLY;
  }
  return { timetable, commitments, seriesByGoal };
}

function fits(
  { context, pool, reserved }: Problem,
  timetable: Timetable,
  { pins }: Commitments,
): boolean {
  const { prefixLength, frameLength, series } = timetable;
  const ends = [...reserved, ...pins].flatMap(({ from, to }) => [from, to].filter(Number.isFinite));
  if (ends.length === 0) return true;
  // Alone, a timetable fits. So it need only be followed for as long as something else is there.
  const horizon = reserved.some(({ to }) => to === Infinity)
    ? largest(ends, prefixLength) + frameLength + longestLook(series)
    : largest(ends);
  return [...occupancy(context, timetable, [...reserved, ...pins], horizon)].every(
    ([bank, counts]) => largest(counts) <= pool.banks[bank].length,
  );
}

/** From the start of one look to the start of the next. */
function longestGap({ starts }: Series, { prefixLength, frameLength }: Timetable): number {
  const again = (starts.find((start) => start >= prefixLength) ?? Infinity) + frameLength;
  let longest = again - starts[starts.length - 1];
  for (let at = 1; at < starts.length; at++)
    longest = Math.max(longest, starts[at] - starts[at - 1]);
  return longest;
}

function keepJointly(
  { context }: Problem,
  timetable: Timetable,
  partialSeries: readonly Series[],
  goal: number,
  due: number,
): boolean {
  const { prefixLength, frameLength } = timetable;
  const leadIn = ({ window }: Series): number => context.leads[window.type][goal];
  // A few frames, once the longest look has had its time, hold every gap that will ever occur.
  const settled = prefixLength + longestLook(partialSeries);
  const hits: [first: number, last: number][] = [];
  for (const series of partialSeries) {
    for (
      const cursor = new Cursor(series, timetable);
      cursor.start < settled + 3 * frameLength;
      cursor.next()
    )
      hits.push([cursor.start + leadIn(series) - 1, cursor.start + series.length - 1]);
  }
  let lastHit = -Infinity;
  for (const [first, last] of hits.sort((a, b) => a[0] - b[0])) {
    // A generous first due slot must not excuse a gap that comes back in every frame.
    if (first > Math.max(lastHit + context.periods[goal], lastHit < settled ? due : 0))
      return false;
    lastHit = Math.max(lastHit, last);
    if (first >= settled + 2 * frameLength || last === Infinity) return true;
  }
  return false;
}
