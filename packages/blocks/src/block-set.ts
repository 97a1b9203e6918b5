import type { Configuration, Goal, Noise, System } from '@tuneplan/model';

/** What blocks are generated from. Rates play no part. */
export interface BlockProblem {
  readonly system: System;
  readonly noise: readonly Noise[];
  readonly goals: readonly Goal[];
}

/** Lists of numbers laid end to end: list `k` is `entries[starts[k]]` up to `entries[starts[k + 1]]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

/** A configuration for one receiver type, to be set on every node at once or on any one node. */
export interface Block {
  /** A position in `system.receiverTypes`. */
  readonly type: number;
  readonly allNodes: boolean;
  readonly configuration: Configuration;
}

/** Blocks, numbered from 0, in flat arrays. */
export interface BlockSet {
  readonly problem: BlockProblem;
  readonly count: number;
  readonly type: Int32Array;
  /** 1 for a block on every node, which realizes tracks too; 0 for one on any node. */
  readonly allNodes: Uint8Array;
  /** For each block, the positions in `problem.goals` of what it realizes. */
  readonly sees: Lists;
  configuration(block: number): Configuration;
}

/** How many receivers a block takes for one slot. */
export function receiversTaken(blocks: BlockSet, block: number): number {
  return blocks.allNodes[block] ? blocks.problem.system.nodes : 1;
}

/** For each goal, the sum of the shares of the blocks that see it. */
export function servedRates(
  { count, sees, problem }: BlockSet,
  shares: Float64Array,
): Float64Array {
  const { starts, entries } = sees;
  const served = new Float64Array(problem.goals.length);
  for (let block = 0; block < count; block++) {
    const share = shares[block];
    if (share === 0) continue;
    for (let at = starts[block], end = starts[block + 1]; at < end; at++)
      served[entries[at]] += share;
  }
  return served;
}

export function listAt({ starts, entries }: Lists, list: number): Int32Array {
  return entries.subarray(starts[list], starts[list + 1]);
}

/** For each number below `size`, the lists that hold it, in ascending order. */
export function invert({ starts, entries }: Lists, size: number): Lists {
  const total = starts[starts.length - 1];
  const bounds = new Int32Array(size + 2);
  for (let at = 0; at < total; at++) bounds[entries[at] + 2]++;
  for (let entry = 2; entry < bounds.length; entry++) bounds[entry] += bounds[entry - 1];
  const holders = new Int32Array(total);
  for (let list = 0; list + 1 < starts.length; list++) {
    for (let at = starts[list], end = starts[list + 1]; at < end; at++) {
      holders[bounds[entries[at] + 1]++] = list;
    }
  }
  return { starts: bounds.subarray(0, size + 1), entries: holders };
}

/** The chosen lists, in that order. */
export function pickLists({ starts, entries }: Lists, chosen: readonly number[]): Lists {
  const bounds = new Int32Array(chosen.length + 1);
  for (let at = 0; at < chosen.length; at++) {
    bounds[at + 1] = bounds[at] + starts[chosen[at] + 1] - starts[chosen[at]];
  }
  const picked = new Int32Array(bounds[chosen.length]);
  let next = 0;
  for (const list of chosen) {
    for (let at = starts[list], end = starts[list + 1]; at < end; at++)
      picked[next++] = entries[at];
  }
  return { starts: bounds, entries: picked };
}
