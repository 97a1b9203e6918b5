// Deadlines, dwell and settling, in whole slots.
import { durationMs, slotsIn } from './duration.js';
import type { ScenarioInput } from './scenario/input.js';
import type { ReceiverType, Timing, Track } from './scenario/types.js';

/** Whether a scenario has a deadline, a dwell, a settle or an appointment. */
export function usesTime({ system, tracks, surveys }: ScenarioInput): boolean {
  const isTimed = ({ every, dwell, at }: Timing & Pick<Track, 'at'>): boolean =>
    (every ?? dwell ?? at) !== undefined;
  return (
    system.receiverTypes.some(({ settle }) => settle !== undefined) ||
    [tracks, surveys].some((list) => list?.some(isTimed))
  );
}

/** The most slots from one hit to the next that a deadline allows. */
export function periodOf(every: string, slotMs: number): number {
  return Math.floor(slotsIn(durationMs(every), slotMs));
}

/** What a request's durations mean for its goals. */
export function goalTiming(
  { every, dwell }: Timing,
  slotMs: number,
): { period?: number; dwellMs?: number } | undefined {
  if (every === undefined && dwell === undefined) return undefined;
  return {
    ...(every !== undefined && { period: periodOf(every, slotMs) }),
    ...(dwell !== undefined && { dwellMs: durationMs(dwell) }),
  };
}

/**
 * Each goal's lead on a receiver type: for how many slots a receiver must have held its
 * configuration, the present one included, before it counts for that goal.
 */
export function leadsOn(
  { settle }: Pick<ReceiverType, 'settle'>,
  goals: readonly { readonly dwellMs?: number }[],
  slotMs: number,
): Int32Array {
  const settleMs = settle === undefined ? 0 : durationMs(settle);
  const settled = Math.floor(slotsIn(settleMs, slotMs)) + 1;
  const leads = new Int32Array(goals.length).fill(settled);
  goals.forEach(({ dwellMs }, goal) => {
    if (dwellMs) leads[goal] = Math.max(settled, Math.ceil(slotsIn(settleMs + dwellMs, slotMs)));
  });
  return leads;
}
