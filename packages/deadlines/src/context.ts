// What every step of this package works from. Slots count from the next one to be planned.
import { rowAt, transpose, type BlockSet, type SparseMatrix } from '@tuneplan/blocks';
import { ALL_NODES } from '@tuneplan/construction';
import { durationMs, type Goal, type System } from '@tuneplan/model';
import { leadsOn } from '@tuneplan/model/internal';
import { largest, smallest } from './collections.js';
import type { ReceiverPool } from './receivers.js';
import { WindowCatalog, type Window } from './windows.js';

/** A window on one receiver of a node, or of every node, from slot `from` up to but not including `to`. */
export interface Hold {
  readonly window: Window;
  readonly node: number;
  readonly from: number;
  readonly to: number;
}

export class PlanningContext {
  readonly system: System;
  readonly goals: readonly Goal[];
  readonly catalog: WindowCatalog;
  /** For each receiver type, each goal's lead. */
  readonly leads: Int32Array[];
  /** For each receiver type, its settling time in slots. */
  readonly settling: number[];
  /** For each goal, its period, or Infinity if it has no deadline. */
  readonly periods: Float64Array;
  /** For each goal, 1 if it needs its window on more than one node. */
  readonly needsAllNodes: Uint8Array;
  private readonly everyNode: readonly number[];
  private transposed?: SparseMatrix;

  constructor(readonly blocks: BlockSet) {
    const { system, goals } = blocks.problem;
    this.system = system;
    this.goals = goals;
    this.catalog = WindowCatalog.of(goals);
    this.leads = system.receiverTypes.map((type) => leadsOn(type, goals, system.slotMs));
    this.settling = system.receiverTypes.map(({ settle }) =>
      settle === undefined ? 0 : durationMs(settle) / system.slotMs,
    );
    this.everyNode = [...Array(system.nodes).keys()];
    this.periods = new Float64Array(goals.length);
    this.needsAllNodes = new Uint8Array(goals.length);
    goals.forEach(({ kind, period = Infinity }, goal) => {
      this.periods[goal] = period;
      this.needsAllNodes[goal] = kind === 'track' && system.nodes > 1 ? 1 : 0;
    });
  }

  /** For each goal, the blocks that see it. */
  get blocksByGoal(): SparseMatrix {
    return (this.transposed ??= transpose(this.blocks.sees, this.goals.length));
  }

  windowOf(block: number): Window {
    const { type, configurations } = this.blocks;
    return this.catalog.window({ type: type[block], configuration: configurations[block] });
  }

  /** The receivers of one type on one node are a bank. Banks are in the order of a plan. */
  bank(type: number, node: number): number {
    return node * this.system.receiverTypes.length + type;
  }

  /** The share of a receiver that a goal needs when it is alone in its window. */
  load(goal: number, type: number): number {
    return Math.min(1, this.leads[type][goal] / this.periods[goal]);
  }

  nodesOf(node: number): readonly number[] {
    return node === ALL_NODES ? this.everyNode : [node];
  }

  /** The receiver types that can see a goal. */
  typesOf(goal: number): readonly number[] {
    let types = typesByBlocks.get(this.blocks.sees);
    if (types === undefined) {
      const { count, type, sees } = this.blocks;
      types = this.goals.map(() => []);
      for (let block = 0; block < count; block++)
        for (const seen of rowAt(sees, block))
          if (!types[seen].includes(type[block])) types[seen].push(type[block]);
      typesByBlocks.set(sees, types);
    }
    return types[goal];
  }

  /** A goal's lead on the quickest type that can see it. */
  leastLead(goal: number): number {
    const lead = this.leads[0][goal];
    if (this.leads.every((leads) => leads[goal] === lead)) return lead;
    return smallest(this.typesOf(goal).map((type) => this.leads[type][goal]));
  }

  /** The last slot that the rules allow for the first hit of a goal that starts now. */
  firstDue(goal: number): number {
    let lead = 1;
    for (const leads of this.leads) lead = Math.max(lead, leads[goal]);
    return lead - 2 + this.periods[goal];
  }

  /**
   * A first hit may come early and by chance, on a quicker type or in a stay that is under way, and
   * the next is then due a period after it. No step expects a hit to bring a due slot forward, so
   * this is `due`, or else a period after the earliest such hit.
   */
  safeDue(goal: number, pool: ReceiverPool, due = this.firstDue(goal)): number {
    const period = this.periods[goal];
    if (due <= period || due === Infinity) return due;
    let latest = Math.min(due, this.leastLead(goal) - 1 + period);
    for (const { window, type, since } of pool.receivers) {
      if (!window?.sees.includes(goal)) continue;
      const hit = Math.max(0, since + this.leads[type][goal] - 1);
      // Until a request has a lead, every stay is taken to be one slot old, and may be older.
      latest = Math.min(latest, Math.max(hit, (since === -1 ? 0 : hit) + period));
    }
    return latest;
  }

  /** For how long these holds, all under way, leave no receiver that could see a goal. */
  blockedUntil(goal: number, holds: readonly Hold[]): number {
    const untilOn = (type: number, node: number): number => {
      const here = holds.filter((hold) => hold.window.type === type && hold.node === node);
      const isFull = here.length === this.system.receiverTypes[type].perNode[node];
      if (!isFull || here.some(({ window }) => window.sees.includes(goal))) return 0;
      return smallest(here.map(({ to }) => to));
    };
    const overNodes = this.needsAllNodes[goal] ? largest : smallest;
    return smallest(
      this.typesOf(goal).map((type) =>
        overNodes(this.everyNode.map((node) => untilOn(type, node))),
      ),
    );
  }
}

const typesByBlocks = new WeakMap<SparseMatrix, number[][]>();
