/* A covering's linear program, and dives from its optimum to whole amounts. */
import type { Highs } from 'highs';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { programWith, type SumRow } from '../limited/program.js';
import { differenced, hasLongRuns, undifferencedDuals } from '../linear/differenced.js';
import { scaleTo } from '../linear/equilibrate.js';
import { WarmProgram } from '../linear/warm-program.js';
import { dot, indicesWhere, type Covering } from '../solvers/covering.js';
import { programOf } from '../solvers/highs.js';
import { DIVING } from '../tuning.js';
import type { Context } from './component-state.js';
import type { LimitRows } from './limit-rows.js';

/** An amount this near to a whole number is one. */
export const WHOLE = 1e-6;

const LIGHTEST = 1e-8;

interface DiveStyle {
  /** Whether no amount may fall below its whole part again, which makes for few steps. */
  keepsWholeUnits: boolean;
  /** Up to this is added at random to each amount's distance from its ceiling. */
  roundingNoise: number;
}

const DIRECT: DiveStyle = { keepsWholeUnits: true, roundingNoise: 0 };

export class Relaxation {
  /** Simplex iterations so far: a clock that reads the same on every machine. */
  work = 0;
  private readonly program: WarmProgram;
  private readonly isDifferenced: boolean;
  private readonly scale: number;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  /** `costNoise` is the share by which each cost is changed at random, at most. */
  constructor(
    highs: Highs,
    private readonly covering: Covering,
    private readonly context: Context,
    unitCost: number,
    costNoise = 0,
    private readonly limits?: LimitRows,
  ) {
    this.scale = scaleTo(DIVING.unitCost, unitCost);
    const costs = covering.costs.map((cost) => {
      const noise = costNoise && costNoise * uniformFloat64(context.random);
      return Math.min(DIVING.mostCost, cost * this.scale * (1 + noise));
    });
    const plain = {
      ...(limits ? programWith(covering, limits.sums.map(scaled)) : programOf(covering)),
      costs,
    };
    this.isDifferenced = hasLongRuns(plain);
    const program = this.isDifferenced ? differenced(plain) : plain;
    this.program = new WarmProgram(highs, program);
    this.upper = program.columnUpper.slice();
    this.lower = new Float64Array(this.upper.length);
  }

  /** The optimum and its duals, unless the run is stopped or HiGHS fails. */
  solveRoot(): { amounts: Float64Array; prices: Float64Array } | undefined {
    const { covering, context } = this;
    const { status, values, duals } = this.program.solve({
      seconds: context.run.secondsLeft,
      shouldStop: context.shouldStop,
      interiorPoint: covering.rowCount >= DIVING.interiorPointRows,
    });
    if (status !== 'optimal') return undefined;
    const prices = this.isDifferenced ? undifferencedDuals(duals, covering.rowCount) : duals;
    return {
      amounts: values.slice(0, covering.columnCount),
      prices: prices.map((price) => Math.max(0, price / this.scale)),
    };
  }

  /**
   * Rounds up the amounts that are nearest to their ceilings, solves again, and so on until all are
   * whole. It gives up when the cost passes `ceiling`, or `work` passes `until`. Limits can
   * make a rounding a dead end, and then it goes back one step and rounds down instead.
   */
  dive(ceiling: number, until: number, style = DIRECT): Float64Array | undefined {
    const { covering, context, program } = this;
    let retreat: (() => void) | undefined;
    let retreats = this.limits ? DIVING.retreats : 0;
    while (this.work < until && !context.shouldStop()) {
      const { status, values, iterations } = program.solve({
        iterations: until - this.work,
        seconds: context.run.secondsLeft,
      });
      this.work += iterations + DIVING.solveOverhead;
      const amounts = values.subarray(0, covering.columnCount);
      if (status !== 'optimal' || dot(covering.costs, amounts) > ceiling) {
        if (retreat === undefined || retreats-- === 0) return undefined;
        retreat();
        retreat = undefined;
        continue;
      }
      const fractional = indicesWhere(amounts, (x) => Math.abs(x - Math.round(x)) > WHOLE);
      if (fractional.length === 0) {
        const whole = amounts.map((amount) => Math.max(0, Math.round(amount)));
        return covering.isMetBy(whole) ? whole : undefined;
      }
      if (style.keepsWholeUnits) this.keepWholeUnits(amounts);
      const before = retreats > 0 ? [this.lower.slice(), this.upper.slice()] : undefined;
      const first = this.roundUp(amounts, fractional, style.roundingNoise);
      retreat =
        before &&
        ((): void => {
          this.lower.set(before[0]);
          this.upper.set(before[1]);
          this.upper[first] = Math.floor(amounts[first]);
          program.setBounds(this.lower, this.upper);
        });
      this.fitInRoom();
      program.setBounds(this.lower, this.upper);
    }
    return undefined;
  }

  dispose(): void {
    this.program.dispose();
  }

  private keepWholeUnits(amounts: Float64Array): void {
    amounts.forEach((amount, column) => {
      this.lower[column] = Math.max(this.lower[column], Math.floor(amount + WHOLE));
    });
  }

  /** Columns that are rounded together share no row. Returns the first. */
  private roundUp(amounts: Float64Array, fractional: number[], roundingNoise: number): number {
    const { covering, lower, context, limits } = this;
    const room = limits?.room(lower) ?? new Float64Array(0);
    const candidates = fractional
      .map((column) => {
        const noise = roundingNoise * uniformFloat64(context.random);
        return { column, distance: Math.ceil(amounts[column]) - amounts[column] + noise };
      })
      .sort((a, b) => a.distance - b.distance);
    const taken = new Float64Array(covering.rowCount);
    for (const { column, distance } of candidates) {
      if (distance > candidates[0].distance + DIVING.batchWidth) break;
      if (covering.sumOver(column, taken) > 0) continue;
      const rise = Math.min(this.upper[column], Math.ceil(amounts[column])) - lower[column];
      if (limits !== undefined && limits.fitting(column, room) < rise) continue;
      covering.addOver(column, 1, taken);
      limits?.take(column, rise, room);
      lower[column] += rise;
    }
    return candidates[0].column;
  }

  /** Holds each column to the whole units that the limits still have room for. */
  private fitInRoom(): void {
    const { covering, limits, lower, upper } = this;
    if (limits === undefined) return;
    const room = limits.room(lower);
    for (let column = 0; column < covering.columnCount; column++) {
      upper[column] = Math.min(upper[column], lower[column] + limits.fitting(column, room));
    }
  }
}

/** The same limit with its heaviest weight near 1, and none so light that HiGHS would drop it. */
function scaled({ columns, weights, upper = Infinity }: SumRow): SumRow {
  const scale = scaleTo(
    1,
    weights.reduce((a, b) => Math.max(a, b), 0),
  );
  return {
    columns,
    weights: weights.map((weight) => Math.max(LIGHTEST, weight * scale)),
    upper: upper * scale,
  };
}
