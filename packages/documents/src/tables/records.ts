import { CsvError, parse } from 'csv-parse/sync';
import { TableError } from './error.js';
import { enforceLimit, type TableLimits } from './limits.js';

export const SEPARATORS: readonly string[] = [',', ';', '\t', '|'];

/** Few enough that a batch's cells are gone before the garbage collector has to move them. */
const BATCH_LINES = 500;

interface Dialect {
  readonly delimiter: string;
  readonly quoted: boolean;
}

/** People's files have stray quotes, short rows and padding; none is worth a refusal. */
function parseLeniently(text: string, { delimiter, quoted }: Dialect): string[][] {
  return parse(text, {
    delimiter,
    quote: quoted,
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
    // Trimming is slow, and only a quote after padding needs it.
    ltrim:
      delimiter !== '\t' &&
      text.includes(' "') &&
      new RegExp(`(^|[${delimiter}]) +"`, 'm').test(text),
  });
}

export function cellsOf(line: string, delimiter: string): string[] {
  if (line !== '' && !line.includes('"')) return line.split(delimiter);
  try {
    return parseLeniently(line, { delimiter, quoted: true })[0] ?? [];
  } catch {
    // A quote that closes on a later line.
    return [];
  }
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export function hasOpenQuote(line: string): boolean {
  return occurrences(line, '"') % 2 === 1;
}

/** The line under the header of a Markdown table, such as `|---|:-:|`. */
export function isRule(cells: readonly string[]): boolean {
  return cells.every((cell) => /^[\s:=+-]*$/.test(cell)) && /--|==|:-/.test(cells.join());
}

export function enforceCellLimit(
  lines: readonly string[],
  delimiter: string,
  limits: TableLimits,
): void {
  const total = (count: (line: string) => number): number =>
    lines.reduce((sum, line) => (line.trim() === '' ? sum : sum + 1 + count(line)), 0);
  // A cell takes a character at least, so a short table needs no count.
  if (total((line) => line.length) <= limits.cells) return;
  const cellCount = total((line) => occurrences(line, delimiter));
  enforceLimit(cellCount, limits.cells, 'cells');
}

/**
 * Visits the records from `lines[from]` on, each with the line on which it starts, until `visit`
 * returns `stop`. The parser can tell lines too, but that takes longer than the parsing.
 */
export function forEachRecord(
  lines: readonly string[],
  from: number,
  dialect: Dialect,
  visit: (cells: readonly string[], line: number, lineCount: number) => unknown,
): void {
  for (let next = from, size = BATCH_LINES; next < lines.length;) {
    const batch: number[] = [];
    let end = next;
    for (; end < lines.length && batch.length < size; end++) {
      if (lines[end].trim() !== '') batch.push(end);
    }
    let records: string[][];
    try {
      records = parseLeniently(batch.map((at) => lines[at]).join('\n'), dialect);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED';
      if (unclosed && end < lines.length) {
        size *= 2;
        continue;
      }
      const rest = batch.slice(Number(error.records));
      const at = rest.find((position) => hasOpenQuote(lines[position])) ?? rest[0];
      const message = `a quotation mark is ${unclosed ? 'never closed' : 'out of place'}`;
      throw new TableError('syntax', message, at + 1);
    }
    const lineEach = records.length === batch.length;
    let offset = 0;
    for (const cells of records) {
      const lineCount = lineEach ? 1 : 1 + occurrences(cells.join(''), '\n');
      if (visit(cells, batch[offset] + 1, lineCount) === 'stop') return;
      offset += lineCount;
    }
    next = end;
    size = BATCH_LINES;
  }
}
