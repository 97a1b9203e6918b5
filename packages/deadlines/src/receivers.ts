import type { Slot } from '@tuneplan/model';
import type { Hold, PlanningContext } from './context.js';
import type { Window } from './windows.js';

/** One receiver. */
export interface ReceiverState {
  readonly type: number;
  readonly node: number;
  window: Window | null;
  /** The first slot of its stay. */
  since: number;
  /** A user request or a look for a deadline holds it up to, but not including, this slot. */
  pinnedUntil: number;
}

/** What every receiver is tuned to, and since when. */
export class ReceiverPool {
  /** In the order of a plan. */
  readonly receivers: ReceiverState[] = [];
  readonly banks: ReceiverState[][] = [];
  /** What it is worth to leave a receiver on a window, where that is more than nothing. */
  readonly keepValues = new Map<Window, number>();
  private readonly isHit: Uint8Array;

  constructor(private readonly context: PlanningContext) {
    this.isHit = new Uint8Array(context.goals.length);
    const { nodes, receiverTypes } = context.system;
    for (let node = 0; node < nodes; node++) {
      receiverTypes.forEach(({ perNode }, type) => {
        const bank = Array.from({ length: perNode[node] }, (): ReceiverState => {
          return { type, node, window: null, since: 0, pinnedUntil: 0 };
        });
        this.banks.push(bank);
        for (const receiver of bank) this.receivers.push(receiver);
      });
    }
  }

  copy(): ReceiverPool {
    const copy = new ReceiverPool(this.context);
    this.receivers.forEach((receiver, at) => Object.assign(copy.receivers[at], receiver));
    return copy;
  }

  get slot(): Slot {
    return this.receivers.map(({ window }) => window?.configuration ?? null);
  }

  bank(type: number, node: number): ReceiverState[] {
    return this.banks[this.context.bank(type, node)];
  }

  holder(window: Window, node: number): ReceiverState | undefined {
    return this.bank(window.type, node).find((receiver) => receiver.window === window);
  }

  /** Since when the window has been on every node, or on some node. Infinity if it is not. */
  heldSince(window: Window, onAllNodes: boolean): number {
    let since = onAllNodes ? -Infinity : Infinity;
    for (let node = 0; node < this.context.system.nodes; node++) {
      const here = this.holder(window, node)?.since ?? Infinity;
      since = onAllNodes ? Math.max(since, here) : Math.min(since, here);
    }
    return since;
  }

  /**
   * The receiver that has the window already, or else the unpinned one whose retune loses least.
   */
  choose(window: Window, node: number, slot: number): ReceiverState | undefined {
    let chosen: ReceiverState | undefined;
    let least = Infinity;
    for (const receiver of this.bank(window.type, node)) {
      if (receiver.window === window) return receiver;
      if (receiver.pinnedUntil > slot) continue;
      // Ties go to the last receiver, so that the first need never be retuned.
      const loss = receiver.window === null ? -1 : (this.keepValues.get(receiver.window) ?? 0);
      if (loss <= least) [chosen, least] = [receiver, loss];
    }
    return chosen;
  }

  tune(receiver: ReceiverState, window: Window | null, slot: number): void {
    if (receiver.window === window) return;
    receiver.window = window;
    receiver.since = receiver.pinnedUntil = slot;
  }

  /** Pins what starts in one slot. What is in place goes first, so that nothing displaces it. */
  pin(holds: readonly Hold[], slot: number): void {
    const moving: Hold[] = [];
    const take = ({ window, node, to }: Hold, inPlaceOnly: boolean): void => {
      const receiver = inPlaceOnly ? this.holder(window, node) : this.choose(window, node, slot);
      if (receiver) {
        this.tune(receiver, window, slot);
        receiver.pinnedUntil = Math.max(receiver.pinnedUntil, to);
      } else if (inPlaceOnly) moving.push({ window, node, from: slot, to });
      else throw new Error(`the timetable overfills node ${node} in slot ${slot}`);
    };
    for (const { window, node, to } of holds)
      for (const each of this.context.nodesOf(node))
        take({ window, node: each, from: slot, to }, true);
    for (const hold of moving) take(hold, false);
  }

  /** The pins that last into a slot, from there on. */
  pins(from: number): Hold[] {
    return this.receivers.flatMap(({ window, node, pinnedUntil: to }) =>
      window && to > from ? [{ window, node, from, to }] : [],
    );
  }

  /** Leaves every receiver that is not pinned idle. */
  release(slot: number): void {
    for (const receiver of this.receivers)
      if (receiver.pinnedUntil <= slot) this.tune(receiver, null, slot);
  }

  /** The goals that are realized in the slot. */
  hits(slot: number): number[] {
    const { leads, needsAllNodes } = this.context;
    const { isHit } = this;
    const hits: number[] = [];
    for (const window of new Set(this.receivers.map((receiver) => receiver.window))) {
      if (window === null) continue;
      const onAny = slot + 1 - this.heldSince(window, false);
      const onAll = slot + 1 - this.heldSince(window, true);
      const lead = leads[window.type];
      for (const goal of window.sees) {
        if (isHit[goal] || (needsAllNodes[goal] ? onAll : onAny) < lead[goal]) continue;
        isHit[goal] = 1;
        hits.push(goal);
      }
    }
    for (const goal of hits) isHit[goal] = 0;
    return hits;
  }
}
