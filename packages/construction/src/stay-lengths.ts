// How long a stay should last. Every stay pays for its lead, so a goal is visited for a batch of
// hits at a time. A longer batch wastes less and makes others wait longer, so batches are as short
// as the spare time allows. With no cost to pay, a stay is one slot.
import type { ConstructionProblem, RetuneCosts } from './problem.js';
import type { Urgency } from './urgency.js';

const TUNING = {
  /** The share of spare time that may go to settling, and the least settling for each hit. */
  spareForSettling: 0.65,
  leastSettling: 0.19,
  /** Laziness is this many times the share of the receivers' time that is spare. */
  lazinessPerSpare: 1.5,
} as const;

export class StayLengths {
  /** For each goal, on its quickest type: the slots of a stay, and the hits that it is due in one. */
  readonly goalStay: Float64Array;
  readonly goalBatch: Float64Array;
  /** For each block, the slots of its shortest stay. */
  readonly blockStay: Float64Array;
  /**
   * For each type and each goal, from 0 to 1: how far receivers stay put until a goal is due. It
   * grows with what a retune costs and with the time that is spare.
   */
  readonly laziness: number[];
  readonly goalLaziness: Float64Array;
  /** For each type, the slots that may be wasted for each hit. */
  private readonly wastePerHit: number[];

  constructor(
    private readonly problem: ConstructionProblem,
    private readonly costs: RetuneCosts,
  ) {
    const { leads, settling } = costs;
    const { blocks, shares, rates, needed, reservations } = problem;
    const { nodes, receiverTypes } = blocks.problem.system;
    // How many times over the free receivers could serve the rates.
    const supply = receiverTypes.map((_, type) => {
      let free = 0;
      for (const reservation of reservations)
        for (let node = 0; node < nodes; node++) free += reservation.free[type * nodes + node];
      return needed ? free / reservations.length / (needed[type] || 1e-9) : 1;
    });
    this.wastePerHit = supply.map((times) =>
      Math.max(TUNING.leastSettling, TUNING.spareForSettling * (times - 1)),
    );
    this.laziness = supply.map(
      (times, type) =>
        Math.min(1, settling[type]) *
        Math.max(0, Math.min(1, TUNING.lazinessPerSpare * (1 - 1 / times))),
    );
    this.goalLaziness = new Float64Array(rates.length);
    this.goalStay = new Float64Array(rates.length).fill(Infinity);
    this.goalBatch = new Float64Array(rates.length).fill(1);
    this.blockStay = new Float64Array(blocks.count).fill(1);
    const { starts, entries } = blocks.sees;
    for (let block = 0; block < blocks.count; block++) {
      if (!(shares[block] > 0)) continue;
      const type = blocks.type[block];
      let shortest = Infinity;
      for (let at = starts[block]; at < starts[block + 1]; at++) {
        const goal = entries[at];
        const length = this.of(type, leads[type][goal]);
        if (rates[goal] > 0 && length < shortest) this.blockStay[block] = shortest = length;
        if (length >= this.goalStay[goal]) continue;
        this.goalStay[goal] = length;
        this.goalLaziness[goal] = this.laziness[type];
        this.goalBatch[goal] = this.batch(type, leads[type][goal]);
      }
    }
  }

  /** The slots of a stay for a goal of this lead. It need not be whole. */
  of(type: number, lead: number): number {
    return lead - 1 + this.batch(type, lead);
  }

  /**
   * The lead that a stay on this block should allow for, of those up to `longest`: the longest among
   * its goals that are due, and at least the shortest among those that ask for anything.
   */
  leadOf(block: number, urgency: Urgency, slot: number, longest: number): number {
    const { blocks, rates } = this.problem;
    const { starts, entries } = blocks.sees;
    const leads = this.costs.leads[blocks.type[block]];
    let [shortest, shortestAsked, due] = [Infinity, Infinity, 0];
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      const goal = entries[at];
      const lead = leads[goal];
      if (lead > longest || urgency.servedIn[goal] === slot) continue;
      shortest = Math.min(shortest, lead);
      if (rates[goal] > 0) shortestAsked = Math.min(shortestAsked, lead);
      if (lead > due && rates[goal] > 0 && urgency.isDue(goal, slot, lead)) due = lead;
    }
    return due || [shortestAsked, shortest].find(Number.isFinite) || 1;
  }

  private batch(type: number, lead: number): number {
    return Math.max(1, (lead - 1) / this.wastePerHit[type]);
  }
}
