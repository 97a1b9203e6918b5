// Holds, in the form in which a constructor takes them.
import type { Reservation, ReservedStretch } from '@tuneplan/construction';
import type { Hold, PlanningContext } from './context.js';
import type { ReceiverPool } from './receivers.js';

/** Past this many changes, the receivers are taken to be free. */
const MOST_STRETCHES = 2000;

function seated(
  { system }: PlanningContext,
  holds: readonly Pick<Hold, 'window' | 'node'>[],
): Pick<Reservation, 'seats' | 'free'> {
  const free = new Int32Array(system.nodes * system.receiverTypes.length);
  system.receiverTypes.forEach(({ perNode }, type) => free.set(perNode, type * system.nodes));
  const seats = holds.map(({ window: { type, configuration }, node }) => {
    free[type * system.nodes + node]--;
    return { type, node, configuration };
  });
  return { seats, free };
}

/** Every receiver of the pool that is not idle becomes a seat. */
export function reservationOf(
  context: PlanningContext,
  { receivers }: ReceiverPool,
  realized: readonly number[],
): Reservation {
  const holds = receivers.flatMap(({ window, node }) => (window ? [{ window, node }] : []));
  const { seats, free } = seated(context, holds);
  return { seats, free, realized: new Int32Array(realized) };
}

/** The slots from `first` up to `end`, cut wherever a hold begins or ends. */
export function stretchesOf(
  context: PlanningContext,
  holds: readonly Hold[],
  first: number,
  end: number,
): ReservedStretch[] {
  const coming = holds
    .filter(({ from, to }) => to > first && from < end)
    .flatMap((hold) => context.nodesOf(hold.node).map((node) => ({ ...hold, node })))
    .sort((a, b) => b.from - a.from);
  const stretches: ReservedStretch[] = [];
  let present: Hold[] = [];
  for (let slot = first; slot < end && stretches.length < MOST_STRETCHES;) {
    while (coming[coming.length - 1]?.from <= slot) present.push(coming.pop() as Hold);
    present = present.filter(({ to }) => to > slot);
    const next = Math.min(end, coming.at(-1)?.from ?? end, ...present.map(({ to }) => to));
    // Holds of one window on one node share a receiver.
    const distinct = present.filter(
      (hold, at) =>
        at ===
        present.findIndex(({ window, node }) => window === hold.window && node === hold.node),
    );
    stretches.push({ slots: next - slot, ...seated(context, distinct) });
    slot = next;
  }
  return stretches;
}
