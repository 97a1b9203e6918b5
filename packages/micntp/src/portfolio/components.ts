import type { Covering } from '../solvers/covering.js';

export interface Component {
  covering: Covering;
  /** The index of each of its rows and columns in the whole. */
  rows: Int32Array;
  columns: Int32Array;
}

/** Splits a covering into components that share no column, smallest first. Their optima add up. */
export function splitIntoComponents(whole: Covering): Component[] {
  const rowSeen = new Uint8Array(whole.rowCount);
  const columnSeen = new Uint8Array(whole.columnCount);
  const scratch = new Int32Array(whole.rowCount);
  const components: Component[] = [];
  for (let first = 0; first < whole.rowCount; first++) {
    if (rowSeen[first] === 1) continue;
    rowSeen[first] = 1;
    const rows = [first];
    const reached: number[] = [];
    for (let next = 0; next < rows.length; next++) {
      for (const column of whole.columnsOf(rows[next])) {
        if (columnSeen[column] === 1) continue;
        columnSeen[column] = 1;
        reached.push(column);
        for (const row of whole.rowsOf(column)) {
          if (rowSeen[row] === 0) rows.push(row);
          rowSeen[row] = 1;
        }
      }
    }
    const columns = Int32Array.from(reached).sort();
    const sortedRows = Int32Array.from(rows).sort();
    const covering = whole.restrict(sortedRows, columns, whole.demands, whole.upper, scratch);
    components.push({ covering, rows: sortedRows, columns });
  }
  return components.sort((a, b) => a.covering.entries - b.covering.entries);
}
