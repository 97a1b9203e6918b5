import type { BlockSet } from '@tuneplan/blocks';

/** What each receiver type has free in an average slot. */
export interface Capacity {
  /** Receivers, summed over the nodes. */
  readonly receivers: Float64Array;
  /** Blocks on every node that fit: the receivers of the node that has fewest. */
  readonly allNodeBlocks: Float64Array;
}

/** What allocators carry from plan to plan. Entries start at 0, and allocators update them. */
export interface AllocationMemory {
  /** For each goal, its rate less the rate at which the last plan realized it. */
  readonly missed: Float64Array;
  /** For each goal, a discounted sum of what it has missed. */
  readonly debt: Float64Array;
  /** For each goal, how many plans it has been part of. The planner keeps this up, and `missed`. */
  readonly age: Float64Array;
  /** For each block, where the search for shares starts, and how that last changed. */
  readonly share: Float64Array;
  readonly drift: Float64Array;
  /** For each receiver type two prices: of a receiver, and of room on every node. */
  readonly price: Float64Array;
}

export interface AllocationProblem {
  readonly blocks: BlockSet;
  /** For each goal: its rate, its weight in the score, and the rate that user requests give it. */
  readonly rates: Float64Array;
  readonly weights: Float64Array;
  readonly givenByUsers: Float64Array;
  /** For each goal, the rate to serve beyond its own, ahead of or after user requests. */
  readonly pace?: Float64Array;
  /** For each receiver type, each goal's lead, where a retune or a dwell costs time. */
  readonly leads?: readonly Int32Array[];
  readonly capacity: Capacity;
  readonly planLength: number;
  readonly discount: number;
  readonly memory: AllocationMemory;
}

export interface Allocation {
  /** For each block, how many times it should be placed in an average slot. */
  readonly shares: Float64Array;
  /** For each receiver type, about how many receivers would give every goal its rate. */
  readonly needed: Float64Array;
  /** For each goal, by how much a little more of it would lower the squared shortfall. */
  readonly worth?: Float64Array;
}

export type Allocator = (problem: AllocationProblem) => Allocation;
