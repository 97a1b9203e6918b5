/** A server is behind once its doubt has been so high for so long, and until the doubt halves. */
const BEHIND = { doubtMs: 200, forMs: 500 };
/** How long it may be behind before it is reconnected. This doubles while that does not help. */
const PATIENCE_MS = { first: 30_000, longest: 3_600_000 };

/**
 * Tells when a server is behind, and when to reconnect it. Lost samples pass for a backlog that
 * never clears, and only a new connection starts the count afresh.
 */
export class BacklogWatch {
  private isBehind = false;
  /** When the doubt last rose above the limit, or else when it was first seen below it. */
  private since?: { readonly time: number; readonly isHigh: boolean };
  private patienceMs = PATIENCE_MS.first;

  /** For a new connection. */
  reset(): void {
    this.isBehind = false;
    this.since = undefined;
  }

  observe(doubtMs: number, now: number): 'behind' | 'caught-up' | undefined {
    const isHigh = doubtMs > (this.isBehind ? BEHIND.doubtMs / 2 : BEHIND.doubtMs);
    if (this.since?.isHigh !== isHigh) this.since = { time: now, isHigh };
    const lastedMs = now - this.since.time;
    if (!isHigh && lastedMs > PATIENCE_MS.first) this.patienceMs = PATIENCE_MS.first;
    if (isHigh === this.isBehind || (isHigh && lastedMs < BEHIND.forMs)) return undefined;
    this.isBehind = isHigh;
    return isHigh ? 'behind' : 'caught-up';
  }

  /**
   * Gives for how long it has been behind, if it is to be reconnected now. A receiver that is not
   * retuned loses nothing to doubt, and is left alone.
   */
  outOfPatience(now: number, lastRetune: number): number | undefined {
    if (!this.isBehind || !this.since) return undefined;
    const { time } = this.since;
    if (lastRetune <= time || now - time <= this.patienceMs) return undefined;
    this.patienceMs = Math.min(2 * this.patienceMs, PATIENCE_MS.longest);
    return now - time;
  }
}
