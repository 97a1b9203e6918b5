/*
 * The portfolio's cores and windows, made to keep the limits. They choose columns by costs that
 * include the price of the limits' room. They work on a draft, which meets every row but may at
 * first go over a limit: the windows then bring it within, a little at a time.
 */
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import {
  basePatience,
  pricingAt,
  type Context,
  type Pricing,
  type SearchState,
} from '../portfolio/component-state.js';
import { CoreSearches, patienceFor } from '../portfolio/core-searches.js';
import { coreOf, suitsCores } from '../portfolio/core.js';
import { LimitRows } from '../portfolio/limit-rows.js';
import { WindowImprover } from '../portfolio/window-improver.js';
import { dot, type Covering } from '../solvers/covering.js';
import { greedyCover, withoutRedundant } from '../solvers/greedy-cover.js';
import type { Phase } from '../solvers/run.js';
import { PORTFOLIO, PRICED_SEARCH } from '../tuning.js';
import type { LimitedIncumbent } from './limited-incumbent.js';
import { NEARLY_WHOLE } from './neighbourhoods.js';
import type { Relaxed } from './relax.js';

/** Amounts that meet every row. One is better than another if it goes less far over the limits. */
class Draft {
  readonly step: number;
  amounts!: Float64Array;
  cost = Infinity;
  /** How far it goes over the limits, in columns of mean weight. */
  excess = Infinity;

  constructor(
    private readonly incumbent: LimitedIncumbent,
    private readonly limits: LimitRows,
  ) {
    this.step = incumbent.step;
  }

  get objective(): number {
    return this.excess > 0 ? Infinity : this.cost;
  }

  offer(feasible: Float64Array, orEqual = false): boolean {
    const { incumbent, limits } = this;
    const { residual } = incumbent.limited;
    const amounts = withoutRedundant(residual.covering, residual.withSlack(feasible));
    const cost = dot(residual.covering.costs, amounts);
    const excess = limits
      .room(amounts)
      .reduce((sum, room, limit) => sum + Math.max(0, -room) / limits.units[limit], 0);
    const change = excess - this.excess || cost - this.cost;
    if (change > 0 || (change === 0 && !orEqual)) return false;
    Object.assign(this, { amounts, cost, excess });
    if (excess === 0 && cost < incumbent.objective) incumbent.offer(amounts);
    return true;
  }

  replace(feasible: Float64Array): void {
    this.excess = Infinity;
    this.offer(feasible);
  }
}

export class PricedSearch implements SearchState {
  readonly covering: Covering;
  readonly context: Context;
  readonly limits: LimitRows;
  readonly best: Draft;
  pricing!: Pricing;
  effort: number;
  /** How many checkpoints it has passed: a clock to share the time by. */
  checkpoints = 0;
  /** The turns since a draft that goes over the limits came any nearer to them. */
  stuckTurns = 0;
  private leastExcess = Infinity;
  private limitPrices: Float64Array;
  /** On top of those prices, in mean costs of a unit. */
  private readonly surcharges: Float64Array;
  private readonly cores?: CoreSearches;
  private readonly windows?: WindowImprover;
  /** The cores' steps since the draft last improved, and how many they get. */
  private idle = 0;
  private patience = Infinity;
  /** The cost of the cores' best answer. */
  private found = Infinity;

  /** At first `rowPrices` are those without the limits. */
  constructor(
    private readonly incumbent: LimitedIncumbent,
    random: RandomGenerator,
    start: Float64Array,
    private rowPrices: Float64Array,
  ) {
    const { limited, run } = incumbent;
    const covering = (this.covering = limited.residual.covering);
    this.context = {
      run,
      random,
      shouldStop: () => incumbent.isOver,
      report: (phase, urgent) => incumbent.report(phase, urgent),
    };
    const targets = limited.residual.problem.soft ? 'soft' : 'hard';
    this.effort = PRICED_SEARCH.firstEffort[targets];
    this.limits = new LimitRows(limited.sums);
    this.best = new Draft(incumbent, this.limits);
    this.best.replace(start);
    this.limitPrices = new Float64Array(limited.sums.length);
    this.surcharges = this.limitPrices.slice();
    this.reprice();
    if (suitsCores(covering)) this.cores = new CoreSearches(this);
    if (covering.demands.some((demand) => demand > 1)) {
      this.windows = new WindowImprover(this, PRICED_SEARCH.windowPatience[targets]);
    }
  }

  get isOver(): boolean {
    return this.incumbent.isOver;
  }

  get unitCost(): number {
    return this.best.cost / this.units || 1;
  }

  get gapInUnits(): number {
    return (this.best.objective - this.incumbent.bound) / this.unitCost;
  }

  /** Whether the linear program gave some limit a price. */
  get binds(): boolean {
    return this.limitPrices.some((price) => price > 0);
  }

  get usesCores(): boolean {
    return this.cores !== undefined;
  }

  get isStalled(): boolean {
    return this.areCoresStalled && (this.windows?.isStalled ?? true);
  }

  /** Whether few of the draft's columns have to go for it to fit. */
  get nearlyFits(): boolean {
    return this.best.excess <= PRICED_SEARCH.nearlyFitting * this.units;
  }

  checkpoint(phase: Phase): Promise<void> {
    this.checkpoints++;
    this.context.report(phase);
    return this.context.run.pause();
  }

  /** Takes the prices of the linear program, and its amounts if they round to a better draft. */
  learnFrom({ amounts, duals }: Relaxed): void {
    if (amounts === undefined) return;
    const { covering } = this;
    this.rowPrices = duals.slice(0, covering.rowCount).map((dual) => Math.max(0, dual));
    this.limitPrices = duals.slice(covering.rowCount).map((dual) => Math.max(0, -dual));
    this.surcharges.fill(0);
    const rounded = amounts.map((amount) => amount + NEARLY_WHOLE);
    this.consider(greedyCover(this.reprice(), this.rowPrices, rounded));
  }

  /** Starts from these amounts if they seem cheaper, with the price of going over the limits. */
  consider(amounts: Float64Array): void {
    const { limits, covering, best } = this;
    const merit = (some: Float64Array): number =>
      dot(covering.costs, some) +
      dot(
        limits.prices,
        limits.room(some).map((room) => Math.max(0, -room)),
      );
    if (merit(amounts) < merit(best.amounts)) best.replace(amounts);
  }

  async takeTurn(): Promise<void> {
    const { best, incumbent, cores, windows } = this;
    const isBeingRepaired = best.excess > 0 && windows?.isStalled === false;
    if (incumbent.amounts && incumbent.objective < best.objective && !isBeingRepaired) {
      best.replace(incumbent.amounts);
    }
    if (windows !== undefined && !windows.isStalled) await windows.takeTurn();
    if (cores !== undefined && !this.areCoresStalled && !this.isOver) await this.searchCore(cores);
    this.stuckTurns = best.excess < this.leastExcess ? 0 : this.stuckTurns + 1;
    this.leastExcess = Math.min(this.leastExcess, best.excess);
    this.adjustPrices();
  }

  raiseEffort(): void {
    this.effort *= PORTFOLIO.effortGrowth;
  }

  private get units(): number {
    return this.best.amounts.reduce((a, b) => a + b, 0);
  }

  private get areCoresStalled(): boolean {
    return this.cores === undefined || this.idle >= this.effort * this.patience;
  }

  private async searchCore(cores: CoreSearches): Promise<void> {
    const { best, incumbent } = this;
    const isOpen = Uint8Array.from(incumbent.openAmounts(), (most, column) =>
      Number(most > 0 || best.amounts[column] > 0),
    );
    const open = coreOf(this.covering, isOpen);
    // With soft targets HiGHS's neighbourhoods often do better, so the cores must earn their time.
    const hasEarned =
      !incumbent.limited.residual.problem.soft || this.found === incumbent.objective;
    this.patience = (hasEarned ? patienceFor : basePatience)(open.covering);
    const before = incumbent.objective;
    const sinceGain = await cores.next(open, this.effort * this.patience);
    if (incumbent.objective < before) this.found = incumbent.objective;
    this.idle = incumbent.objective < before ? sinceGain : this.idle + sinceGain;
  }

  /** A limit that the draft goes over gets dearer each turn, and others return to their price. */
  private adjustPrices(): void {
    const { limits, best, surcharges } = this;
    const { first, most, growth } = PRICED_SEARCH.surcharge;
    limits.room(best.amounts).forEach((room, limit) => {
      const old = surcharges[limit];
      surcharges[limit] = room < 0 ? Math.min(most, Math.max(first, old * growth)) : old / growth;
    });
    this.reprice();
  }

  /** Returns the covering at the priced costs. Room always has a price, so no column is free. */
  private reprice(): Covering {
    const { limits, covering, unitCost, best, surcharges } = this;
    const pricedCosts = (surcharge: (limit: number) => number): Float64Array => {
      limits.units.forEach((unit, limit) => {
        const added = ((PRICED_SEARCH.leastPrice + surcharge(limit)) * unitCost) / unit;
        limits.prices[limit] = this.limitPrices[limit] + added;
      });
      return limits.priced(covering.costs);
    };
    const plain = dot(
      pricedCosts(() => 0),
      best.amounts,
    );
    const priced = covering.withCosts(pricedCosts((limit) => surcharges[limit]));
    // The rows are worth more as the columns cost more.
    const rise = dot(priced.costs, best.amounts) / plain || 1;
    this.pricing = pricingAt(
      priced,
      this.rowPrices.map((price) => price * rise),
    );
    return priced;
  }
}
