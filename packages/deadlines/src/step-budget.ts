import { largest } from './collections.js';
import { BUDGET, FRAMES } from './tuning.js';

/**
 * What a search may still spend. A step is about one pass through an inner loop. Counting steps
 * and not time is what lets a seed fix the plans on any machine.
 */
export class StepBudget {
  constructor(
    public left: number,
    private readonly whole?: StepBudget,
  ) {}

  get isSpent(): boolean {
    return this.left <= 0;
  }

  spend(steps: number): void {
    this.left -= steps;
    this.whole?.spend(steps);
  }

  /** An allowance of this share of what is left. What it spends is spent here too. */
  part(share: number): StepBudget {
    return new StepBudget(share * this.left, this);
  }
}

export type Savings = StepBudget & { readonly most: number };

/**
 * What a live planner has for its next plan, if it had `saved` after its last. It saves no more than
 * can be spent in a small part of the `planMs` that a plan lasts. `periods` are those of its deadlines.
 */
export function liveSavings(planMs: number, periods: Float64Array, saved = Infinity): Savings {
  const perMs = largest(periods) > FRAMES.finest ? BUDGET.perMs : BUDGET.perMsInWholeSlots;
  const most = Math.min(BUDGET.mostSaved, perMs * planMs + BUDGET.savedPerGoal * periods.length);
  const left = Math.min(most, Math.max(0, saved) + Math.min(BUDGET.perPlan, most / 4));
  return Object.assign(new StepBudget(left), { most });
}
