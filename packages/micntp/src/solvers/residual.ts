/*
 * What is left to decide, as a plain covering. Each cover's minimum is taken first, which lowers
 * the demands. A soft target gets a slack column that holds only that target and costs its penalty.
 * The covers are the first columns, and the rows are in their order on the line, which shows the
 * search where a component is a chain.
 */
import { sortedHulls } from '../instance/interval-sets.js';
import { matrixOf, type SparseMatrix } from '../instance/matrix.js';
import { mostOf, pack, type Problem } from '../instance/problem.js';
import { SHORTAGE_NOISE, withoutNoise } from '../instance/rounding.js';
import type { Solution } from '../result.js';
import { Covering, dot, indicesWhere } from './covering.js';
import { withoutRedundant } from './greedy-cover.js';
import type { Answer } from './run.js';

/** A bound on the rest with the cost that is settled, less what rounding can have added. */
export function plusSettled(bound: number, settled: number): number {
  const total = settled + bound;
  return settled === 0 || Number.isSafeInteger(total) ? total : total * (1 - 1e-12);
}

interface Slack {
  row: number;
  cost: number;
  upper: number;
}

export class Residual {
  readonly covering: Covering;
  readonly coverCount: number;
  /** The target of each row. */
  readonly targets: Int32Array;
  /** Of each row; Infinity if it is hard. */
  readonly penalties: Float64Array;
  /**
   * The hard targets that all covers together cannot meet. With any, the covering has no answer.
   */
  readonly uncovered: number[];
  /** The cost of the minimums. */
  private readonly settled: number;
  /** The targets in line order, and which of them each cover contains. */
  private readonly order: Int32Array;
  private readonly matrix: SparseMatrix;
  private readonly slacks: Slack[] = [];
  private priced?: Covering;

  constructor(readonly problem: Problem) {
    const { covers, targets, costs, bounds } = problem;
    const order = (this.order = sortedHulls(problem.targetSets).order);
    const ordered = order.every((target, rank) => target === rank)
      ? problem
      : pack(
          problem,
          covers,
          Array.from(order, (target) => targets[target]),
        );
    this.matrix = matrixOf(ordered);
    this.coverCount = covers.length;
    const prices = problem.minimize === 'cost' ? costs : new Float64Array(costs.length);
    const most = costs.map((_, cover) => mostOf(problem, cover));
    this.settled = bounds ? dot(prices, bounds.lower) : 0;
    this.uncovered = indicesWhere(
      this.lacking(most),
      (lack, rank) => lack > 0 && targets[order[rank]].penalty === undefined,
    ).map((rank) => order[rank]);

    const demands = bounds ? this.lacking(bounds.lower) : ordered.demands;
    const ranks = Int32Array.from(indicesWhere(demands, (demand) => demand > 0));
    this.targets = ranks.map((rank) => order[rank]);
    this.penalties = Float64Array.from(
      this.targets,
      (target) => targets[target].penalty ?? Infinity,
    );
    if (bounds === undefined && !problem.soft) {
      this.covering = new Covering(this.matrix, prices, demands, most);
      return;
    }
    const left = Float64Array.from(ranks, (rank) => demands[rank]);
    this.penalties.forEach((penalty, row) => {
      if (penalty === Infinity) return;
      // Whole amounts leave a fractional demand short by its fraction first, which costs less.
      const fraction = this.fractionOf(this.targets[row]);
      if (fraction < 1) this.slacks.push({ row, cost: penalty * fraction, upper: 1 });
      const upper = left[row] - Number(fraction < 1);
      if (upper > 0) this.slacks.push({ row, cost: penalty, upper });
    });
    const room = most.map((amount, cover) => amount - (bounds?.lower[cover] ?? 0));
    this.covering = new Covering(
      this.openMatrix(ranks, room),
      Float64Array.from([...prices, ...this.slacks.map(({ cost }) => cost)]),
      left,
      Float64Array.from([...room, ...this.slacks.map(({ upper }) => upper)]),
    );
  }

  /** The columns' amounts for some amounts of the covers, cut to their bounds. */
  amountsFor(ofCovers: Float64Array): Float64Array {
    const { bounds, variables } = this.problem;
    return this.withSlack(
      this.covering.upper.map((most, column) => {
        const amount = (ofCovers[column] ?? 0) - (bounds?.lower[column] ?? 0);
        return Math.max(
          0,
          Math.min(most, variables === 'continuous' ? amount : Math.floor(amount)),
        );
      }),
    );
  }

  /** The same covers, with the least slack that meets the soft rows. */
  withSlack(given: Float64Array): Float64Array {
    const amounts = given.slice().fill(0, this.coverCount);
    const lacking = this.covering.lacking(amounts);
    this.slacks.forEach(({ row, upper }, slack) => {
      const amount = Math.max(0, Math.min(upper, lacking[row]));
      amounts[this.coverCount + slack] = amount;
      lacking[row] -= amount;
    });
    return amounts;
  }

  /** An answer to the covering, as one to the problem. */
  lift({ amounts: columns, bound, duals }: Answer): Solution {
    const { bounds, soft, minimize, variables, demands } = this.problem;
    const needed =
      minimize === 'penalty' && variables !== 'continuous' ? this.trimmed(columns) : columns;
    const amounts = needed.slice(0, this.coverCount);
    bounds?.lower.forEach((least, cover) => {
      amounts[cover] = Math.min(bounds.upper[cover], least + amounts[cover]);
    });
    const choice: Solution = { amounts, bound: plusSettled(bound, this.settled) };
    if (soft) {
      const unmet = (choice.unmet = new Float64Array(demands.length));
      this.lacking(amounts).forEach((lack, rank) => {
        const target = this.order[rank];
        if (lack <= 0 || this.problem.targets[target].penalty === undefined) return;
        unmet[target] = variables === 'continuous' ? lack : lack - 1 + this.fractionOf(target);
      });
    }
    if (duals !== undefined) {
      const byTarget = (choice.duals = new Float64Array(demands.length));
      this.targets.forEach((target, row) => {
        byTarget[target] = Math.max(0, Math.min(duals[row], this.penalties[row]));
      });
    }
    return choice;
  }

  /** The part of a target's last whole unit that its demand asks for: above 0, and at most 1. */
  private fractionOf(target: number): number {
    const { targets, demands, variables } = this.problem;
    if (variables === 'continuous') return 1;
    return withoutNoise(targets[target].demand ?? 1) - (demands[target] - 1);
  }

  /** What each target, in line order, lacks with these amounts of the covers. Noise is no lack. */
  private lacking(amounts: Float64Array): Float64Array {
    const { starts, rows } = this.matrix;
    const supplies = new Float64Array(this.order.length);
    for (let cover = 0; cover < amounts.length; cover++) {
      if (amounts[cover] === 0) continue;
      for (let entry = starts[cover]; entry < starts[cover + 1]; entry++) {
        supplies[rows[entry]] += amounts[cover];
      }
    }
    return supplies.map((supply, rank) => {
      const demand = this.problem.demands[this.order[rank]];
      return supply < demand * (1 - SHORTAGE_NOISE) ? demand - supply : 0;
    });
  }

  /** The rows of these ranks, by the covers that have room left and then the slack columns. */
  private openMatrix(ranks: Int32Array, room: Float64Array): SparseMatrix {
    const { matrix, slacks } = this;
    const rowOf = new Int32Array(matrix.rowCount).fill(-1);
    ranks.forEach((rank, row) => (rowOf[rank] = row));
    const starts = new Int32Array(room.length + slacks.length + 1);
    const rows = new Int32Array(matrix.rows.length + slacks.length);
    let end = 0;
    room.forEach((left, cover) => {
      for (
        let entry = matrix.starts[cover];
        left > 0 && entry < matrix.starts[cover + 1];
        entry++
      ) {
        if (rowOf[matrix.rows[entry]] >= 0) rows[end++] = rowOf[matrix.rows[entry]];
      }
      starts[cover + 1] = end;
    });
    slacks.forEach(({ row }, slack) => {
      rows[end++] = row;
      starts[room.length + slack + 1] = end;
    });
    return { rowCount: ranks.length, starts, rows: rows.subarray(0, end) };
  }

  /** Where covers are free, a search takes more than it needs. The costliest of those go first. */
  private trimmed(amounts: Float64Array): Float64Array {
    this.priced ??= this.covering.withCosts(
      this.covering.costs.map((_, column) => this.problem.costs[column] ?? Number.MAX_VALUE),
    );
    return withoutRedundant(this.priced, amounts);
  }
}
