// What the balanced allocation minimises: Σ curvature / 2 × max(0, demand - served)².
//
// A goal that has been short asks for more than its rate, and one that is ahead for less. Under
// steady overload that scales every shortfall alike and moves no optimum. What it corrects is the
// rest: looks lost to overlap within a slot, and capacity that comes and goes with user requests.
import type { AllocationProblem } from './problem.js';

export interface Loss {
  readonly demand: Float64Array;
  readonly curvature: Float64Array;
}

const TUNING = {
  /** Debt is the rate that a goal has missed, averaged over about this many slots. */
  debtSlots: 1500,
  /** A goal is rare when it is due fewer hits than this in that time. */
  rareHits: 4,
  debtGain: 5,
  /** About the most hits that a stay gives, for each slot that its lead wastes. */
  batchPerLead: 4,
  /** However long it has been short or ahead, a goal asks for between these times its rate. */
  leastDemand: 0.15,
  mostDemand: 6,
  /** A goal is due its hits rounded down, so this part of a hit is not held against it. */
  forgivenHits: 0.1,
  /** A lower rate is under one look in thirty years of one-millisecond slots. */
  leastRate: 1e-12,
} as const;

/** Brings each goal's debt up to date with the last plan, and returns the loss for the next. */
export function updateLoss(problem: AllocationProblem): Loss {
  const { rates, weights, pace, givenByUsers, leads, planLength } = problem;
  const { age, debt, missed } = problem.memory;
  if (age.includes(0)) startNewcomers(problem);
  const kept = Math.exp(-planLength / TUNING.debtSlots);
  const [least, most] = [TUNING.leastDemand, TUNING.mostDemand].map(
    (demand) => (demand - 1) / TUNING.debtGain,
  );
  const demand = new Float64Array(rates.length);
  const curvature = new Float64Array(rates.length);
  for (let goal = 0; goal < rates.length; goal++) {
    const rate = rates[goal];
    const average = kept * debt[goal] + (1 - kept) * missed[goal];
    // Hits are whole, so a rare goal is always up to one ahead or behind. That is no reason to act.
    // Behind a lead they come in batches.
    let batch = 1;
    if (leads)
      for (const ofType of leads) batch = Math.max(batch, TUNING.batchPerLead * (ofType[goal] - 1));
    const slack = Math.max(0, batch / TUNING.debtSlots - rate / TUNING.rareHits);
    debt[goal] = Math.max(least * rate - slack, Math.min(most * rate + slack, average));
    const felt = Math.sign(debt[goal]) * Math.max(0, Math.abs(debt[goal]) - slack);
    if (rate < TUNING.leastRate) continue;
    const forgiven = TUNING.forgivenHits * Math.min(rate, 1 / TUNING.debtSlots);
    const paced = rate + (pace?.[goal] ?? 0);
    demand[goal] = Math.max(0, paced + TUNING.debtGain * (felt - forgiven) - givenByUsers[goal]);
    // A sub-survey of no width has no weight, and should still be seen.
    curvature[goal] = (2 * Math.max(weights[goal], TUNING.leastRate * rate)) / (rate * rate);
  }
  return { demand, curvature };
}

/** A new goal starts as far in debt as the others of its receiver type, so that they are level. */
function startNewcomers({ blocks, rates, memory: { debt, age } }: AllocationProblem): void {
  const { goals, system } = blocks.problem;
  // Where ranges overlap, the first type will do.
  const ranges = system.receiverTypes.map(({ range }) => range);
  const typeOf = new Int32Array(goals.length);
  for (let goal = 0; goal < goals.length; goal++) {
    const low = goals[goal].emitters[0].band[0];
    for (let type = ranges.length - 1; type >= 0; type--)
      if (ranges[type][0] <= low && low < ranges[type][1]) typeOf[goal] = type;
  }
  const debts = new Float64Array(ranges.length);
  const totals = new Float64Array(debts.length);
  for (let goal = 0; goal < rates.length; goal++) {
    if (age[goal] === 0) continue;
    debts[typeOf[goal]] += debt[goal];
    totals[typeOf[goal]] += rates[goal];
  }
  for (let goal = 0; goal < rates.length; goal++) {
    const type = typeOf[goal];
    if (age[goal] === 0 && totals[type] > 0)
      debt[goal] = (rates[goal] * debts[type]) / totals[type];
  }
}
