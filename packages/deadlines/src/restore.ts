// Turns a stored state into the receivers, due slots and timetables of the goals as they now are.
import { type Slot, type Tuning } from '@tuneplan/model';
import { clearStretches, liesInside } from '@tuneplan/model/internal';
import { groupBy } from './collections.js';
import type { Hold, PlanningContext } from './context.js';
import { ReceiverPool } from './receivers.js';
import { stored, type GroupState, type TimeState } from './state.js';
import { withContinuous, type Timetable } from './timetable.js';

/** Whether a configuration that was legal is still clear of noise. */
export function clearOfNoise({ system, blocks }: PlanningContext): (tuning: Tuning) => boolean {
  const stretches = system.receiverTypes.map((type) => clearStretches(type, blocks.problem.noise));
  return ({ type, configuration }) =>
    configuration.bands.every((band) => liesInside(stretches[type], band));
}

export function restoreReceivers(
  context: PlanningContext,
  lastSlot: Slot,
  state?: TimeState,
): ReceiverPool {
  const pool = new ReceiverPool(context);
  const isClear = clearOfNoise(context);
  pool.receivers.forEach((receiver, at) => {
    const configuration = lastSlot[at];
    if (!configuration || !isClear({ type: receiver.type, configuration })) return;
    const window = context.catalog.window({ type: receiver.type, configuration });
    // The steps here count on a bank never having a window twice.
    if (pool.holder(window, receiver.node)) return;
    const [held, pinnedUntil] = state ? stored(state).stays[at] : [1, 0];
    Object.assign(receiver, { window, since: -held, pinnedUntil });
  });
  return pool;
}

export function restoreTimetable(
  context: PlanningContext,
  { prelude: prefixLength, lap: frameLength, series }: GroupState['timetable'],
): Timetable {
  return withContinuous({
    prefixLength,
    frameLength,
    series: series.filter(clearOfNoise(context)).map((each) => {
      const { length, starts, nodes } = each;
      return { window: context.catalog.window(each), length: length || Infinity, starts, nodes };
    }),
  });
}

export function storeTimetable({
  prefixLength,
  frameLength,
  series,
}: Timetable): GroupState['timetable'] {
  return {
    prelude: prefixLength,
    lap: frameLength,
    series: series.map(({ window: { type, configuration }, length, starts, nodes }) => {
      return { type, configuration, length: length < Infinity ? length : 0, starts, nodes };
    }),
  };
}

type StoredDetour = NonNullable<GroupState['detour']>;

export function restoreDetour(
  context: PlanningContext,
  { until, windows }: StoredDetour,
): { looks: Hold[]; until: number } {
  const looks = windows.filter(clearOfNoise(context)).flatMap((each) => {
    const window = context.catalog.window(each);
    return each.looks.map(([node, from, to]) => ({ window, node, from, to }));
  });
  return { looks: looks.sort((a, b) => a.from - b.from), until };
}

/** A detour that was made up to `horizon`, as it stands once `played` slots have passed. */
export function storeDetour(looks: readonly Hold[], horizon: number, played: number): StoredDetour {
  const left = looks.filter(({ to }) => to > played);
  return {
    until: horizon - played,
    windows: [...groupBy(left, ({ window }) => window)].map(([{ type, configuration }, own]) => ({
      type,
      configuration,
      looks: own.map(({ node, from, to }) => [node, Math.max(0, from - played), to - played]),
    })),
  };
}

export interface GoalStates {
  /** Infinity for a goal without a deadline, and below 0 for one that is late. */
  readonly due: Float64Array;
  readonly seen: Uint8Array;
  /** Why each request was given up or suspended in the last plan. */
  readonly announced: ReadonlyMap<string, string>;
}

/** `moves` gives each goal of the state its position now, or -1; without it they have not moved. */
export function restoreGoals(
  context: PlanningContext,
  pool: ReceiverPool,
  state?: TimeState,
  moves?: Int32Array,
): GoalStates {
  const { periods, goals, leads } = context;
  const due = periods.map((_, goal) => context.firstDue(goal));
  const seen = new Uint8Array(due.length);
  const before = state && stored(state);
  const givenUp = before?.groups.flatMap(({ standing }) => standing.givenUp) ?? [];
  const announced = new Map((before?.announced ?? givenUp).map(({ id, reason }) => [id, reason]));
  before?.period.forEach((period, from) => {
    const goal = moves?.[from] ?? from;
    if (goal < 0) return;
    seen[goal] = before.seen[from];
    if (period === 0 || periods[goal] === Infinity) return;
    // A new period counts from the last hit, but a shorter one leaves some time to make room.
    const grace = Math.min(before.due[from], due[goal] - Math.floor(periods[goal] / 2));
    const next = Math.min(due[goal], Math.max(before.due[from] - period + periods[goal], grace));
    const canBeMet =
      next >= context.leastLead(goal) - 1 ||
      pool.receivers.some(
        ({ window, type, since }) =>
          next >= Math.max(0, since + leads[type][goal] - 1) && window?.sees.includes(goal),
      );
    // One that new noise or a longer dwell has put out of reach starts afresh.
    if (canBeMet || announced.has(goals[goal].id)) due[goal] = next;
  });
  return { due, seen, announced };
}
