import { reserveForUsers } from '@tuneplan/construction';
import type { Tuning, UserRequest } from '@tuneplan/model';
import { Calendar } from '@tuneplan/model/internal';
import type { Hold, PlanningContext } from './context.js';

/** Time from `firstSlot` to the end of the last request, cut wherever one begins or ends. */
export function* stretchesOfUsers(
  users: readonly UserRequest[],
  firstSlot: number,
): Generator<{ from: number; to: number; present: readonly UserRequest[] }> {
  const ends = users.flatMap(({ slots }) => [Math.max(firstSlot, slots[0]), slots[1] + 1]);
  const changes = [...new Set(ends)].sort((a, b) => a - b);
  const calendar = new Calendar(users);
  for (const [at, from] of changes.entries()) {
    calendar.advance(from);
    yield { from, to: changes[at + 1] ?? Infinity, present: calendar.before(from + 1) };
  }
}

/** Where these user requests will be from `firstSlot` on. One keeps its type for as long as it can. */
export function userHoldsOf(
  { blocks, catalog }: PlanningContext,
  users: readonly UserRequest[],
  firstSlot: number,
  reluctance: (tuning: Tuning) => number = () => 0,
): Hold[] {
  // What they see is worked out elsewhere.
  const problem = { ...blocks.problem, goals: [] };
  const holds: Hold[] = [];
  let open: Hold[] = [];
  for (const { from: slot, present } of stretchesOfUsers(users, firstSlot)) {
    const [before, from] = [open, slot - firstSlot];
    const isOpen = (tuning: Tuning): boolean =>
      before.some(({ window }) => window === catalog.window(tuning));
    const [{ seats }] = reserveForUsers(problem, present, slot, 1, (tuning) =>
      isOpen(tuning) ? -Number.MAX_SAFE_INTEGER : reluctance(tuning),
    );
    open = seats.map((seat) => {
      const [window, node] = [catalog.window(seat), seat.node];
      const same = before.find((hold) => hold.window === window && hold.node === node);
      return same ?? { window, node, from, to: Infinity };
    });
    for (const hold of before) if (!open.includes(hold)) holds.push({ ...hold, to: from });
  }
  return holds;
}
