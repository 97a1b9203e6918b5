// The stays of a plan under construction: which are under way, and how long a new one can last
// before a reservation or another stay needs its receiver.
import type { Tuning } from '@tuneplan/model';
import {
  ALL_NODES,
  type ConstructionProblem,
  type Placement,
  type ReservedStretch,
  type RetuneCosts,
} from './problem.js';
import { sameConfiguration } from './receivers.js';

/** A block that keeps its receivers up to, but not including, slot `until`. */
export interface Stay extends Placement {
  until: number;
}

/** For each block that is on some receiver, a number for each node. */
type ByNode = Map<number, Int32Array>;

export class Stays {
  /** For each type, the stays that hold receivers in the present slot. */
  readonly current: Stay[][];
  private slot = 0;
  private readonly nodes: number;
  private readonly everyNode: readonly number[];
  /** The plan's slots and those after it, and for each the blocks that its seats happen to be. */
  private readonly stretches: readonly ReservedStretch[];
  private readonly seated: ByNode[] = [];
  /** For each type, the receivers kept clear from a slot on for a stay that has had to wait. */
  private readonly claims: ({ node: number; from: number } | undefined)[] = [];
  /** How many slots each node has had each block. */
  private held: ByNode;
  private readonly blocksByCenter = new Map<number, number[]>();

  constructor(
    private readonly problem: ConstructionProblem,
    { held, later }: RetuneCosts,
  ) {
    const { blocks, reservations, memory } = problem;
    this.nodes = blocks.problem.system.nodes;
    this.everyNode = [...Array(this.nodes).keys()];
    this.current = blocks.problem.system.receiverTypes.map(() => []);
    this.stretches = [
      ...reservations.map(({ seats, free }) => ({ slots: 1, seats, free })),
      ...later,
    ];
    for (const tunings of [held, ...this.stretches.map(({ seats }) => seats)])
      for (const { configuration } of tunings) this.blocksByCenter.set(configuration.center, []);
    blocks.configurations.forEach(({ center }, block) =>
      this.blocksByCenter.get(center)?.push(block),
    );
    this.held = this.asBlocks(held);
    for (const [block, slots] of this.held) {
      const until = memory.stayLeft?.[block] ?? 0;
      const node = blocks.allNodes[block] ? ALL_NODES : slots.indexOf(Math.max(...slots));
      // A stay whose block has moved since has lost its lead, and starts afresh.
      if (until > 0 && this.heldFor(block, node) > 0) this.start({ block, node, until });
    }
  }

  nodesOf(node: number): readonly number[] {
    return node === ALL_NODES ? this.everyNode : [node];
  }

  /** For how many slots before this one a node, or every node, has had the block. */
  heldFor(block: number, node: number): number {
    const slots = this.held.get(block);
    if (slots === undefined) return 0;
    return node === ALL_NODES ? Math.min(...slots) : slots[node];
  }

  /** Whether a reservation has this very block on the node, so that a stay needs no receiver there. */
  isSeated(block: number, node: number, stretch = this.slot): boolean {
    const seated = (this.seated[stretch] ??= this.asBlocks(this.stretches[stretch].seats));
    return seated.size > 0 && seated.get(block)?.[node] === 1;
  }

  start(stay: Stay): void {
    this.current[this.problem.blocks.type[stay.block]].push(stay);
  }

  /** For how many slots from `from`, up to `most`, the block can have a node or every node. */
  room(block: number, node: number, most: number, from = this.slot): number {
    for (const each of this.nodesOf(node))
      if (most > 0) most = this.roomOn(block, each, most, from);
    return most;
  }

  /**
   * Keeps receivers clear for a stay that only other stays are in the way of. Shorter ones would
   * otherwise take each receiver as it came free, and put it off for ever.
   */
  claim(block: number, nodes: readonly number[], length: number): void {
    const type = this.problem.blocks.type[block];
    if (this.claims[type]) return;
    for (const from of new Set(
      this.current[type].map(({ until }) => until).sort((a, b) => a - b),
    )) {
      const node = nodes.find((each) => this.room(block, each, length, from) === length);
      if (node === undefined) continue;
      this.claims[type] = { node, from };
      return;
    }
  }

  /** Ends the present slot, which has these placements beside its reservations. */
  advance(placements: readonly Placement[]): void {
    const held = this.asBlocks(this.stretches[this.slot].seats);
    for (const { block, node } of placements)
      for (const each of this.nodesOf(node)) this.entryOf(held, block)[each] = 1;
    for (const [block, slots] of held) {
      const before = this.held.get(block);
      if (before) for (let node = 0; node < this.nodes; node++) slots[node] *= 1 + before[node];
    }
    this.held = held;
    this.claims.length = 0;
    this.slot++;
    this.current.forEach((stays, type) => {
      this.current[type] = stays.filter(({ until }) => until > this.slot);
    });
  }

  /** Writes to memory how long each stay is still to last after the plan. */
  save(): void {
    const stayLeft = this.problem.memory.stayLeft?.fill(0);
    if (stayLeft === undefined) return;
    for (const { block, until } of this.current.flat()) stayLeft[block] = until - this.slot;
  }

  private roomOn(block: number, node: number, most: number, from: number): number {
    const type = this.problem.blocks.type[block];
    const isHere = (taker: { node: number }): boolean =>
      taker.node === node || taker.node === ALL_NODES;
    const stays = this.current[type].filter(isHere);
    const claim = this.claims[type];
    const claimed = claim && isHere(claim) ? claim.from : Infinity;
    for (let at = this.slot, start = at; at < this.stretches.length && start < from + most; at++) {
      const { slots, free } = this.stretches[at];
      const end = Math.min(start + slots, from + most);
      // Stays only end, so a stretch is fullest where it begins, or where the claim does.
      for (const slot of [Math.max(start, from), Math.max(start, from, claimed)]) {
        if (slot >= end) break;
        let taken = slot >= claimed ? 1 : 0;
        for (const { until } of stays) if (until > slot) taken++;
        if (taken >= free[type * this.nodes + node] && !this.isSeated(block, node, at))
          return slot - from;
      }
      start += slots;
    }
    return most;
  }

  private asBlocks(tunings: readonly (Tuning & { node: number; slots?: number })[]): ByNode {
    const { blocks } = this.problem;
    const found: ByNode = new Map();
    for (const { type, configuration, node, slots = 1 } of tunings) {
      for (const block of this.blocksByCenter.get(configuration.center) ?? []) {
        if (blocks.type[block] !== type) continue;
        if (sameConfiguration(blocks.configurations[block], configuration))
          this.entryOf(found, block)[node] = Math.min(slots, LONG_ENOUGH);
      }
    }
    return found;
  }

  private entryOf(byNode: ByNode, block: number): Int32Array {
    const entry = byNode.get(block) ?? new Int32Array(this.nodes);
    byNode.set(block, entry);
    return entry;
  }
}

/** Longer than any lead, and short enough to count on from in 32 bits. */
const LONG_ENOUGH = 2 ** 30;
