// When was sample n of a connection taken? At n / rate + origin, where the origin is unknown, creeps
// with the dongle's crystal, and jumps forward whenever samples are lost. It can only be bounded:
//
// - From above, by arrivals. No sample arrives before it is taken, so each arrival bounds the
//   origin of all samples up to it. It says nothing of later ones, for some may be lost in between.
// - From below, by the connection. No sample is older than that, and losses only make samples later.
//
// The lower bound would have to fall for ever to allow for the crystal. So it follows the promptest
// arrivals at a fixed distance, no faster than a crystal can drift. Arrivals that step away from it
// are a backlog or a loss. The two look alike, so then it does not follow, and the doubt widens.

/** How far the dongle's clock may run from ours: 200 ppm. */
export const DRIFT = 200e-6;
/** Arrivals may be this much later than usual and still be followed: the lower bound's error. */
const JITTER_MS = 10;
/** The promptest arrival of so long a period stands for all. */
const PERIOD_MS = 2000;

/** Bounds the times of one connection's samples. Times are milliseconds on a steady clock. */
export class SampleClock {
  /** The distance at which the lower bound follows. Unknown during the first period. */
  private usualDoubt?: number;
  private promptest = Infinity;
  private periodStart?: number;

  constructor(
    private readonly sampleRate: number,
    /** The lower bound on the origin. */
    public earliestOrigin: number,
  ) {}

  durationOf(samples: number): number {
    return (1000 * samples) / this.sampleRate;
  }

  samplesIn(milliseconds: number): number {
    return (milliseconds * this.sampleRate) / 1000;
  }

  /** Notes that `count` samples in all have come by `now`. Gives an upper bound on their origin. */
  observe(count: number, now: number): number {
    const origin = now - this.durationOf(count);
    // More has come than there was time to take: the server had older samples in store.
    this.earliestOrigin = Math.min(this.earliestOrigin, origin);
    this.promptest = Math.min(this.promptest, origin);
    this.periodStart ??= now;
    if (now - this.periodStart >= PERIOD_MS) {
      this.follow(DRIFT * (now - this.periodStart));
      this.periodStart = now;
      this.promptest = Infinity;
    }
    return origin;
  }

  /** Whether an upper bound is about as tight as this connection's get. */
  isPrompt(latestOrigin: number): boolean {
    return latestOrigin - this.earliestOrigin <= (this.usualDoubt ?? JITTER_MS) + JITTER_MS;
  }

  private follow(mostDrift: number): void {
    const doubt = this.promptest - this.earliestOrigin;
    const change = doubt - (this.usualDoubt ?? doubt);
    if (this.usualDoubt === undefined) {
      this.earliestOrigin -= mostDrift;
      this.usualDoubt = doubt + mostDrift;
    } else if (change > JITTER_MS) {
      this.earliestOrigin -= mostDrift;
    } else if (change >= 0) {
      this.earliestOrigin += Math.min(change, mostDrift);
    } else {
      // First undo any jitter that was followed. The rest is a backlog that has cleared.
      const undone = Math.min(-change, JITTER_MS + mostDrift);
      this.earliestOrigin -= undone;
      this.usualDoubt = doubt + undone;
    }
  }
}
