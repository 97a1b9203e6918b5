import { setTimeout } from 'node:timers/promises';

/** Short enough to notice when the wall clock is set. */
const LONGEST_TIMER_MS = 1000;
/** `Date.now` counts whole milliseconds, so a smaller difference is no sign of anything. */
const WALL_CLOCK_GRAIN_MS = 2;

/** Waits for that long, or until `signal` aborts. Even no time lets sockets and signals in. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(Math.max(0, milliseconds), undefined, { signal }).catch(() => undefined);
}

/**
 * Slot k begins k slots after the start, however late the slots before it were. An aligned clock
 * starts at the next whole number of slots since 1970, and its boundaries follow the wall clock.
 */
export class SlotClock {
  private start = performance.now();

  constructor(
    private readonly slotMs: number,
    private readonly aligned = false,
  ) {
    if (aligned) this.start += slotMs - (Date.now() % slotMs);
  }

  currentSlot(): number {
    return Math.floor((performance.now() - this.start) / this.slotMs);
  }

  /** Returns when the slot has begun, or at once when `signal` aborts. */
  async waitFor(slot: number, signal?: AbortSignal): Promise<void> {
    // A timer may fire a little early, hence the loop.
    do {
      if (this.aligned) this.followWallClock();
      const left = this.start + slot * this.slotMs - performance.now();
      await pause(Math.min(left, LONGEST_TIMER_MS), signal);
    } while (this.currentSlot() < slot && !signal?.aborted);
  }

  private followWallClock(): void {
    const startOnWall = Date.now() - (performance.now() - this.start);
    const error = startOnWall - Math.round(startOnWall / this.slotMs) * this.slotMs;
    if (Math.abs(error) > WALL_CLOCK_GRAIN_MS) this.start -= error;
  }
}
