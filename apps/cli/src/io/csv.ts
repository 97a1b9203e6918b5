import { stringify } from 'csv-stringify/sync';
import { printable } from './terminal.js';

export type CsvRow = readonly (string | number | null)[];

/** Rows as CSV, each ending its line. Text that a spreadsheet would run as a formula stays text. */
export function csvLines(rows: readonly CsvRow[]): string {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' ? printable(cell) : cell)),
  );
  return stringify(cells, { escape_formulas: true });
}
