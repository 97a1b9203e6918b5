import type { BlockSet } from '@tuneplan/blocks';
import type { Random, Tuning } from '@tuneplan/model';

/** In place of a node, for a block that is on them all. */
export const ALL_NODES = -1;

export interface Placement {
  readonly block: number;
  readonly node: number;
}

/** A slot with the user requests and the looks for deadlines in it, and nothing else yet. */
export interface Reservation {
  readonly seats: readonly (Tuning & { readonly node: number })[];
  /** The receivers left, at `type × nodes + node`. */
  readonly free: Int32Array;
  /** The goals that the seats realize. */
  readonly realized: Int32Array;
}

/** A configuration that a receiver of a node has had for the last `slots` slots. */
export interface HeldTuning extends Tuning {
  readonly node: number;
  readonly slots: number;
}

/** A run of slots with the same seats. */
export interface ReservedStretch extends Pick<Reservation, 'seats' | 'free'> {
  readonly slots: number;
}

/** What a constructor must know when a retune or a dwell costs time. */
export interface RetuneCosts {
  /** For each receiver type, each goal's lead: the slots that a stay lasts up to its first hit. */
  readonly leads: readonly Int32Array[];
  /** For each receiver type, its settling time in slots, which may be a fraction. */
  readonly settling: readonly number[];
  /** The stays under way before the plan. */
  readonly held: readonly HeldTuning[];
  /** What is expected to be reserved after the plan, as far as a lead can reach. */
  readonly later: readonly ReservedStretch[];
}

/** What constructors carry from plan to plan. Entries start at 0, and constructors update them. */
export interface ConstructionMemory {
  /** For each goal, 1 once it has had a hit. */
  readonly everSeen: Float64Array;
  /** For each goal, the slots since its last hit, or since it was put. */
  readonly waited: Float64Array;
  /** For each goal, one bit for each node that has seen it since they all last had. */
  readonly seenFrom: Float64Array;
  /** For each goal, the hits that it has lately been short of. Only small systems keep it up. */
  readonly lag?: Float64Array;
  /** For each goal, the rate that it has missed on average. The allocation keeps this up. */
  readonly debt?: Float64Array;
  /** For each block, the placements by which it is behind its share. */
  readonly credit: Float64Array;
  /** For each block, the slots for which its stay is still to last. */
  readonly stayLeft?: Float64Array;
  /** For each slot of the plan before, its blocks. The planner keeps this up. */
  readonly previousPlan: readonly (readonly number[])[];
}

export interface ConstructionProblem {
  readonly blocks: BlockSet;
  readonly shares: Float64Array;
  /** For each goal, its rate and its weight in the score. */
  readonly rates: Float64Array;
  readonly weights: Float64Array;
  /** For each goal, the rate to serve beyond its own, ahead of or after user requests. */
  readonly pace?: Float64Array;
  /** For each goal, what more of it is worth to the allocation, if that says. */
  readonly worth?: Float64Array;
  /** For each receiver type, about how many receivers would give every goal its rate. */
  readonly needed?: Float64Array;
  /** Whether the shares must be kept to, even where departing from them would serve the rates better. */
  readonly keepToShares?: boolean;
  /** Absent when a retune is free and no goal has a dwell. */
  readonly retuneCosts?: RetuneCosts;
  /** One for each slot of the plan. */
  readonly reservations: readonly Reservation[];
  readonly random: Random;
  readonly memory: ConstructionMemory;
}

/** Gives, for each slot, the blocks in it. They must fit the receivers that are free. */
export type PlanConstructor = (problem: ConstructionProblem) => Placement[][];
