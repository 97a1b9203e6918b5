/* For unequal costs or demands: searches on cores, until they stall. */
import type { Improver, ComponentState } from './component-state.js';
import { CoreSearches, patienceFor } from './core-searches.js';

export class CoreImprover implements Improver {
  private effortSpent = 0;
  private readonly cores: CoreSearches;

  constructor(private readonly state: ComponentState) {
    this.cores = new CoreSearches(state);
  }

  /** A turn ends only when the search has stalled, so one at this effort is enough. */
  get isStalled(): boolean {
    return this.effortSpent === this.state.effort;
  }

  async takeTurn(): Promise<void> {
    const { state } = this;
    this.effortSpent = state.effort;
    for (let idle = 0; !state.isOver;) {
      const open = state.openColumns();
      if (open === undefined) return;
      const patience = state.effort * patienceFor(open.covering);
      if (idle >= patience) return;
      const before = state.best.objective;
      const sinceGain = await this.cores.next(open, patience - idle);
      idle = state.best.objective < before ? sinceGain : idle + sinceGain;
    }
  }
}
