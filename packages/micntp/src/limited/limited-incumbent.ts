import { closesGap, costStep, roundUp } from '../solvers/bounds.js';
import { dot } from '../solvers/covering.js';
import { greedyCover, withoutRedundant } from '../solvers/greedy-cover.js';
import { PROVED, type Answer, type Phase, type Run } from '../solvers/run.js';
import { fillWithinLimits } from './fill.js';
import type { LimitedCovering } from './limited-covering.js';
import { NEARLY_WHOLE } from './neighbourhoods.js';
import { relax, type Relaxed } from './relax.js';

/** Of the numbers that a reduced cost is worked out from, the share that it may be off by. */
const ROUNDING = 1e-10;

/** The best answer within the limits so far, if there is one, and the best bound. */
export class LimitedIncumbent {
  /** Every answer's cost is a multiple of this, unless it is 0. */
  readonly step: number;
  amounts?: Float64Array;
  objective = Infinity;
  /** Infinity once there is proof that nothing is better, or with no answer, that there is none. */
  bound = 0;
  /** The linear program, once it has been tried. */
  relaxed?: Relaxed;
  private duals?: Float64Array;

  constructor(
    readonly limited: LimitedCovering,
    readonly run: Run,
  ) {
    const { covering } = limited.residual;
    this.step = limited.whole ? costStep(covering.costs) : 0;
    const { start } = run.guidance;
    if (start !== undefined) {
      this.offer(start);
      this.offer(fillWithinLimits(limited, start));
    }
    this.offer(greedyCover(covering));
    this.offer(fillWithinLimits(limited, new Float64Array(covering.columnCount)));
    this.report('start', true);
  }

  get proved(): boolean {
    return this.amounts === undefined
      ? this.bound === Infinity
      : closesGap(this.bound, this.objective, this.step);
  }

  get isOver(): boolean {
    const { amounts, run } = this;
    const closeEnough = amounts !== undefined && run.isCloseEnough(this.objective, this.bound);
    return this.proved || closeEnough || run.shouldStop();
  }

  answer(amounts: Float64Array): Answer {
    this.run.guidance.team?.share(amounts);
    return { amounts, bound: this.proved ? PROVED : this.bound, duals: this.duals };
  }

  /** Keeps amounts if they are allowed and better, and says whether they were. */
  offer(given: Float64Array): boolean {
    const { whole, residual } = this.limited;
    const amounts = whole ? withoutRedundant(residual.covering, residual.withSlack(given)) : given;
    const objective = dot(residual.covering.costs, amounts);
    if (objective >= this.objective || !this.limited.allows(amounts)) return false;
    this.amounts = amounts;
    this.objective = objective;
    return true;
  }

  /** Takes a bound that holds for every answer that is better than the best. */
  raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, Math.min(this.objective, roundUp(bound, this.step)));
  }

  report(phase: Phase, urgent = false): void {
    const { amounts } = this;
    if (amounts !== undefined) this.run.report(phase, () => this.answer(amounts), urgent);
  }

  /** Solves the linear program, which with continuous variables gives the answer too. */
  async relax(): Promise<Relaxed> {
    const { limited, run } = this;
    const { program, whole } = limited;
    this.report('bound', true);
    let relaxed = this.learnFrom(await relax(program, run, { isGuide: whole }));
    if (!whole && this.amounts !== undefined && !this.proved) {
      // A cost far above all that the answer pays may have scaled the differences that matter to
      // nothing.
      const costSize = this.objective / this.amounts.reduce((a, b) => a + b, 0);
      relaxed = this.learnFrom(await relax(program, run, { costSize }));
    }
    await run.pause();
    return (this.relaxed = relaxed);
  }

  /** For each column, the most that a better answer can take: each unit adds its reduced cost. */
  openAmounts(): Float64Array {
    const { costs, columnUpper, rowLower, rowUpper, columns } = this.limited.program;
    if (this.relaxed === undefined || this.relaxed.bound <= 0) return columnUpper;
    const { duals, bound } = this.relaxed;
    const gap = this.objective * (1 + ROUNDING) - this.step - bound;
    return columnUpper.map((most, column) => {
      let reduced = costs[column] * (1 - ROUNDING);
      for (let entry = columns.starts[column]; entry < columns.starts[column + 1]; entry++) {
        const row = columns.rows[entry];
        // The bound ignores a dual of the wrong sign.
        if (!Number.isFinite(duals[row] > 0 ? rowLower[row] : rowUpper[row])) continue;
        const worth = duals[row] * columns.values[entry];
        reduced -= worth + ROUNDING * Math.abs(worth);
      }
      return reduced > 0 ? Math.max(0, Math.min(most, Math.floor(gap / reduced))) : most;
    });
  }

  private learnFrom(relaxed: Relaxed): Relaxed {
    const { limited } = this;
    const { amounts, duals, bound } = relaxed;
    if (!limited.whole && amounts !== undefined && bound >= this.bound) this.duals = duals;
    this.raiseBound(bound);
    if (amounts !== undefined) {
      const rounded = limited.whole
        ? amounts.map((amount) => Math.floor(amount + NEARLY_WHOLE))
        : amounts;
      if (limited.whole || !this.offer(limited.residual.withSlack(rounded))) {
        this.offer(fillWithinLimits(limited, rounded));
      }
    }
    this.report('bound', true);
    return relaxed;
  }
}
