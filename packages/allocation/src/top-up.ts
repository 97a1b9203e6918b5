// Weights say who gets less when receivers run out. They must not leave a light goal short while
// receivers are spare, nor drop one for good; these lifts see to that.
import { receiversTaken, servedRates, type BlockSet } from '@tuneplan/blocks';
import type { Loss } from './loss.js';
import type { Capacity } from './problem.js';
import { hasRoom, usageOf } from './usage.js';

/** `level` times every goal's demand, within `budget`. */
export interface Lift {
  readonly level: number;
  readonly budget: Capacity;
}

/** Raises `shares` by each lift in turn. One that is over budget on a type is cut evenly there. */
export function topUp(
  blocks: BlockSet,
  loss: Loss,
  shares: Float64Array,
  lifts: readonly Lift[],
): void {
  const { starts, entries } = blocks.sees;
  const served = servedRates(blocks, shares);
  const lacking = new Float64Array(served.length);
  for (const { level, budget } of lifts) {
    const short: number[] = [];
    // Tracks come last among the goals. Lifting them first lifts sub-surveys for nothing.
    for (let goal = served.length - 1; goal >= 0; goal--) {
      lacking[goal] = level * loss.demand[goal] - served[goal];
      if (lacking[goal] > 0) short.push(goal);
    }
    if (short.length === 0) continue;

    // Blocks in use are worth as much as any, so the others are tried only when they must be.
    const hasBudget = (block: number): boolean => hasRoom(budget, blocks, block);
    const inUse = bestBlocks(
      blocks,
      loss,
      served,
      (block) => shares[block] > 0 && hasBudget(block),
    );
    const best = short.every((goal) => inUse[goal] >= 0)
      ? inUse
      : bestBlocks(blocks, loss, served, hasBudget);
    const added = new Float64Array(blocks.count);
    for (const goal of short) {
      const block = best[goal];
      const amount = lacking[goal];
      if (block < 0 || amount <= 0) continue;
      added[block] += amount;
      for (let at = starts[block]; at < starts[block + 1]; at++) lacking[entries[at]] -= amount;
    }

    const wanted = usageOf(blocks, added);
    for (let block = 0; block < blocks.count; block++) {
      if (added[block] === 0) continue;
      const type = blocks.type[block];
      const room = blocks.allNodes[block]
        ? budget.allNodeBlocks[type] / wanted.allNodeBlocks[type]
        : 1;
      const amount =
        added[block] * Math.min(1, room, budget.receivers[type] / wanted.receivers[type]);
      shares[block] += amount;
      for (let at = starts[block]; at < starts[block + 1]; at++) served[entries[at]] += amount;
    }
  }
}

/** For each goal, the allowed block that sees it and lowers the loss most for a receiver, or -1. */
function bestBlocks(
  blocks: BlockSet,
  { demand, curvature }: Loss,
  served: Float64Array,
  allowed: (block: number) => boolean,
): Int32Array {
  const { starts, entries } = blocks.sees;
  const best = new Int32Array(served.length).fill(-1);
  const bestWorth = new Float64Array(served.length);
  for (let block = 0; block < blocks.count; block++) {
    if (!allowed(block)) continue;
    let worth = 0;
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      const goal = entries[at];
      worth += curvature[goal] * Math.max(0, demand[goal] - served[goal]);
    }
    worth /= receiversTaken(blocks, block);
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      if (worth <= bestWorth[entries[at]]) continue;
      bestWorth[entries[at]] = worth;
      best[entries[at]] = block;
    }
  }
  return best;
}
