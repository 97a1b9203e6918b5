// A sheet's cells as text, so that a workbook is read as its CSV would be.

/** The first and last row and column of cells that are merged, counted from 0. */
export interface Merge {
  readonly rows: readonly [number, number];
  readonly columns: readonly [number, number];
}

const DAY_SECONDS = 86_400;
/** A time with no date is stored as a time on the day from which the workbook counts. */
const EPOCHS = [Date.UTC(1904, 0, 1) / 1000, Date.UTC(1899, 11, 30) / 1000];
const LONGEST_DURATION = 31 * DAY_SECONDS;

function secondsOf(date: Date): number {
  return Math.round(date.getTime() / 1000);
}

function epochOf(seconds: number): number | undefined {
  return EPOCHS.find((epoch) => seconds >= epoch && seconds < epoch + LONGEST_DURATION);
}

function hasDateAndTime(cell: unknown): boolean {
  if (!(cell instanceof Date)) return false;
  return epochOf(secondsOf(cell)) === undefined && secondsOf(cell) % DAY_SECONDS !== 0;
}

/** Such as `06:30`, `24:00`, `2026-03-02` or `2026-03-02 06:30:15`. */
function dateText(date: Date, withTime: boolean): string {
  const seconds = secondsOf(date);
  const iso = new Date(1000 * seconds).toJSON()?.replace(/(:00)?\.000Z$/, '') ?? '';
  const epoch = epochOf(seconds);
  if (epoch === undefined) return withTime ? iso.replace('T', ' ') : iso.slice(0, 10);
  return String(Math.floor((seconds - epoch) / 3600)).padStart(2, '0') + iso.slice(13);
}

function textOf(cell: unknown): string {
  // A formula's result may be off in its last digit.
  if (typeof cell === 'number') return String(Number(cell.toPrecision(14)));
  const text = typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
  const line = text.replace(/[\t\r\n]+/g, ' ');
  return line.includes('"') ? `"${line.replaceAll('"', '""')}"` : line;
}

/** A merged cell holds for all that it spans. Text across several columns is only a wide title. */
export function fillMerged(
  data: unknown[][],
  merges: readonly Merge[],
  count: (cells: number) => void,
): void {
  for (const { rows, columns } of merges) {
    const value = data[rows[0]]?.[columns[0]] ?? undefined;
    if (value === undefined || (typeof value !== 'number' && columns[1] > columns[0])) continue;
    for (const row of data.slice(rows[0], rows[1] + 1)) {
      count(1 + Math.max(0, Math.min(row.length, columns[1]) - columns[0]));
      row.fill(value, columns[0], columns[1] + 1);
    }
  }
}

/** A line for each row, with tabs between the cells. `count` is told the length of each. */
export function sheetText(data: readonly unknown[][], count: (length: number) => void): string {
  // A date at midnight is a moment among other moments, and otherwise a whole day.
  const timed = new Set<number>();
  for (const row of data) row.forEach((cell, column) => hasDateAndTime(cell) && timed.add(column));
  const lineOf = (row: readonly unknown[]): string => {
    const isTimed = timed.size > 0 && row.some(hasDateAndTime);
    const texts = row.map((cell, column) => {
      const text =
        cell instanceof Date ? dateText(cell, isTimed || timed.has(column)) : textOf(cell);
      count(text.length);
      return text;
    });
    return texts.join('\t');
  };
  return data.map(lineOf).join('\n');
}
