// What a look at each goal is worth in the current slot.
//
// A run is a mixture of whole slots. It has the least shortfall when each of its slots is a best
// one at prices that are the loss's gradient, 2 × weight × missed / rate², where `missed` is the
// rate that the goal goes without. Here `missed` is measured as the slots go by, so prices rise for
// the goals that get too little until that holds.
import { rowAt, servedRates } from '@tuneplan/blocks';
import type { ConstructionProblem } from './problem.js';

const TUNING = {
  /** `missed` blends the allocation's debt, an average over about this many slots... */
  debtSlots: 1500,
  /** ...with the lag, which fades over this many of a goal's intervals, and reacts sooner. */
  lagHits: 16,
  /** The debt counts this many times the lag, and less for a goal with fewer hits than this in it. */
  debtGain: 25,
  debtHits: 100,
  /** Goals aim this share of their rate high, so that they are mostly ahead and not behind. */
  margin: 0.004,
  /** However far ahead a goal has been, it gives up at most this share of its rate. */
  mostLead: 0.6,
  /** In hits, so that looks fall in step with no period: a jitter, and an offset that is held. */
  jitter: 0.25,
  offset: 1.25,
  slotsPerOffset: 10,
  /** For a rare goal they are this many slots, and not whole hits. */
  mostJitterSlots: 10,
  /** A goal that has waited this many intervals is served at a loss, so that none is dropped. */
  longWait: 3,
  /** That may raise the shortfall by this much, and by this share of itself. */
  mostLoss: 0.002,
  mostRelativeLoss: 0.1,
  /** A new goal comes before all others once it has waited this many intervals. */
  firstWait: 0.7,
  /** What spare receivers are for weighs this much beside the lightest goal. */
  spareWeight: 1e-6,
  /** A goal with no weight counts as this light, and one with a lower rate asks for nothing. */
  leastWeight: 1e-12,
  leastRate: 1e-12,
};

export class GoalPrices {
  private readonly prices: Float64Array;
  /** For each goal, the price if it got nothing, and the rate that the shares give it. */
  private readonly fullPrice: Float64Array;
  private readonly served: Float64Array;
  private readonly spareWorth: Float64Array;
  /** The share of a slot that a retune wastes. */
  private readonly settling: number;
  /** The allocation updates the debt between plans, and this follows it within one. */
  private readonly debt: Float64Array;
  private readonly lag: Float64Array;
  private readonly offsets: Float64Array;
  private readonly noises: Float64Array;
  /** For each goal, the goal whose noise it takes. */
  private readonly leaders: Int32Array;

  constructor(private readonly problem: ConstructionProblem) {
    const { blocks, shares, rates, weights, memory } = problem;
    this.prices = new Float64Array(rates.length);
    this.offsets = new Float64Array(rates.length);
    this.noises = new Float64Array(rates.length);
    this.leaders = leadersOf(problem);
    this.debt = memory.debt?.slice() ?? new Float64Array(rates.length);
    this.lag = memory.lag ?? new Float64Array(rates.length);
    this.settling = Math.min(1, Math.max(0, ...(problem.retuneCosts?.settling ?? [])));
    // The more a retune wastes, the less of the spare time goes to extra looks.
    this.served = servedRates(blocks, shares).map(
      (served, goal) => served - this.settling * Math.max(0, served - rates[goal]),
    );
    this.fullPrice = rates.map((rate, goal) =>
      rate < TUNING.leastRate ? 0 : 2 * Math.max(weights[goal] / rate, TUNING.leastWeight),
    );
    const lightest = this.fullPrice.reduce((least, price) => Math.min(least, price || 1), 1);
    this.spareWorth = receiversPerLook(problem).map((cost) => cost * TUNING.spareWeight * lightest);
  }

  /** The prices for a slot, all above 0. The array is used again for the next. */
  inSlot(slot: number): Float64Array {
    const { prices, fullPrice, offsets, noises, debt, lag } = this;
    const { rates, random, memory } = this.problem;
    for (let goal = 0; goal < prices.length; goal++) {
      if (slot % TUNING.slotsPerOffset === 0) offsets[goal] = TUNING.offset * random.fraction();
      noises[goal] = offsets[goal] + TUNING.jitter * random.fraction();
      const noise = noises[this.leaders[goal]];
      // With nothing owed, looks go by turns, at the rates that the shares give.
      const waited = memory.waited[goal];
      const turn =
        (waited + 1) * this.served[goal] + noise / 2 + (waited === 0 ? this.settling : 0);
      prices[goal] = this.spareWorth[goal] * (1e-3 + Math.min(turn, 10) ** 3);
      if (fullPrice[goal] === 0) continue;
      const rate = rates[goal];
      const hitsInDebt = rate * TUNING.debtSlots;
      const gain = TUNING.debtGain * Math.min(1, hitsInDebt / TUNING.debtHits);
      // Without the half, a goal would be served as soon as it was any part of a hit behind.
      const shift = noise * Math.min(1, rate * TUNING.mostJitterSlots) - 0.5;
      const ofLag = (lag[goal] + shift) / TUNING.lagHits;
      const ofDebt = Math.max(
        -TUNING.mostLead,
        gain * (TUNING.margin + debt[goal] / rate + shift / hitsInDebt),
      );
      prices[goal] += (fullPrice[goal] * Math.max(0, ofLag + ofDebt)) / (1 + gain);
    }
    this.raiseForWaits();
    return prices;
  }

  /** Ends a slot. `hit` is 1 for the goals that it realized. */
  record(hit: Uint8Array): void {
    const { debt, lag } = this;
    const { rates, pace, memory } = this.problem;
    for (let goal = 0; goal < hit.length; goal++) {
      const missed = rates[goal] + (pace?.[goal] ?? 0) - hit[goal];
      debt[goal] += (missed - debt[goal]) / TUNING.debtSlots;
      lag[goal] = Math.max(
        -TUNING.lagHits / 4,
        lag[goal] * (1 - rates[goal] / TUNING.lagHits) + missed,
      );
      memory.waited[goal] = hit[goal] ? 0 : memory.waited[goal] + 1;
      memory.everSeen[goal] ||= hit[goal];
    }
  }

  /**
   * The optimum may give a goal nothing. So one that has waited long saves up, from what may be
   * lost in each slot, until it can pay for a look.
   */
  private raiseForWaits(): void {
    const { prices, lag } = this;
    const { rates, weights, memory } = this.problem;
    const slotsOver = (goal: number): number => memory.waited[goal] - TUNING.longWait / rates[goal];
    let [squares, worthMissed, worthAll, waiting] = [0, 0, 0, 0];
    for (let goal = 0; goal < prices.length; goal++) {
      const lack = Math.max(0, lag[goal]) / TUNING.lagHits;
      squares += weights[goal] * lack * lack;
      worthMissed += prices[goal] * lack * rates[goal];
      worthAll += prices[goal];
      if (slotsOver(goal) > 0) waiting++;
    }
    const share = Math.min(TUNING.mostRelativeLoss, TUNING.mostLoss / Math.sqrt(squares));
    for (let goal = 0; goal < prices.length; goal++) {
      if (!memory.everSeen[goal] && (memory.waited[goal] + 1) * rates[goal] > TUNING.firstWait)
        prices[goal] += worthAll;
      else if (slotsOver(goal) > 0)
        prices[goal] += (slotsOver(goal) * share * worthMissed) / waiting;
    }
  }
}

/** For each goal, the least part of a block's receivers that falls to it. */
function receiversPerLook({ blocks, rates }: ConstructionProblem): Float64Array {
  const least = new Float64Array(rates.length).fill(blocks.problem.system.nodes);
  for (let block = 0; block < blocks.count; block++) {
    if (blocks.allNodes[block]) continue;
    const goals = rowAt(blocks.sees, block);
    for (const goal of goals) least[goal] = Math.min(least[goal], 1 / goals.length);
  }
  return least;
}

/**
 * For each goal, the first of the goals that have the same main block: the one with the largest
 * share that sees them. Such goals should fall due together. With a noise each, they would drift
 * apart and be paired with other neighbours, in more windows than they need.
 */
function leadersOf({ blocks, shares, rates }: ConstructionProblem): Int32Array {
  const mainBlocks = new Int32Array(rates.length).fill(-1);
  for (let block = 0; block < blocks.count; block++) {
    if (!(shares[block] > 0)) continue;
    for (const goal of rowAt(blocks.sees, block))
      if (mainBlocks[goal] < 0 || shares[block] > shares[mainBlocks[goal]])
        mainBlocks[goal] = block;
  }
  return mainBlocks.map((block, goal) => (block < 0 ? goal : mainBlocks.indexOf(block)));
}
