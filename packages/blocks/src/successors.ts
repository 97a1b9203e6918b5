import type { BlockSet } from './block-set.js';
import { groupOf, SupersetIndex } from './supersets.js';

/** A block of an earlier set, known by what it did. */
export interface PastBlock {
  readonly type: number;
  readonly allNodes: boolean;
  readonly goals: ArrayLike<number>;
}

/**
 * For each past block, a block of the new set that sees all its goals that remain, or -1. This lets
 * what is remembered of blocks outlive a change of requests. `goalMoves` gives each past goal's new
 * position, or -1.
 */
export function findSuccessors(
  blocks: BlockSet,
  past: readonly PastBlock[],
  goalMoves: Int32Array,
): Int32Array {
  const { goals } = blocks.problem;
  const groups = blocks.type.map((type, block) => groupOf(type, blocks.allNodes[block]));
  const index = new SupersetIndex(blocks.sees, groups, goals.length);
  const remaining = new Int32Array(goalMoves.length);
  return new Int32Array(past.length).map((_, at) => {
    const block = past[at];
    let count = 0;
    // Once its tracks are gone, a block on one node does its work.
    let allNodes = 0;
    for (let next = 0; next < block.goals.length; next++) {
      const goal = goalMoves[block.goals[next]];
      if (goal < 0) continue;
      remaining[count++] = goal;
      if (block.allNodes && goals[goal].kind === 'track') allNodes = 1;
    }
    return index.smallest(remaining, count, groupOf(block.type, allNodes));
  });
}
