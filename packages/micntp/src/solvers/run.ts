import { REPORTING } from '../tuning.js';
import { OperationCounter } from './operation-counter.js';

/** A feasible amount of each cover, and a cost below which there is none. */
export interface Answer {
  amounts: Float64Array;
  /** Infinity stands for the answer's own cost, when that is proved to be the least. */
  bound: number;
  duals?: Float64Array;
}

/** An answer, or the targets that cannot be met. */
export type Outcome = Answer | { uncovered: number[] };

/** What a solve is doing: finding a first answer, a bound, a better answer, or a proof. */
export type Phase = 'start' | 'bound' | 'search' | 'proof';

export const PROVED = Infinity;

/** What a caller may add to a search. */
export interface Guidance {
  /** Stop once the answer is within this share of its cost from the bound. */
  gap?: number;
  /** An amount for each column to begin from. It need not be whole, or meet the demands. */
  start?: Float64Array;
  team?: Team;
}

/** For a search in a worker: its ties to the other threads that search the same covering. */
interface Team {
  /** A helper only searches, and leaves the proofs to the first thread. */
  isHelper: boolean;
  /** Says that helpers would be of use, though there may be no answer yet. */
  invite(): void;
  /** Is given the amounts of each answer just before it is reported. */
  share(amounts: Float64Array): void;
  /** Another thread's amounts, if better ones have come since the last call. */
  receive(): Float64Array | undefined;
}

/** What a solver knows of its caller: when to stop, and where to report progress. */
export class Run {
  readonly counter = new OperationCounter();
  private nextReport = 0;
  private nextPause = performance.now() + REPORTING.yieldIntervalMs;
  private halted = false;

  constructor(
    readonly seed: number,
    private readonly deadline: number,
    private readonly isCancelled: () => boolean,
    private readonly listener?: (phase: Phase, answer: Answer) => void,
    readonly guidance: Guidance = {},
  ) {}

  /** Whether the caller asks for no more than an answer with this cost and bound. */
  isCloseEnough(objective: number, bound: number): boolean {
    return objective - bound <= (this.guidance.gap ?? 0) * objective;
  }

  get secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  readonly shouldStop = (): boolean =>
    (this.halted ||= performance.now() >= this.deadline || this.isCancelled());

  /** Passes on the best answer, at most every few hundredths of a second unless `urgent`. */
  report(phase: Phase, answer: () => Answer, urgent = false): void {
    if (this.listener === undefined || (!urgent && performance.now() < this.nextReport)) return;
    const began = performance.now();
    this.listener(phase, answer());
    const now = performance.now();
    this.nextReport = now + Math.max(REPORTING.intervalMs, (now - began) / REPORTING.mostShare);
  }

  /** Now and then lets the caller's timers and events run, which is how a signal can abort. */
  async pause(): Promise<void> {
    if (performance.now() < this.nextPause) return;
    await new Promise((resume) => setTimeout(resume));
    this.nextPause = performance.now() + REPORTING.yieldIntervalMs;
  }
}
