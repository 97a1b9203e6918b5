import { pick } from '../instance/interval-sets.js';
import { matrixOf, transpose, type SparseMatrix } from '../instance/matrix.js';
import type { Problem } from '../instance/problem.js';

/** Minimise `costs · x` subject to `A x >= demands` and `0 <= x <= upper`, for a 0-1 matrix A. */
export class Covering {
  readonly rowCount: number;
  readonly columnCount: number;
  /** Column j is `columnRows` from `columnStarts[j]` up to `columnStarts[j + 1]`, ascending. */
  readonly columnStarts: Int32Array;
  readonly columnRows: Int32Array;
  /** Row i is `rowColumns` from `rowStarts[i]` up to `rowStarts[i + 1]`, ascending. */
  readonly rowStarts: Int32Array;
  readonly rowColumns: Int32Array;
  /** No more than the column's largest demand, since more than that never helps. */
  readonly upper: Float64Array;

  constructor(
    matrix: SparseMatrix,
    readonly costs: Float64Array,
    readonly demands: Float64Array,
    upper: Float64Array,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = costs.length;
    ({ starts: this.columnStarts, rows: this.columnRows } = matrix);
    ({ starts: this.rowStarts, rows: this.rowColumns } = transpose(matrix));
    this.upper = upper.map((most, column) => Math.min(most, this.largestDemand(column)));
  }

  static of(problem: Problem): Covering {
    const most = problem.variables === 'binary' ? 1 : Infinity;
    const upper = new Float64Array(problem.costs.length).fill(most);
    return new Covering(matrixOf(problem), problem.costs, problem.demands, upper);
  }

  withCosts(costs: Float64Array): Covering {
    const { rowCount, columnStarts: starts, columnRows: rows, demands, upper } = this;
    return new Covering({ rowCount, starts, rows }, costs, demands, upper);
  }

  get entries(): number {
    return this.columnRows.length;
  }

  rowsOf(column: number): Int32Array {
    return this.columnRows.subarray(this.columnStarts[column], this.columnStarts[column + 1]);
  }

  columnsOf(row: number): Int32Array {
    return this.rowColumns.subarray(this.rowStarts[row], this.rowStarts[row + 1]);
  }

  largestDemand(column: number): number {
    let largest = 0;
    for (let entry = this.columnStarts[column]; entry < this.columnStarts[column + 1]; entry++) {
      largest = Math.max(largest, this.demands[this.columnRows[entry]]);
    }
    return largest;
  }

  /** The sum of `values` over a column's rows. */
  sumOver(column: number, values: Float64Array): number {
    const { columnRows } = this;
    const end = this.columnStarts[column + 1];
    let sum = 0;
    for (let entry = this.columnStarts[column]; entry < end; entry++) {
      sum += values[columnRows[entry]];
    }
    return sum;
  }

  /** Adds `amount` to `values` in each of a column's rows. */
  addOver(column: number, amount: number, values: Float64Array): void {
    const { columnRows } = this;
    const end = this.columnStarts[column + 1];
    for (let entry = this.columnStarts[column]; entry < end; entry++) {
      values[columnRows[entry]] += amount;
    }
  }

  /** What each row still lacks. It is negative where the row has more than its demand. */
  lacking(amounts: Float64Array): Float64Array {
    const lacking = this.demands.slice();
    for (let column = 0; column < this.columnCount; column++) {
      if (amounts[column] > 0) this.addOver(column, -amounts[column], lacking);
    }
    return lacking;
  }

  isMetBy(amounts: Float64Array): boolean {
    return this.lacking(amounts).every((lack) => lack <= 0);
  }

  /** The rows that even every column together cannot meet. */
  unmeetableRows(): number[] {
    return indicesWhere(this.lacking(this.upper), (lack) => lack > 0);
  }

  /** The covering of some rows, ascending, by some columns. */
  restrict(
    rows: ArrayLike<number>,
    columns: ArrayLike<number>,
    demands = this.demands,
    upper = this.upper,
    newRowOf = new Int32Array(this.rowCount),
  ): Covering {
    // Rows count from 1 in `newRowOf`, so that 0 is a dropped row. It is all 0 again at the end.
    for (let row = 0; row < rows.length; row++) newRowOf[rows[row]] = row + 1;
    let most = 0;
    for (let column = 0; column < columns.length; column++) {
      most += this.columnStarts[columns[column] + 1] - this.columnStarts[columns[column]];
    }
    const starts = new Int32Array(columns.length + 1);
    const kept = new Int32Array(most);
    let end = 0;
    for (let column = 0; column < columns.length; column++) {
      const old = columns[column];
      for (let entry = this.columnStarts[old]; entry < this.columnStarts[old + 1]; entry++) {
        const row = newRowOf[this.columnRows[entry]];
        if (row > 0) kept[end++] = row - 1;
      }
      starts[column + 1] = end;
    }
    for (let row = 0; row < rows.length; row++) newRowOf[rows[row]] = 0;
    return new Covering(
      { rowCount: rows.length, starts, rows: kept.subarray(0, end) },
      pick(this.costs, columns),
      pick(demands, rows),
      pick(upper, columns),
    );
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function indicesWhere(
  values: ArrayLike<number>,
  holds: (value: number, index: number) => boolean,
): number[] {
  const indices: number[] = [];
  for (let index = 0; index < values.length; index++) {
    if (holds(values[index], index)) indices.push(index);
  }
  return indices;
}

/** Puts the amounts of some columns back among all `count` of them. */
export function scatter(
  amounts: Float64Array,
  columns: ArrayLike<number>,
  count: number,
): Float64Array {
  const all = new Float64Array(count);
  for (let column = 0; column < columns.length; column++) all[columns[column]] = amounts[column];
  return all;
}
