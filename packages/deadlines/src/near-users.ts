// The user requests that bear on the next plan. Finding them costs nothing for those that do not.
import type { UserRequest } from '@tuneplan/model';
import { largest } from './collections.js';
import { DETOUR } from './tuning.js';

export interface Nearness {
  readonly firstSlot: number;
  readonly horizon: number;
  /** A shorter break between requests may be too short for every goal to have a look. */
  readonly round: number;
  /** No deadline reaches further. */
  readonly longestPeriod: number;
}

/**
 * Those that begin within the horizon, and those that follow them with no break of a round. Of a
 * long chain only the first are given, and the last of those then lasts to the chain's end.
 */
export function nearUsers(
  before: (slot: number) => readonly UserRequest[],
  { firstSlot, horizon, round, longestPeriod }: Nearness,
): readonly UserRequest[] {
  const unfinished = (slot: number): UserRequest[] =>
    before(slot)
      .filter(({ slots }) => slots[1] >= firstSlot)
      .sort((a, b) => a.slots[0] - b.slots[0]);
  const near = unfinished(firstSlot + horizon);
  // What follows a request that is under way, and will be for long, can wait.
  const changing = near.filter(
    ({ slots }) => slots[0] > firstSlot || slots[1] < firstSlot + horizon,
  );
  if (changing.length === 0) return near;
  const farthest = firstSlot + horizon + longestPeriod;
  let end = largest(changing.map(({ slots }) => slots[1] + 1));
  let [all, count] = [near, near.length];
  for (let reach = firstSlot + horizon; reach < Math.min(farthest, end + round);) {
    reach = Math.min(farthest, 2 * (end + round) - firstSlot);
    all = unfinished(reach);
    while (all[count]?.slots[0] < end + round) end = Math.max(end, all[count++].slots[1] + 1);
  }
  const most = near.length + DETOUR.mostFollowing;
  if (count <= most) return all.slice(0, count);
  const last = all[most - 1];
  return [...all.slice(0, most - 1), { ...last, slots: [last.slots[0], end - 1] }];
}
