// How much each goal needs a look in the current slot.
import { rowAt, servedRates } from '@tuneplan/blocks';
import type { ConstructionProblem } from './problem.js';
import type { StayLengths } from './stay-lengths.js';

const TUNING = {
  /** A goal is overdue after this many of its usual intervals. */
  patience: 1.3,
  /** Where receivers stay put until a goal is due, it is overdue sooner, and this much faster. */
  lazyPatience: 0.92,
  lazyPace: 8,
  /** A new goal is overdue after this share of an interval, so that its first look is in time. */
  firstPatience: 0.2,
  /**
   * A goal that gets little has no time for that. It is fully overdue, which is this many usual
   * intervals late, once it has waited this many intervals of its own rate or little over a usual one.
   */
  fullyOverdue: 2,
  longestWait: 4.5,
  leastPatience: 1.1,
  /** Its being overdue starts no later than this share of the way there. */
  warning: 0.85,
  /** Every look is worth at least this share of what it would be to a goal that gets nothing. */
  leastWorth: 0.001,
} as const;

export class Urgency {
  /** For each goal, what a look lowers the shortfall by. It is what seeing it twice wastes. */
  readonly worth: Float64Array;
  /** For each goal, the slot of its last hit, counted from the start of this plan. */
  readonly lastHit: Float64Array;
  /** For each goal, the last slot in which it was hit, or in which a stay was on its way to a hit. */
  readonly servedIn: Int32Array;
  /** For each goal, the slot after which it is overdue, and how fast that grows. */
  readonly deadline: Float64Array;
  readonly pace: Float64Array;
  /** Goals are held to the rate that their shares give, or overload would make them all overdue. */
  private readonly usualPace: Float64Array;
  private readonly patience: Float64Array;

  constructor(
    private readonly problem: ConstructionProblem,
    lengths?: StayLengths,
  ) {
    const { blocks, shares, rates, weights, worth, memory } = problem;
    const served = servedRates(blocks, shares);
    this.worth = new Float64Array(rates.length);
    this.lastHit = new Float64Array(rates.length);
    this.servedIn = new Int32Array(rates.length).fill(-1);
    this.deadline = new Float64Array(rates.length);
    this.pace = new Float64Array(rates.length);
    this.usualPace = new Float64Array(rates.length);
    this.patience = new Float64Array(rates.length);
    for (let goal = 0; goal < rates.length; goal++) {
      // Where a stay gives a batch of hits, these count stays.
      const rate = rates[goal] / (lengths?.goalBatch[goal] ?? 1);
      const isNew = memory.everSeen[goal] === 0;
      const laziness = lengths?.goalLaziness[goal] ?? 0;
      const given = Math.min(rate, served[goal] / (lengths?.goalStay[goal] ?? 1));
      const usual = given + laziness * (rate - given);
      const patience = TUNING.patience + laziness * (TUNING.lazyPatience - TUNING.patience);
      const longest = Math.max(TUNING.longestWait / rate, TUNING.leastPatience / usual);
      this.patience[goal] = Math.min(patience / usual, TUNING.warning * longest);
      this.usualPace[goal] =
        usual > 0 ? Math.max(usual, TUNING.fullyOverdue / (longest - this.patience[goal])) : 0;
      // A goal that has waited through a whole stay of another should not wait through a second.
      const haste = TUNING.lazyPace * laziness + 2 - 1 / (lengths?.goalBatch[goal] ?? 1);
      this.usualPace[goal] *= haste;
      this.pace[goal] = isNew ? Math.max(rates[goal], rate * haste) : this.usualPace[goal];
      this.lastHit[goal] = -1 - memory.waited[goal];
      this.deadline[goal] =
        this.lastHit[goal] + (isNew ? TUNING.firstPatience / rates[goal] : this.patience[goal]);
      if (rate > 0)
        this.worth[goal] = (worth?.[goal] ?? 0) + (TUNING.leastWorth * weights[goal]) / rates[goal];
    }
  }

  /** Records a hit on `goals[from]` up to `goals[to]`. */
  hit(goals: Int32Array, from: number, to: number, slot: number): void {
    const { lastHit, servedIn, deadline, pace, usualPace, patience } = this;
    for (let at = from; at < to; at++) {
      const goal = goals[at];
      lastHit[goal] = servedIn[goal] = slot;
      pace[goal] = usualPace[goal];
      deadline[goal] = slot + patience[goal];
    }
  }

  /** Whether a goal should have a look by the time that one begun now would end. */
  isDue(goal: number, slot: number, lead: number): boolean {
    return slot + lead > this.deadline[goal] - this.patience[goal] * (1 - 1 / TUNING.patience);
  }

  /** From 0 just after a hit to 1 when a goal is overdue. */
  ripeness(goal: number, slot: number): number {
    return 1 - Math.max(0, Math.min(1, (this.deadline[goal] - slot) / this.patience[goal] || 0));
  }

  /** Whether one of a block's goals is overdue. */
  isPressing(block: number, slot: number): boolean {
    return rowAt(this.problem.blocks.sees, block).some((goal) => slot > this.deadline[goal]);
  }

  /** Writes to memory where each goal stands after the plan's last slot. */
  save(): void {
    const { memory, reservations } = this.problem;
    for (let goal = 0; goal < this.lastHit.length; goal++) {
      memory.waited[goal] = reservations.length - 1 - this.lastHit[goal];
      if (this.lastHit[goal] >= 0) memory.everSeen[goal] = 1;
    }
  }
}
