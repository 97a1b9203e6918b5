/*
 * The portfolio under limits. It starts as if there were none, and any answer that fits is kept.
 * While its best answer fits, it leads: nothing else runs, so the limits cost nothing. Otherwise it
 * shares the time with searches that keep the limits, and ends once their bound passes its answer.
 * It leads again if it overtakes them, unless the linear program has shown that a limit binds.
 */
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { Portfolio, type Host } from '../portfolio/portfolio.js';
import { TOLERANCE } from '../solvers/bounds.js';
import { dot } from '../solvers/covering.js';
import { PROVED, type Phase } from '../solvers/run.js';
import { PRICED_SEARCH } from '../tuning.js';
import { BoxSearch } from './box-search.js';
import type { LimitedIncumbent } from './limited-incumbent.js';
import { PricedSearch } from './priced-search.js';

export class LimitedPortfolio implements Host {
  leads = true;
  private readonly random;
  private readonly boxes: BoxSearch;
  private readonly free: Portfolio;
  private readonly isLarge: boolean;
  private readonly targets: 'soft' | 'hard';
  private priced?: PricedSearch;
  /** The free portfolio's best answer when it was last looked at, and whether it is news. */
  private latest = {
    amounts: new Float64Array(0) as Float64Array,
    objective: Infinity,
    isNew: false,
  };
  private seenBound = 0;
  /** The entries of the components that have reported since then. */
  private unseen = 0;
  /** The checkpoints that it may pass before the others' turn. */
  private credit: number;
  /** The turns that the linear program still waits. */
  private delay = 0;
  private readonly boxWait = { turns: 1, left: 2 };

  /** `relax` solves the linear program, and notices if that has no answer. */
  constructor(
    private readonly best: LimitedIncumbent,
    private readonly relax: () => Promise<void>,
  ) {
    const { run, limited } = best;
    const { covering, problem } = limited.residual;
    this.random = xoroshiro128plus(run.seed);
    this.targets = problem.soft ? 'soft' : 'hard';
    this.boxes = new BoxSearch(best, this.random, PRICED_SEARCH.fewCovers[this.targets]);
    this.isLarge = covering.entries > PRICED_SEARCH.largeEntries;
    this.credit = this.isLarge ? covering.rowCount * PRICED_SEARCH.headStartPerRow : 0;
    this.free = new Portfolio(covering, run, this);
  }

  async solve(): Promise<void> {
    const { best, free } = this;
    best.run.guidance.team?.invite();
    if (best.run.guidance.start !== undefined) free.offer(best.run.guidance.start);
    this.look();
    await free.solve();
    this.look();
    while (!this.isOver) await this.searchUntilProof();
  }

  readonly shouldStop = (): boolean =>
    this.isOver || (!this.leads && this.latest.objective < this.best.bound);

  /** Looking takes a pass over the whole matrix, so small components wait for each other. */
  report(phase: Phase, urgent: boolean, entries: number): void {
    const { best, free } = this;
    this.unseen += entries;
    const hasNews = free.objective < this.latest.objective || free.bound > this.seenBound;
    const isDue = this.unseen >= PRICED_SEARCH.lookShare * best.limited.residual.covering.entries;
    if (hasNews && (urgent || isDue)) this.look();
    best.report(phase, urgent);
  }

  /** Gives the searches that keep the limits their share of the time. */
  readonly pause = async (phase: Phase): Promise<void> => {
    const { best, free } = this;
    await best.run.pause();
    if (this.leads || phase !== 'search' || --this.credit > 0 || this.isOver) return;
    const before = this.priced?.checkpoints ?? 0;
    const { checkpoints, usesCores } = await this.takeTurn();
    const { objective } = this.latest;
    const { binding, loose } = PRICED_SEARCH.freeShare;
    const isLoose = objective - best.bound >= PRICED_SEARCH.looseGap * (objective - free.bound);
    // On a long roster, both would sweep the same windows.
    const isOfUse = isLoose && (usesCores || !this.isLarge);
    this.credit = (isOfUse ? loose : binding) * (checkpoints - before);
  };

  /** Between two rounds of the free portfolio. */
  async afterRound(isStalled: boolean): Promise<void> {
    const { best, free } = this;
    this.look();
    if (isStalled && !this.leads) await this.searchUntilProof();
    this.receive();
    if (this.leads && best.amounts !== undefined && best.objective < free.objective) {
      free.offer(best.amounts);
      this.look();
    }
  }

  private get isOver(): boolean {
    return this.best.isOver || this.boxes.unprovable;
  }

  /** Takes what the free portfolio has found. Its bound holds with the limits too. */
  private look(): void {
    const { best, free } = this;
    const { limited, step } = best;
    const { amounts, bound } = free.answer();
    const { objective } = free;
    this.unseen = 0;
    this.seenBound = free.bound;
    if (objective < this.latest.objective) {
      this.latest = { amounts, objective, isNew: true };
      best.offer(amounts);
      // A limit on the objective itself asks only for a better answer.
      const fits = limited.brokenBy(amounts).every((limit) => limited.ceilings[limit] < Infinity);
      const isAhead =
        this.priced === undefined || (!this.priced.binds && objective <= best.objective);
      this.leads = fits && isAhead;
    }
    const cost = dot(limited.program.costs, amounts);
    const isExact = step > 0 && cost <= Number.MAX_SAFE_INTEGER;
    const least = (bound === PROVED ? cost : bound) * (isExact ? 1 : 1 - TOLERANCE);
    best.raiseBound(limited.ceilings.some((most) => least > most) ? Infinity : least);
  }

  private receive(): void {
    const received = this.best.run.guidance.team?.receive();
    if (received !== undefined) this.best.offer(received);
  }

  /** Turns until every search has stalled, and then HiGHS's try at a proof. */
  private async searchUntilProof(): Promise<void> {
    const { best, boxes } = this;
    let priced = await this.takeTurn();
    while (!this.isOver && !(priced.isStalled && boxes.isStalled)) priced = await this.takeTurn();
    if (best.relaxed === undefined && !this.isOver) await this.relaxFor(priced);
    await boxes.round();
    if (best.run.guidance.team?.isHelper !== true) await boxes.prove();
    boxes.raiseEffort();
    priced.raiseEffort();
    await best.run.pause();
  }

  /** One turn of each search that keeps the limits and has not stalled. */
  private async takeTurn(): Promise<PricedSearch> {
    const { best, boxes, latest } = this;
    const priced = (this.priced ??= this.startPriced());
    this.receive();
    if (latest.isNew) priced.consider(latest.amounts);
    latest.isNew = false;
    if (best.relaxed === undefined && this.delay <= 0) await this.relaxFor(priced);
    if (!this.isOver) await priced.takeTurn();
    this.delay -= best.amounts === undefined ? PRICED_SEARCH.delay.withoutAnswer : 1;
    if (best.relaxed === undefined) return priced;
    if (best.amounts === undefined && priced.stuckTurns === PRICED_SEARCH.stuckTurns)
      await boxes.findAny();
    if (priced.isStalled || --this.boxWait.left <= 0) await this.searchBoxes();
    return priced;
  }

  /** Neighbourhoods go on while they gain. After each that does not, they wait twice as long. */
  private async searchBoxes(): Promise<void> {
    const { boxes, boxWait } = this;
    boxWait.turns *= 2;
    while (!this.isOver && !boxes.isStalled && (await boxes.takeTurn())) boxWait.turns = 1;
    boxWait.left = boxWait.turns = Math.min(boxWait.turns, PRICED_SEARCH.mostBoxWait);
  }

  /** A large linear program waits if the free answer nearly fits, or there is no answer yet. */
  private startPriced(): PricedSearch {
    const { best } = this;
    const priced = new PricedSearch(best, this.random, this.latest.amounts, this.free.prices());
    if (this.isLarge) {
      this.delay = priced.nearlyFits
        ? PRICED_SEARCH.delay.turns
        : Number(best.amounts === undefined);
    }
    return priced;
  }

  private async relaxFor(priced: PricedSearch): Promise<void> {
    await this.relax();
    if (this.best.relaxed !== undefined) priced.learnFrom(this.best.relaxed);
    await this.boxes.round(PRICED_SEARCH.fewFractions[this.targets]);
  }
}
