import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { dot, type Covering } from '../solvers/covering.js';
import { greedyCover } from '../solvers/greedy-cover.js';
import { PROVED, type Answer, type Phase, type Run } from '../solvers/run.js';
import { PORTFOLIO } from '../tuning.js';
import { ComponentSearch } from './component-search.js';
import type { Context } from './component-state.js';
import { splitIntoComponents } from './components.js';
import { presolve } from './presolve.js';

/**
 * Presolves a feasible covering, splits what is left into independent components, and works on
 * those in turn. Rows in their order on the line show where a component is a chain or a roster.
 */
export async function portfolio(covering: Covering, run: Run): Promise<Answer> {
  const { start, team, gap } = run.guidance;
  const answer = (): Answer => {
    const best = whole.answer();
    team?.share(best.amounts);
    return best;
  };
  const whole: Portfolio = new Portfolio(covering, run, {
    leads: true,
    shouldStop: () =>
      run.shouldStop() || (Boolean(gap) && run.isCloseEnough(whole.objective, whole.bound)),
    report: (phase, urgent) => run.report(phase, answer, urgent),
    afterRound() {
      const received = team?.receive();
      if (received !== undefined) whole.offer(received);
    },
  });
  if (start !== undefined) whole.offer(start);
  run.report('start', answer, true);
  await whole.solve();
  return answer();
}

/** What a portfolio works for: the caller, or a search within limits. */
export interface Host extends Pick<Context, 'shouldStop' | 'pause'> {
  /** Whether the portfolio's best answer is of use as it is, so that a proof would be too. */
  readonly leads: boolean;
  /** `entries` are those of the component that reports. */
  report(phase: Phase, urgent: boolean, entries: number): void;
  afterRound(isStalled: boolean): void | Promise<void>;
}

/** Tries the stalled components that have had the fewest tries, smallest first, until one fails. */
async function proveSome(open: ComponentSearch[]): Promise<void> {
  let allowance =
    PORTFOLIO.proofShare * open.reduce((sum, { covering }) => sum + covering.entries, 0);
  const stalled = open.filter(({ isStalled }) => isStalled).sort((a, b) => a.effort - b.effort);
  for (const component of stalled) {
    await component.prove();
    allowance -= component.covering.entries;
    if (!component.best.proved || allowance <= 0) return;
  }
}

/** A covering as the amounts that presolve settled, and its components. */
export class Portfolio {
  /**
   * The sums over the components as each last reported, which spares a pass over all at every
   * report.
   */
  objective: number;
  bound: number;
  private readonly components: ComponentSearch[];
  private readonly taken: Float64Array;
  /** For each component, the indices of its rows and columns in the whole. */
  private readonly indices: { rows: Int32Array; columns: Int32Array }[];

  constructor(
    private readonly covering: Covering,
    private readonly run: Run,
    private readonly host: Host,
  ) {
    const { taken, rest, rows, columns } = presolve(covering, run.shouldStop);
    const pieces = splitIntoComponents(rest);
    const random = xoroshiro128plus(run.seed);
    this.taken = taken;
    this.indices = pieces.map((piece) => ({
      rows: piece.rows.map((row) => rows[row]),
      columns: piece.columns.map((column) => columns[column]),
    }));
    this.objective = this.bound = dot(covering.costs, taken);
    const shared = { run, random, shouldStop: host.shouldStop, pause: host.pause };
    this.components = pieces.map((piece) => {
      const counted = { objective: 0, bound: 0 };
      const count = (): void => {
        const { objective, bound } = component.best;
        this.objective += objective - counted.objective;
        this.bound += bound - counted.bound;
        Object.assign(counted, { objective, bound });
      };
      const report = (phase: Phase, urgent = false): void => {
        count();
        host.report(phase, urgent, piece.covering.entries);
      };
      const component = new ComponentSearch(piece.covering, { ...shared, report });
      count();
      return component;
    });
  }

  /** Works until every component is proved, or the host stops it. */
  async solve(): Promise<void> {
    const { host, run } = this;
    for (let open = this.components; open.length > 0; open = open.filter(({ isOver }) => !isOver)) {
      for (const component of open) await component.solveIfChain();
      for (const component of open) await component.bound();
      for (const component of open) await component.search();
      const unproved = open.filter(({ isOver }) => !isOver);
      const isStalled = unproved.length > 0 && unproved.every((component) => component.isStalled);
      if (host.leads && run.guidance.team?.isHelper !== true) await proveSome(unproved);
      else if (!host.leads && isStalled) unproved.forEach((component) => component.raiseEffort());
      await host.afterRound(isStalled);
    }
  }

  answer(): Answer {
    const amounts = this.taken.slice();
    let bound = dot(this.covering.costs, amounts);
    this.components.forEach(({ best }, component) => {
      bound += best.proved ? best.objective : best.bound;
      this.indices[component].columns.forEach(
        (column, index) => (amounts[column] += best.amounts[index]),
      );
    });
    return { amounts, bound: this.components.every(({ best }) => best.proved) ? PROVED : bound };
  }

  /** The best prices so far, by row. A row that presolve dropped has none. */
  prices(): Float64Array {
    const prices = new Float64Array(this.covering.rowCount);
    this.components.forEach(({ pricing }, component) =>
      this.indices[component].rows.forEach((row, index) => (prices[row] = pricing.prices[index])),
    );
    return prices;
  }

  /** Completes any amounts to an answer of each component, which keeps it if it is better. */
  offer(amounts: Float64Array): void {
    this.components.forEach(({ covering, best, context }, component) => {
      const own = Float64Array.from(
        this.indices[component].columns,
        (at) => amounts[at] - this.taken[at],
      );
      if (best.offer(greedyCover(covering, undefined, own))) context.report('search');
    });
  }
}
