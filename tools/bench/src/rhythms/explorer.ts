// Says which window gets the time that no prediction claims.
import { Random } from '@tuneplan/model';
import type { RhythmLearner } from '@tuneplan/rhythms';
import { between } from '@tuneplan/test-support/rhythms';

/** Turns differ in length, so that they keep step with no source. */
const TURN_MS = [100_000, 200_000];
/** A window's turns are in proportion to its yield and this much, so that a quiet one has some. */
const LEAST_YIELD = 0.003;
/** What a second of a turn counts for, in messages, besides the window's yield. */
const CURIOSITY = 0.01;
/** How often it looks whether a source has been lost. */
const ROLL_CALL_MS = 20_000;

interface Turn {
  /** A position in `windows`, and what a second there is worth. */
  readonly explored: number;
  readonly worth: number;
}

export class Explorer {
  private readonly random: Random;
  /** For each window, the turns that it has had beyond its share. */
  private readonly ahead: number[];
  private lost = new Set<string>();
  private turn: Turn = { explored: 0, worth: 0 };
  private endMs = 0;

  constructor(
    private readonly learner: RhythmLearner,
    private readonly windows: readonly string[],
    seed: number,
  ) {
    this.random = new Random(seed);
    this.ahead = windows.map(() => 0);
  }

  turnAt(nowMs: number): Turn {
    // A source that has restarted is found again by listening to its window at once.
    const urgent = nowMs % ROLL_CALL_MS === 0 ? this.newlyLost(nowMs) : -1;
    if (urgent < 0 && nowMs < this.endMs) return this.turn;

    const known = this.learner.channels();
    const summaries = this.windows.map((name) => known.find(({ channel }) => channel === name));
    const yields = summaries.map((summary) => summary?.yieldPerSecond ?? 0);
    let explored = urgent >= 0 ? urgent : summaries.indexOf(undefined);
    if (explored < 0) {
      const total = yields.reduce((sum, each) => sum + each + LEAST_YIELD, 0);
      yields.forEach((each, window) => (this.ahead[window] -= (each + LEAST_YIELD) / total));
      explored = this.ahead.indexOf(Math.min(...this.ahead));
      this.ahead[explored]++;
    }
    this.endMs = nowMs + between(this.random, TURN_MS[0], TURN_MS[1]);
    return (this.turn = { explored, worth: CURIOSITY + yields[explored] });
  }

  /** The window of a source that was not lost at the last roll call, or -1. */
  private newlyLost(nowMs: number): number {
    const lost = this.learner.sources(nowMs).filter(({ status }) => status === 'lost');
    const first = lost.find(({ source }) => !this.lost.has(source));
    this.lost = new Set(lost.map(({ source }) => source));
    return first ? this.windows.indexOf(first.channel) : -1;
  }
}
