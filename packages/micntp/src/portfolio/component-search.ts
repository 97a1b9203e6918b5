/*
 * The work on one connected covering: bounds, heuristics that suit it, and attempts at a proof,
 * each with more effort than the last. Effort is counted in steps and never in seconds, so a run
 * that ends by itself gives the same answer on any machine.
 */
import { hasLongRuns } from '../linear/differenced.js';
import { loadHighs } from '../linear/load-highs.js';
import { dot, scatter, type Covering } from '../solvers/covering.js';
import { greedyCover } from '../solvers/greedy-cover.js';
import { branchAndBound, MOST_ENTRIES, programOf } from '../solvers/highs.js';
import { PORTFOLIO } from '../tuning.js';
import { pricingAt, ComponentState, type Improver } from './component-state.js';
import { CoreImprover } from './core-improver.js';
import { suitsCores } from './core.js';
import { FrontierProgram } from './frontier.js';
import { presolve } from './presolve.js';
import { Relaxation, WHOLE } from './relaxation.js';
import { SwapImprover } from './swap-improver.js';
import { VolumeAlgorithm } from './volume-algorithm.js';
import { WindowImprover } from './window-improver.js';

export class ComponentSearch extends ComponentState {
  private readonly suitsSwaps = suitsSwaps(this.covering);
  private readonly largestDemand = this.covering.demands.reduce((a, b) => Math.max(a, b));
  private readonly hasLongRuns = hasLongRuns(programOf(this.covering));
  private readonly usesCores = !this.suitsSwaps && suitsCores(this.covering);
  private readonly improvers: Improver[] = [
    ...(this.suitsSwaps ? [new SwapImprover(this)] : []),
    ...(this.usesCores ? [new CoreImprover(this)] : []),
    ...(this.largestDemand > 1 ? [new WindowImprover(this)] : []),
  ];
  private volume?: VolumeAlgorithm;
  private relaxation: 'untried' | 'failed' | 'solved' = 'untried';
  private turn = 1;
  private batchesDue = 0;
  private chainEffort = 0;

  get isStalled(): boolean {
    return this.improvers.every(({ isStalled }) => isStalled);
  }

  /** Proves the optimum outright, if the covering is a narrow chain. */
  async solveIfChain(): Promise<void> {
    if (this.isOver || this.chainEffort === this.effort) return;
    this.chainEffort = this.effort;
    const program = new FrontierProgram(this.covering, this.effort);
    if (!program.applies) return;
    while (program.advance() && !this.context.shouldStop()) await this.checkpoint('proof');
    const { optimum } = program;
    if (optimum === undefined) return;
    this.best.offer(optimum);
    this.best.markOptimal();
  }

  /**
   * Finds prices: from the linear program where that is cheap, and otherwise by the volume
   * algorithm.
   */
  async bound(): Promise<void> {
    if (this.relaxation === 'untried' && this.isCheapToRelax && !this.isOver) await this.relax();
    const { covering, best, context } = this;
    const needsNoPrices = this.suitsSwaps && context.run.guidance.team?.isHelper === true;
    if (this.relaxation === 'solved' || needsNoPrices || this.isOver) return;
    const volume = (this.volume ??= new VolumeAlgorithm(covering));
    const { entries, batches } = PORTFOLIO.volumePerTurn;
    this.batchesDue += this.usesCores ? Infinity : Math.max(batches, entries / covering.entries);
    for (let batch = 0; this.batchesDue > 0 && !volume.converged && !this.isOver; batch++) {
      this.batchesDue--;
      volume.advance(best.objective);
      this.offerPricing(volume);
      if (batch % PORTFOLIO.batchesPerGreedy === 0)
        best.offer(greedyCover(covering, volume.prices));
      await this.checkpoint('bound');
    }
  }

  async search(): Promise<void> {
    for (const improver of this.improvers) {
      // One that has stalled waits while another still gains.
      if (!improver.isStalled || this.isStalled) await improver.takeTurn();
    }
    this.turn++;
  }

  /** Lets HiGHS look for anything better among the columns that are still open. */
  async prove(): Promise<void> {
    const open = this.isOver ? undefined : this.openColumns();
    if (open === undefined) return;
    const { best, context, effort } = this;
    this.raiseEffort();
    const { taken, rest, columns } = presolve(open.covering, context.shouldStop);
    const settled = dot(open.covering.costs, taken);
    const offer = (amounts: Float64Array): boolean => {
      const all = scatter(amounts, columns, taken.length).map((x, column) => x + taken[column]);
      return best.offer(scatter(all, open.columns, this.covering.columnCount));
    };
    if (rest.rowCount === 0) offer(new Float64Array(rest.columnCount));
    if (rest.rowCount === 0 || best.rulesOut(settled)) return best.markOptimal();

    const slow = rest.entries > PORTFOLIO.slowToStop;
    context.report('proof', slow);
    const nodes = Math.max(
      PORTFOLIO.firstNodes,
      Math.floor(PORTFOLIO.firstNodeEntries / rest.entries),
    );
    const { leastEntries, nodesPerEntry } = PORTFOLIO.lean;
    const lean = effort === 1 && rest.entries >= leastEntries;
    const result = await branchAndBound(
      programOf(rest),
      {
        toBeat: best.objective - settled,
        nodeLimit: lean ? Math.min(nodes, nodesPerEntry * rest.entries) : nodes * effort,
        isDone: () => this.isOver,
        isFeasible: (amounts) => rest.isMetBy(amounts),
        onAnswer: (amounts) => context.report('proof', offer(amounts) && slow),
        onBound: (bound) => {
          best.raiseBound(settled + bound);
          context.report('proof');
        },
      },
      context.run,
      { lean },
    );
    if (result === 'proved') best.markOptimal();
    this.unprovable = result === 'unprovable';
    await this.checkpoint('proof');
  }

  /**
   * With demands of 1, the volume algorithm's prices guide the search better than a vertex's do.
   */
  private get isCheapToRelax(): boolean {
    const { rowCount, entries } = this.covering;
    const { any, longRuns } = PORTFOLIO.relaxedRows;
    if (entries > MOST_ENTRIES || this.largestDemand === 1) return false;
    return rowCount <= (this.hasLongRuns ? longRuns * this.turn : any * this.effort);
  }

  private async relax(): Promise<void> {
    const { covering, context, best } = this;
    const highs = await loadHighs();
    context.report('bound', covering.entries > PORTFOLIO.slowToStop);
    const relaxation = new Relaxation(highs, covering, context, this.unitCost);
    try {
      const root = relaxation.solveRoot();
      this.relaxation = root === undefined ? 'failed' : 'solved';
      if (root === undefined) return;
      this.offerPricing(pricingAt(covering, root.prices));
      best.offer(
        greedyCover(
          covering,
          root.prices,
          root.amounts.map((amount) => amount + WHOLE),
        ),
      );
      await this.checkpoint('bound');
      const dived = best.proved
        ? undefined
        : relaxation.dive(best.objective, PORTFOLIO.diveWorkPerRow * covering.rowCount);
      if (dived !== undefined) best.offer(dived);
    } finally {
      relaxation.dispose();
    }
    await this.checkpoint('bound');
  }
}

function suitsSwaps({ costs, demands, columnCount, rowCount }: Covering): boolean {
  return (
    columnCount <= PORTFOLIO.wideColumnsPerRow * rowCount &&
    costs.every((cost) => cost === costs[0]) &&
    demands.every((demand) => demand === 1)
  );
}
