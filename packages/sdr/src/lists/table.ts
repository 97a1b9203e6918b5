// Reads the tables of a file, each under its own header. A format that is one says only how it differs.
import { counted, firstFew, quote } from '@tuneplan/documents';
import { enforceCellLimit, forEachRecord, hasOpenQuote, isRule } from '@tuneplan/documents/tables';
import { enforceLimit } from '@tuneplan/model/internal';
import { frequencyRank, positionOf, readColumn } from './columns.js';
import { refusal, type Format, type Input } from './format.js';
import { cellsUnder, type Header } from './header.js';
import { laterHeader, opensMarkdownTable } from './later-header.js';
import { readNumber } from './numbers.js';
import { isRemark, limitRows, type Row, type Rows, type SkippedRow } from './rows.js';
import { TableReader, type TableLayout } from './table-reader.js';
import { LIMITS } from './text.js';

/** Titles and footnotes, which even a short table may have. */
const SPARE_LINES = 5;
const MOST_TABLES = 1000;

/** A format for each layout. The first that matches a header reads its table, and the last matches all. */
export function tableFormats(layouts: readonly TableLayout[]): Format[] {
  const layoutOf = ({ columns }: Header): TableLayout =>
    layouts.find(({ matches }) =>
      matches((...keys) => keys.every((key) => positionOf(key, columns) >= 0)),
    ) ?? layouts[layouts.length - 1];
  return layouts.map((layout) => ({
    id: layout.id,
    title: layout.title,
    read: (input) =>
      input.header && layoutOf(input.header) === layout
        ? readTables(input, input.header, layoutOf)
        : undefined,
  }));
}

function readTables(input: Input, first: Header, layoutOf: (header: Header) => TableLayout): Rows {
  const { lines, options, notes } = input;
  enforceCellLimit(lines, first.delimiter, LIMITS);
  const readers = [new TableReader(first, layoutOf(first), options)];
  const foreign: SkippedRow[] = [];
  const prose: number[] = [];
  /** The line of the header that is in force, if it names no frequency column. */
  let foreignHeader: number | undefined;
  let [from, rowCount] = [first.at + 1, 0];

  /** Whether the line is a header, a rule or text between the tables. */
  const takeFrame = (cells: readonly string[], line: number): boolean => {
    const { header, isFresh } = readers[readers.length - 1];
    const isRow = foreignHeader === undefined && /^\s*\d/.test(cells[header.frequencies[0]] ?? '');
    if (isRow && !(header.delimiter === '|' && opensMarkdownTable(lines, line - 1))) return false;
    if (isRule(cells) || cells.every((cell) => cell.trim() === '')) return true;
    const { key, unit } = readColumn(isFresh ? (cells[header.frequencies[0]] ?? '') : '');
    const isUnitRow = key === '' && unit !== undefined;
    const later = isUnitRow
      ? undefined
      : laterHeader(lines, line - 1, cells, header, options.column);
    if (later === undefined) {
      // The rows of Markdown's tables begin with a bar.
      const isProse =
        (/^\s*\|/.test(lines[header.at]) && !lines[line - 1].includes('|')) ||
        (foreignHeader !== undefined && isRemark(cells[0]));
      if (isProse) prose.push(line);
      return isProse;
    }
    foreignHeader = later === 'foreign' ? line : undefined;
    if (later === 'foreign' || lines[later.at] === lines[header.at]) return true;
    enforceLimit(readers.length + 1, MOST_TABLES, 'or more tables', []);
    readers.push(new TableReader(later, layoutOf(later), options));
    // With another separator, the lines below must be cut anew.
    if (later.delimiter !== header.delimiter || later.extents) from = line;
    return true;
  };
  const visit = (cells: readonly string[], line: number, lineCount: number): 'stop' | undefined => {
    if (takeFrame(cells, line)) return from === line ? 'stop' : undefined;
    if (foreignHeader === undefined) {
      limitRows((rowCount += readers[readers.length - 1].add(cells, line, lineCount)));
    } else {
      const reason = `the header in line ${foreignHeader} names no frequency column`;
      foreign.push({ line, text: lines[line - 1].trim(), reason });
    }
    return undefined;
  };
  for (let start = -1; start !== from;) {
    const { header, layout } = readers[readers.length - 1];
    start = from;
    if (header.extents) {
      for (let at = start; at < lines.length && start === from; at++)
        visit(cellsUnder(header, lines[at]), at + 1, 1);
    } else {
      // Where nothing is quoted, a name may begin with a quotation mark that is never closed.
      const quoted = !layout.sectioned || !lines.some(hasOpenQuote);
      forEachRecord(lines, start, { delimiter: header.delimiter, quoted }, visit);
    }
  }

  const above = lines.slice(0, first.at).filter((line) => /[^\s,;|]/.test(line)).length;
  refuseProse(input, readers, above);
  const tables = readers.map((reader) => reader.finish());
  if (above > 0 && !readers[0].layout.sectioned) {
    notes.push(`Passed over ${counted(above, 'line')} above the header in line ${first.at + 1}.`);
  }
  if (readers.length > 1) {
    const places = firstFew(readers, ({ header }) => String(header.at + 1));
    notes.push(
      `Read ${counted(readers.length, 'table')}, each under its own header: line ${places}.`,
    );
  }
  if (prose.length > 0) {
    notes.push(
      `Passed over ${counted(prose.length, 'line')} of text: line ${firstFew(prose, String)}.`,
    );
  }
  notes.push(...new Set(readers.flatMap((reader) => reader.notes())));
  const all = tables.length === 1 ? tables[0] : joined(tables);
  return foreign.length === 0 ? all : { ...all, skipped: [...all.skipped, ...foreign] };
}

function refuseProse(
  { lines, options }: Input,
  readers: readonly TableReader[],
  above: number,
): void {
  const [{ header }] = readers;
  const isPlainTitle =
    frequencyRank(header.columns[header.frequencies[0]]) < 2 || options.column !== undefined;
  const strays = readers.reduce((sum, reader) => sum + reader.strays, 0);
  const records = readers.reduce((sum, reader) => sum + reader.records, 0);
  if (strays + (isPlainTitle ? 0 : above) <= records - strays + SPARE_LINES) return;
  const message = `no channels: this seems to be text or a program, since most lines do not fit the only one that could be a header, ${quote(lines[header.at].trim())}`;
  throw refusal(message, header.at + 1);
}

/** Each table has units of its own, so these move into its cells. */
function joined(tables: readonly Rows[]): Rows {
  const withUnit = (cell: Row['frequency'], unitOf: Rows['usualUnit']): Row['frequency'] => {
    const number = readNumber(String(cell));
    return number && !number.unit && unitOf
      ? `${String(cell).trim()} ${unitOf(number.digits)}`
      : cell;
  };
  const rows = tables.flatMap(({ rows: own, frequencyUnit, usualUnit, widthUnit }) =>
    own.map((row) => ({
      ...row,
      frequency: withUnit(row.frequency, frequencyUnit ? () => frequencyUnit : usualUnit),
      width: row.width && withUnit(row.width, widthUnit && (() => widthUnit)),
    })),
  );
  return {
    rows,
    skipped: tables.flatMap(({ skipped }) => skipped),
    filtered: tables.reduce((sum, { filtered = 0 }) => sum + filtered, 0),
    semicolons: tables.every(({ semicolons }) => semicolons),
  };
}
