// What a plan's slots come to on average.
import type { Capacity } from '@tuneplan/allocation';
import type { BlockSet } from '@tuneplan/blocks';
import type { Placement, Reservation } from '@tuneplan/construction';

/** What user requests leave of each receiver type, in an average slot. */
export function capacityLeft(reservations: readonly Reservation[], nodes: number): Capacity {
  const types = reservations[0].free.length / nodes;
  const receivers = new Float64Array(types);
  const allNodeBlocks = new Float64Array(types);
  for (const { free } of reservations) {
    for (let type = 0; type < types; type++) {
      let least = Infinity;
      for (let at = type * nodes; at < (type + 1) * nodes; at++) {
        receivers[type] += free[at];
        least = Math.min(least, free[at]);
      }
      allNodeBlocks[type] += least;
    }
  }
  const perSlot = (sum: number): number => sum / reservations.length;
  return { receivers: receivers.map(perSlot), allNodeBlocks: allNodeBlocks.map(perSlot) };
}

/** For each goal, the share of the slots in which a user request or a placed block realizes it. */
export function realizedRates(
  blocks: BlockSet,
  reservations: readonly Reservation[],
  placements: readonly (readonly Placement[])[] = [],
): Float64Array {
  const { starts, entries } = blocks.sees;
  const hits = new Float64Array(blocks.problem.goals.length);
  const lastHit = new Int32Array(hits.length).fill(-1);
  const hit = (goals: Int32Array, from: number, to: number, slot: number): void => {
    for (let at = from; at < to; at++) {
      if (lastHit[goals[at]] !== slot) hits[goals[at]]++;
      lastHit[goals[at]] = slot;
    }
  };
  reservations.forEach(({ realized }, slot) => {
    hit(realized, 0, realized.length, slot);
    for (const { block } of placements[slot] ?? [])
      hit(entries, starts[block], starts[block + 1], slot);
  });
  for (let goal = 0; goal < hits.length; goal++) hits[goal] /= reservations.length;
  return hits;
}
