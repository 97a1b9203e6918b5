import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { dualFeasiblePrices, lagrangianBound } from '../solvers/bounds.js';
import type { Covering } from '../solvers/covering.js';
import { Incumbent } from '../solvers/incumbent.js';
import type { Phase, Run } from '../solvers/run.js';
import { PORTFOLIO } from '../tuning.js';
import { coreOf, type Core } from './core.js';
import type { LimitRows } from './limit-rows.js';

/** What the components of one portfolio have in common. */
export interface Context {
  run: Run;
  random: RandomGenerator;
  shouldStop(): boolean;
  report(phase: Phase, urgent?: boolean): void;
  /** Takes the place of the run's own pause, so that other searches can have a turn. */
  pause?(phase: Phase): Promise<void>;
}

/** What the cores and the windows work on: a component, or a whole covering within limits. */
export interface SearchState {
  readonly covering: Covering;
  readonly context: Context;
  /** Its `objective` is Infinity while its amounts go over a limit. */
  readonly best: Pick<Incumbent, 'amounts' | 'objective' | 'step' | 'offer'>;
  readonly limits?: LimitRows;
  readonly pricing: Pricing;
  readonly effort: number;
  readonly isOver: boolean;
  readonly unitCost: number;
  readonly gapInUnits: number;
  checkpoint(phase: Phase): Promise<void>;
}

/** A heuristic that works in turns, so that the components can share a thread. */
export interface Improver {
  takeTurn(): Promise<void>;
  /** Whether it has gained nothing for so long that HiGHS should have a try. */
  readonly isStalled: boolean;
}

/**
 * The steps that any local search gets without a gain before HiGHS's turn: a fraction of a second,
 * and far less on a tiny covering, which HiGHS solves at once.
 */
export function basePatience({ entries }: Covering): number {
  const { perSquaredEntry, most } = PORTFOLIO.patience;
  return Math.min(most, perSquaredEntry * entries ** 2);
}

/** Prices on the rows, with the Lagrangian bound and the reduced costs that they give. */
export interface Pricing {
  bound: number;
  prices: Float64Array;
  reducedCosts: Float64Array;
}

export function pricingAt(covering: Covering, prices: Float64Array): Pricing {
  const reducedCosts = new Float64Array(covering.columnCount);
  return { prices, reducedCosts, bound: lagrangianBound(covering, prices, reducedCosts) };
}

/** What every method that works on one connected covering reads and improves. */
export class ComponentState implements SearchState {
  readonly best: Incumbent;
  /** The one with the best bound. */
  pricing: Pricing;
  /** Multiplies every allowance. It grows with each attempt at a proof that fails. */
  effort = 1;
  /** Whether more time cannot bring a proof. */
  unprovable = false;
  private open?: Core & { toBeat: number; pricing: Pricing };

  constructor(
    readonly covering: Covering,
    readonly context: Context,
  ) {
    this.best = new Incumbent(covering);
    this.pricing = pricingAt(covering, dualFeasiblePrices(covering));
  }

  get isOver(): boolean {
    return this.best.proved || this.unprovable || this.context.shouldStop();
  }

  /** The mean cost of one unit of the best answer. */
  get unitCost(): number {
    return this.best.objective / this.best.amounts.reduce((a, b) => a + b, 0);
  }

  /** How many such units lie between the best answer and the bound. */
  get gapInUnits(): number {
    return (this.best.objective - this.best.bound) / this.unitCost;
  }

  raiseEffort(): void {
    this.effort *= PORTFOLIO.effortGrowth;
  }

  offerPricing({ bound, prices, reducedCosts }: Pricing): void {
    if (bound >= this.pricing.bound) this.pricing = { bound, prices, reducedCosts };
    this.best.raiseBound(bound);
  }

  /**
   * The columns that a better answer may use. One that uses a column of reduced cost r > 0 costs at
   * least the bound plus r. If the rest leave a row unmet, that is a proof, and there are none.
   */
  openColumns(): Core | undefined {
    const { best, pricing } = this;
    if (this.open?.toBeat !== best.objective || this.open.pricing !== pricing) {
      const useful = Uint8Array.from(pricing.reducedCosts, (reduced) =>
        Number(!best.rulesOut(pricing.bound + Math.max(0, reduced))),
      );
      this.open = { ...coreOf(this.covering, useful), toBeat: best.objective, pricing };
      if (this.open.covering.unmeetableRows().length > 0) best.markOptimal();
    }
    return best.proved ? undefined : this.open;
  }

  /** Reports progress, and now and then lets the caller's events run. */
  checkpoint(phase: Phase): Promise<void> {
    this.context.report(phase);
    return this.context.pause?.(phase) ?? this.context.run.pause();
  }
}
