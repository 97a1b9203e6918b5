import { TuneplanError } from '@tuneplan/model';
import { enforceLimit } from '@tuneplan/model/documents';
import { CsvError, parse } from 'csv-parse/sync';
import { LIST_LIMITS } from '../limits.js';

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
    ltrim: delimiter !== '\t' && new RegExp(`(^|[${delimiter}]) +"`, 'm').test(text),
  });
}

export function cellsOf(line: string, delimiter: string): string[] {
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

/**
 * Visits the records from `lines[from]` on, each with the line on which it starts. The parser can
 * tell lines too, but that takes longer than the parsing.
 */
export function forEachRecord(
  lines: readonly string[],
  from: number,
  dialect: Dialect,
  visit: (cells: readonly string[], line: number, lineCount: number) => void,
): void {
  const filled: number[] = [];
  for (let at = from; at < lines.length; at++) if (lines[at].trim() !== '') filled.push(at);
  const text = filled.map((at) => lines[at]).join('\n');
  enforceLimit(
    occurrences(text, dialect.delimiter) + filled.length,
    LIST_LIMITS.cells,
    'cells',
    [],
  );
  let records: string[][];
  try {
    records = parseLeniently(text, dialect);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const rest = filled.slice(Number(error.records));
    const at = rest.find((position) => hasOpenQuote(lines[position])) ?? rest[0];
    const message =
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? 'a quotation mark is never closed'
        : 'a quotation mark is out of place';
    throw new TuneplanError('syntax', [{ line: at + 1, message }]);
  }
  const lineEach = records.length === filled.length;
  let next = 0;
  for (const cells of records) {
    const lineCount = lineEach ? 1 : 1 + occurrences(cells.join(''), '\n');
    visit(cells, filled[next] + 1, lineCount);
    next += lineCount;
  }
}
