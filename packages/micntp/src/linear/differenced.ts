/*
 * A shift meets a long run of consecutive rows. Give each row a surplus, which makes it an
 * equation, and subtract from each equation the one before. A run of any length then leaves two
 * entries: +1 where it starts and −1 just after it ends. Veinott and Wagner used this to turn
 * covering by intervals into a flow. With a few runs to a column it is no flow, but still far
 * sparser.
 */
import type { BoundedProgram, LinearProgram } from './program.js';

/** The rows before the first that has an upper bound. Their coefficients must be ones. */
export function coveringRows({ rowLower, rowUpper }: LinearProgram): number {
  const bounded = rowUpper?.findIndex((most) => most < Infinity) ?? -1;
  return bounded < 0 ? rowLower.length : bounded;
}

/** The same program with its `coveringRows` differenced. Surpluses come last. */
export function differenced(program: BoundedProgram): BoundedProgram {
  const { costs, columnUpper, rowLower, rowUpper, columns } = program;
  const rowCount = coveringRows(program);
  const starts = [0];
  const rows: number[] = [];
  const values: number[] = [];
  const addRun = (first: number, last: number, sign: number): void => {
    rows.push(first);
    values.push(sign);
    if (last + 1 === rowCount) return;
    rows.push(last + 1);
    values.push(-sign);
  };
  for (let column = 0; column < costs.length; column++) {
    const end = columns.starts[column + 1];
    for (let entry = columns.starts[column]; entry < end; entry++) {
      const first = columns.rows[entry];
      if (first >= rowCount) {
        rows.push(first);
        values.push(columns.values?.[entry] ?? 1);
        continue;
      }
      let last = first;
      for (
        ;
        entry + 1 < end && last + 1 < rowCount && columns.rows[entry + 1] === last + 1;
        entry++
      )
        last++;
      addRun(first, last, 1);
    }
    starts.push(rows.length);
  }
  for (let row = 0; row < rowCount; row++) {
    addRun(row, row, -1);
    starts.push(rows.length);
  }
  const withSurpluses = (ofColumns: Float64Array, value: number): Float64Array => {
    const all = new Float64Array(costs.length + rowCount).fill(value);
    all.set(ofColumns);
    return all;
  };
  const rises = rowLower.map(
    (demand, row) => demand - (row > 0 && row < rowCount ? rowLower[row - 1] : 0),
  );
  return {
    costs: withSurpluses(costs, 0),
    columnUpper: withSurpluses(columnUpper, Infinity),
    rowLower: rises,
    rowUpper: rises.map((rise, row) => (row < rowCount ? rise : (rowUpper?.[row] ?? Infinity))),
    columns: {
      starts: Int32Array.from(starts),
      rows: Int32Array.from(rows),
      values: Float64Array.from(values),
    },
  };
}

/** The duals of the original rows, of which the first `count` were differenced. */
export function undifferencedDuals(duals: Float64Array, count: number): Float64Array {
  return duals.map((dual, row) => dual - (row + 1 < count ? duals[row + 1] : 0));
}

/** Whether differencing leaves at most a third of the entries in the `coveringRows`. */
export function hasLongRuns(program: LinearProgram): boolean {
  const { starts, rows } = program.columns;
  const rowCount = coveringRows(program);
  let [runs, entries] = [0, 0];
  for (let column = 0; column < program.costs.length; column++) {
    for (
      let entry = starts[column];
      entry < starts[column + 1] && rows[entry] < rowCount;
      entry++
    ) {
      if (entry === starts[column] || rows[entry] !== rows[entry - 1] + 1) runs++;
      entries++;
    }
  }
  return 6 * runs <= entries;
}
