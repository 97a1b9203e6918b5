// Weights say who gets less when receivers run out. They must not leave a light goal short while
// receivers are spare, nor drop one for good; these lifts see to that.
import { receiversTaken, servedRates, type BlockSet } from '@tuneplan/blocks';
import type { Loss } from './loss.js';
import type { Capacity } from './problem.js';
import { usageOf } from './usage.js';

/** `level` times every goal's demand, for at most `budget` receivers of each type. */
export interface Lift {
  readonly level: number;
  readonly budget: Float64Array;
}

/** Raises `shares` by each lift in turn. One that is over budget on a type is cut evenly there. */
export function topUp(
  blocks: BlockSet,
  loss: Loss,
  capacity: Capacity,
  shares: Float64Array,
  lifts: readonly Lift[],
): void {
  const { starts, entries } = blocks.sees;
  const served = servedRates(blocks, shares);
  const best = bestBlocks(blocks, loss, capacity, shares, served);
  for (const { level, budget } of lifts) {
    const added = new Float64Array(blocks.count);
    const lacking = new Float64Array(served.length);
    for (let goal = 0; goal < served.length; goal++)
      lacking[goal] = level * loss.demand[goal] - served[goal];
    // Tracks come last among the goals. Lifting them first lifts sub-surveys for nothing.
    for (let goal = served.length - 1; goal >= 0; goal--) {
      const block = best[goal];
      const amount = lacking[goal];
      if (block < 0 || amount <= 0 || budget[blocks.type[block]] <= 0) continue;
      added[block] += amount;
      for (let at = starts[block]; at < starts[block + 1]; at++) lacking[entries[at]] -= amount;
    }
    const wanted = usageOf(blocks, added).receivers;
    for (let block = 0; block < blocks.count; block++) {
      if (added[block] === 0) continue;
      const amount =
        added[block] * Math.min(1, budget[blocks.type[block]] / wanted[blocks.type[block]]);
      shares[block] += amount;
      for (let at = starts[block]; at < starts[block + 1]; at++) served[entries[at]] += amount;
    }
  }
}

/** For each goal, the block that sees it and lowers the loss most for a receiver, or -1. */
function bestBlocks(
  blocks: BlockSet,
  { demand, curvature }: Loss,
  capacity: Capacity,
  shares: Float64Array,
  served: Float64Array,
): Int32Array {
  const { starts, entries } = blocks.sees;
  const worthOf = new Float64Array(served.length);
  let someUnserved = false;
  for (let goal = 0; goal < served.length; goal++) {
    worthOf[goal] = curvature[goal] * Math.max(0, demand[goal] - served[goal]);
    someUnserved ||= served[goal] === 0 && demand[goal] > 0;
  }
  const best = new Int32Array(served.length).fill(-1);
  const bestWorth = new Float64Array(served.length);
  for (let block = 0; block < blocks.count; block++) {
    // No block is worth more than those in use, so the others matter only to a goal with nothing.
    if (shares[block] === 0 && !someUnserved) continue;
    if (
      (blocks.allNodes[block] ? capacity.allNodeBlocks : capacity.receivers)[blocks.type[block]] ===
      0
    )
      continue;
    let worth = 0;
    for (let at = starts[block]; at < starts[block + 1]; at++) worth += worthOf[entries[at]];
    worth /= receiversTaken(blocks, block);
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      if (worth <= bestWorth[entries[at]]) continue;
      bestWorth[entries[at]] = worth;
      best[entries[at]] = block;
    }
  }
  return best;
}
