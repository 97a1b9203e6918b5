import { setTimeout } from 'node:timers/promises';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Slot k begins k slots after the start, however late the slots before it were. */
export class SlotClock {
  private readonly start = performance.now();

  constructor(private readonly slotMs: number) {}

  currentSlot(): number {
    return Math.floor((performance.now() - this.start) / this.slotMs);
  }

  /** Returns when the slot has begun, or at once when `signal` aborts. */
  async waitFor(slot: number, signal: AbortSignal): Promise<void> {
    // A timer may fire a little early, hence the loop. One pass lets sockets and signals in.
    do {
      const left = this.start + slot * this.slotMs - performance.now();
      const delay = Math.min(Math.max(0, left), LONGEST_TIMER_MS);
      await setTimeout(delay, undefined, { signal }).catch(() => undefined);
    } while (this.currentSlot() < slot && !signal.aborted);
  }
}
