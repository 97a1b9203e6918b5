/*
 * HiGHS's branch and bound within limits: between the relaxation's amounts rounded down and up, in
 * neighbourhoods of the best answer, and in all that the reduced costs leave open.
 */
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { dot, indicesWhere, scatter } from '../solvers/covering.js';
import { branchAndBound } from '../solvers/highs.js';
import type { ProofResult } from '../solvers/proof.js';
import { LIMITED_SEARCH } from '../tuning.js';
import type { LimitedIncumbent } from './limited-incumbent.js';
import { roundingBox, twoSegmentsBox, type Box } from './neighbourhoods.js';
import { meetsDemands, restrictToBox } from './restrict.js';
import { withRunningTotals } from './running-totals.js';

export class BoxSearch {
  /** Whether more time cannot bring a proof. */
  unprovable = false;
  private effort = 1;
  private idle = 0;
  private width = LIMITED_SEARCH.width;
  private isRounded = false;
  private wantsAny = false;

  /** With fewer than `fewCovers` worth trying, only everything is searched. */
  constructor(
    private readonly best: LimitedIncumbent,
    private readonly random: RandomGenerator,
    private readonly fewCovers = LIMITED_SEARCH.fewCovers,
  ) {}

  /** Whether neighbourhoods have stopped gaining, or there is none to search. */
  get isStalled(): boolean {
    return (
      this.best.amounts === undefined ||
      this.idle >= LIMITED_SEARCH.patience * this.effort ||
      this.openCovers() <= Math.max(this.width, this.fewCovers)
    );
  }

  /** Searches the roundings of the relaxation once, unless more covers than this are fractional. */
  async round(mostFractional = Infinity): Promise<void> {
    const { limited, relaxed } = this.best;
    if (this.isRounded || relaxed?.amounts === undefined) return;
    if (this.openCovers() < (this.wantsAny ? LIMITED_SEARCH.fewCovers : this.fewCovers)) return;
    const box = roundingBox(limited.residual, limited.program.columnUpper, relaxed.amounts);
    const covers = box.lower.subarray(0, limited.residual.coverCount);
    if (indicesWhere(covers, (least, at) => least < box.upper[at]).length > mostFractional) return;
    this.isRounded = true;
    await this.searchIn(box, LIMITED_SEARCH.nodes.neighbourhood);
  }

  /** Searches one neighbourhood, and says whether it gained. */
  async takeTurn(): Promise<boolean> {
    const { best, random } = this;
    const { amounts, objective, relaxed, limited } = best;
    if (amounts === undefined) return false;
    const guide = relaxed?.amounts ?? amounts;
    const open = best.openAmounts();
    const box = twoSegmentsBox(limited.residual, open, amounts, guide, this.width, random);
    const result = await this.searchIn(box, LIMITED_SEARCH.nodes.neighbourhood);
    const hasGained = best.objective < objective;
    this.idle = hasGained ? 0 : this.idle + 1;
    if (!hasGained) this.width *= LIMITED_SEARCH.widening ** (result === 'proved' ? 1 : -1);
    return hasGained;
  }

  /** Searches until there is a first answer. */
  async findAny(): Promise<void> {
    this.wantsAny = true;
    await this.round();
    await this.prove();
    this.wantsAny = false;
  }

  /** Searches everything up to a number of nodes. */
  async prove(): Promise<void> {
    const upper = this.best.openAmounts();
    const everything = { lower: new Float64Array(upper.length), upper };
    const result = await this.searchIn(everything, LIMITED_SEARCH.nodes.all * this.effort, true);
    if (result === 'proved') this.best.bound = Infinity;
    this.unprovable = result === 'unprovable';
  }

  raiseEffort(): void {
    this.effort *= LIMITED_SEARCH.growth;
    this.idle = 0;
  }

  private openCovers(): number {
    const { coverCount } = this.best.limited.residual;
    return indicesWhere(this.best.openAmounts().subarray(0, coverCount), Boolean).length;
  }

  /** If the box `holdsAll` better answers, the bounds that are found in it count. */
  private async searchIn(
    box: Box,
    nodeLimit: number,
    holdsAll = false,
  ): Promise<ProofResult | undefined> {
    const { best } = this;
    const isDone = (): boolean => best.isOver || (this.wantsAny && best.amounts !== undefined);
    if (isDone()) return undefined;
    const { limited, run } = best;
    const { lower } = box;
    const { program, covers } = restrictToBox(limited, box);
    const inFull = (some: Float64Array): Float64Array =>
      limited.residual.withSlack(
        scatter(some, covers, lower.length).map((amount, column) => amount + lower[column]),
      );
    const phase = holdsAll ? 'proof' : 'search';
    // HiGHS may not poll for a while, so the best answer is reported first.
    best.report(phase, holdsAll);
    const result = await branchAndBound(
      withRunningTotals(program),
      {
        toBeat: best.objective - dot(limited.program.costs, lower),
        nodeLimit,
        isDone,
        // With too little slack, a point would seem cheaper than it is.
        isFeasible: (some) => meetsDemands(program, some) && limited.allows(inFull(some)),
        onAnswer: (some) => best.report(phase, best.offer(inFull(some))),
        onBound: (bound) => {
          if (holdsAll) best.raiseBound(bound);
          best.report(phase);
        },
      },
      run,
    );
    await run.pause();
    return result;
  }
}
