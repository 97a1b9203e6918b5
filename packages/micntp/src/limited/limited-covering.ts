/*
 * A residual covering with the instance's limits as further rows, and the exact test of an answer.
 */
import type { Limit } from '../instance/instance.js';
import { mostOf } from '../instance/problem.js';
import { exceeds, SHORTAGE_NOISE, wholeBelow, withoutNoise } from '../instance/rounding.js';
import { checkLimit } from '../limits.js';
import type { Residual } from '../solvers/residual.js';
import { programWith, type Program, type SumRow } from './program.js';

/** With continuous variables, a limit may be passed by this share. `verify` allows 1e-9. */
export const LIMIT_NOISE = 1e-10;
/** Costs with up to this many decimals are counted in whole numbers of their last place. */
const MOST_PLACES = 6;
/** HiGHS refuses a weight from here on. */
const HEAVIEST = 1e15;

/** A limit by the indices of the covers that count toward it. */
interface Terms {
  max: number;
  covers: number[];
  weights: number[];
}

export class LimitedCovering {
  readonly whole: boolean;
  /** The covering's rows, then one for each limit. Whatever `allows` accepts is feasible here. */
  readonly program: Program;
  /** For each row, the size of the numbers that its bound was worked out from. */
  readonly magnitudes: Float64Array;
  /** The limits' rows alone. */
  readonly sums: readonly SumRow[];
  /**
   * For each limit that weighs every column in proportion to its cost, a cost that no answer is
   * above. It is Infinity for the others.
   */
  readonly ceilings: Float64Array;
  private readonly terms: Terms[];

  constructor(readonly residual: Residual) {
    const { problem, covering, targets } = residual;
    this.whole = problem.variables !== 'continuous';
    const indexOf = new Map(problem.covers.map(({ id }, cover) => [id, cover]));
    let entries = covering.entries;
    this.terms = problem.limits.map(({ max, covers: ids, by }: Limit): Terms => {
      checkLimit((entries += ids?.length ?? indexOf.size), 'matrixEntries', 'with the limits');
      const weightOf = (cover: number): number => (by === 'cost' ? problem.costs[cover] : 1);
      const listed = ids?.map((id) => indexOf.get(id) as number) ?? [...indexOf.values()];
      const covers = listed.filter((cover) => weightOf(cover) > 0);
      return {
        max: by !== 'cost' && this.whole ? wholeBelow(max) : max,
        covers,
        weights: covers.map(weightOf),
      };
    });
    const sums = (this.sums = this.terms.map((terms) => this.rowOf(terms)));
    const costly = covering.costs.reduce((count, cost) => count + Number(cost > 0), 0);
    this.ceilings = Float64Array.from(sums, (sum) =>
      sum.columns.length === costly ? ceilingOf(sum, covering.costs) : Infinity,
    );
    const program = programWith(covering, sums);
    // A continuous amount gets a ceiling that it never reaches, which would distort the duals.
    const columnUpper = program.columnUpper.map((most, column) =>
      this.whole || column >= residual.coverCount
        ? most
        : Math.min(2 * most, mostOf(problem, column) - (problem.bounds?.lower[column] ?? 0)),
    );
    // No whole amount can be more than fits in a limit by itself.
    for (const { columns, weights, upper = Infinity } of this.whole ? sums : []) {
      columns.forEach((column, term) => {
        columnUpper[column] = Math.min(columnUpper[column], Math.floor(upper / weights[term]));
      });
    }
    this.program = { ...program, columnUpper };
    this.magnitudes = Float64Array.from([
      ...Array.from(targets, (target) => problem.demands[target]),
      ...this.terms.map(({ max }) => max),
    ]);
  }

  /** The indices of the limits that these amounts of the columns, with the minimums, go over. */
  brokenBy(amounts: Float64Array): number[] {
    const lower = this.residual.problem.bounds?.lower;
    const amountOf = (cover: number): number => amounts[cover] + (lower?.[cover] ?? 0);
    return this.terms.flatMap(({ max, covers, weights }, limit) => {
      const priced = covers.map((cover, term): [number, number] => [
        weights[term],
        amountOf(cover),
      ]);
      return exceeds(priced, this.whole ? max : max * (1 + 2 * LIMIT_NOISE)) ? [limit] : [];
    });
  }

  /** The rows that these amounts leave short. */
  shortIn(amounts: Float64Array): number[] {
    const noise = this.whole ? 0 : SHORTAGE_NOISE;
    const lacking = this.residual.covering.lacking(amounts);
    return [...lacking.keys()].filter((row) => lacking[row] > noise * this.magnitudes[row]);
  }

  allows(amounts: Float64Array): boolean {
    return this.shortIn(amounts).length === 0 && this.brokenBy(amounts).length === 0;
  }

  /** What the minimums leave of a limit. */
  private rowOf(terms: Terms): SumRow {
    const lower = this.residual.problem.bounds?.lower;
    const { max, covers, weights } = this.whole ? inWholeNumbers(terms) : terms;
    const left = covers.reduce(
      (rest, cover, term) => rest - weights[term] * (lower?.[cover] ?? 0),
      max,
    );
    // With nothing left the weights make no difference, and uneven ones are hard on HiGHS.
    return {
      columns: covers,
      weights: left > 0 ? weights : weights.map(() => 1),
      upper: Math.max(0, left),
    };
  }
}

function ceilingOf({ columns, weights, upper = Infinity }: SumRow, costs: Float64Array): number {
  const ratio = costs[columns[0]] / weights[0];
  const isProportional = columns.every(
    (column, term) => Math.abs(costs[column] / weights[term] / ratio - 1) <= LIMIT_NOISE,
  );
  return isProportional && ratio > 0 ? upper * ratio * (1 + 2 * LIMIT_NOISE) : Infinity;
}

/**
 * The same limit on whole amounts, in whole numbers, which HiGHS keeps best; or else a looser one.
 */
function inWholeNumbers({ max, covers, weights }: Terms): Terms {
  for (let places = 0; places <= MOST_PLACES; places++) {
    const scaled = weights.map((weight) => withoutNoise(weight * 10 ** places));
    const most = wholeBelow(max * 10 ** places);
    if (
      scaled.every((weight) => Number.isInteger(weight) && weight < HEAVIEST) &&
      Number.isSafeInteger(most)
    ) {
      return { max: most, covers, weights: scaled };
    }
  }
  const scale = weights.every((weight) => weight < HEAVIEST) ? 1 : 0.5;
  return {
    max: max * scale * (1 + SHORTAGE_NOISE),
    covers,
    weights: weights.map((weight) => weight * scale),
  };
}
