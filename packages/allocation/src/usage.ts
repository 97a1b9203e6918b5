import { receiversTaken, type BlockSet } from '@tuneplan/blocks';
import type { Capacity } from './problem.js';

/** What these shares take of each receiver type. */
export function usageOf(blocks: BlockSet, shares: Float64Array): Capacity {
  const types = blocks.problem.system.receiverTypes.length;
  const usage = { receivers: new Float64Array(types), allNodeBlocks: new Float64Array(types) };
  for (let block = 0; block < blocks.count; block++) {
    if (shares[block] === 0) continue;
    usage.receivers[blocks.type[block]] += shares[block] * receiversTaken(blocks, block);
    if (blocks.allNodes[block]) usage.allNodeBlocks[blocks.type[block]] += shares[block];
  }
  return usage;
}

export function hasRoom(
  { receivers, allNodeBlocks }: Capacity,
  blocks: BlockSet,
  block: number,
): boolean {
  const type = blocks.type[block];
  return receivers[type] > 0 && (blocks.allNodes[block] === 0 || allNodeBlocks[type] > 0);
}
