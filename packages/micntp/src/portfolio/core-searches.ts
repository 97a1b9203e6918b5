/* `LocalSearch` on one core of promising columns after another. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { pick } from '../instance/interval-sets.js';
import { TOLERANCE } from '../solvers/bounds.js';
import { scatter, type Covering } from '../solvers/covering.js';
import { greedyCover } from '../solvers/greedy-cover.js';
import { CORE_SEARCH } from '../tuning.js';
import { basePatience, type SearchState } from './component-state.js';
import { coreOf, markCore, type Core } from './core.js';
import { LocalSearch } from './local-search.js';

/** HiGHS would hold the turn for long on a large or dense covering, so there it waits longer. */
export function patienceFor(covering: Covering): number {
  const { entries, rowCount } = covering;
  const { perEntry, perMeanRowLength } = CORE_SEARCH.patience;
  return basePatience(covering) + entries * (perEntry + (perMeanRowLength * entries) / rowCount);
}

export class CoreSearches {
  private searches = 0;

  constructor(private readonly state: SearchState) {}

  /** One local search on a fresh core. Returns how many steps it took after its last gain. */
  async next(open: Core, patience: number): Promise<number> {
    const { state } = this;
    const { best, effort } = state;
    const { random } = state.context;
    const noise = this.searches === 0 ? 0 : CORE_SEARCH.priceNoise;
    const prices = state.pricing.prices.map(
      (price) => price * (1 + noise * (2 * uniformFloat64(random) - 1)),
    );
    const { covering, columns } = this.coreAt(open, prices);
    const limits = state.limits?.restrict(columns);
    const start =
      this.searches++ % 2 === 0
        ? pick(best.amounts, columns)
        : greedyCover(
            limits ? covering.withCosts(limits.priced(covering.costs)) : covering,
            prices,
          );
    const search = new LocalSearch(covering, start, random, limits);
    const stepsToRestart = Math.min(
      patience,
      CORE_SEARCH.stepsPerCoreEntry * covering.entries * effort,
    );
    let lastGain = 0;
    let nextCheck = CORE_SEARCH.stepsBetweenChecks;
    while (search.work - lastGain < stepsToRestart && !state.isOver) {
      const toBeat = Math.min(best.objective, Number.MAX_VALUE);
      const budget = toBeat - Math.max(best.step / 2, TOLERANCE * toBeat);
      if (search.search(budget, Math.min(nextCheck, lastGain + Math.ceil(stepsToRestart)))) {
        // Rounding in the search's running cost can make an answer look better than it is.
        if (!best.offer(scatter(search.amounts, columns, state.covering.columnCount))) break;
        lastGain = search.work;
      }
      if (search.work >= nextCheck) nextCheck = search.work + CORE_SEARCH.stepsBetweenChecks;
      await state.checkpoint('search');
    }
    return search.work - lastGain + covering.entries;
  }

  private coreAt({ covering, columns }: Core, prices: Float64Array): Core {
    const { coreExtras } = CORE_SEARCH;
    const { best, limits, covering: whole } = this.state;
    const costs = limits ? pick(limits.priced(whole.costs), columns) : covering.costs;
    const reducedCosts = costs.map((cost, column) => cost - covering.sumOver(column, prices));
    const marks = Uint8Array.from(columns, (column) => Number(best.amounts[column] > 0));
    markCore(covering, reducedCosts, coreExtras[this.searches % coreExtras.length], marks);
    const core = coreOf(covering, marks);
    return { covering: core.covering, columns: core.columns.map((column) => columns[column]) };
  }
}
