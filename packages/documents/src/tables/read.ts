// Whole tables, for a reader that knows its headings: any usual separator, titles, gaps and totals.
import { counted, firstFew, quote, shorten } from '../wording.js';
import { TableError } from './error.js';
import { enforceLimit, type TableLimits } from './limits.js';
import { cellsOf, enforceCellLimit, forEachRecord, isRule, SEPARATORS } from './records.js';
import { isZip, splitLines, tableText } from './text.js';
import type { Sheet } from './workbook.js';

/** The first header is looked for in this many lines. */
const MOST_TITLE_LINES = 100;
const LONGEST_REMARK = 60;

export interface TableRow {
  /** Counted from 1. In a workbook, the sheet's row. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  /** In a workbook, the name of its sheet. */
  readonly sheet?: string;
  readonly separator: string;
  readonly header: TableRow;
  readonly rows: TableRow[];
  /** The lines above the header that belong to no table. */
  readonly titles: readonly TableRow[];
  /** The lines among the rows that have one cell of text. They may head the rows below them. */
  readonly remarks: TableRow[];
}

export interface TableOptions {
  readonly limits: TableLimits;
  /**
   * How many of these cells are headings that the caller knows, or 0 if they make no header. Below
   * the first header, it takes two to begin another table.
   */
  knownHeadings(cells: readonly string[], isFirst: boolean): number;
  readonly encoding?: string;
  /** The sheets of a workbook to read, in this order. By default, all. */
  readonly sheets?: readonly string[];
}

/** The sheets that are not empty. The libraries for workbooks are loaded only now. */
export async function loadWorkbook(archive: Uint8Array, limits: TableLimits): Promise<Sheet[]> {
  const { readWorkbook } = await import('./workbook.js');
  return (await readWorkbook(archive, limits)).filter(({ text }) => text.trim() !== '');
}

/**
 * Every table of a text or of an `.xlsx` workbook, with tidy cells. A new header begins a new
 * table. What was guessed or left out is added to `notes`.
 */
export async function readTables(
  content: string | Uint8Array,
  options: TableOptions,
  notes: string[],
): Promise<Table[]> {
  const { limits, encoding, sheets: wanted } = options;
  if (typeof content === 'string' || !isZip(content)) {
    return tablesIn(tableText(content, limits, encoding, notes), options, notes);
  }
  const all = await loadWorkbook(content, limits);
  const sheets = wanted?.flatMap((name) => all.filter((sheet) => isCalled(sheet, name))) ?? all;
  return sheets.flatMap(({ name, text }) => {
    const own: string[] = [];
    const tables = tablesIn(text, options, own, ['\t']);
    if (tables.length === 0) own.push('it has no known header, and was passed over');
    for (const note of own) notes.push(`sheet ${quote(name)}: ${note}`);
    return tables.map((table) => ({ ...table, sheet: name }));
  });
}

function isCalled(sheet: Sheet, name: string): boolean {
  const [one, other] = [sheet.name, name].map((text) => tidy(text).normalize().toLowerCase());
  return one === other;
}

function tablesIn(
  text: string,
  { limits, knownHeadings }: TableOptions,
  notes: string[],
  separators = SEPARATORS,
): Table[] {
  const lines = splitLines(text, limits);
  const first = firstHeader(lines, separators, knownHeadings);
  if (first === undefined) return [];
  const { at, separator } = first;
  enforceCellLimit(lines, separator, limits);
  const titles = lines
    .slice(0, at)
    .map((line, above) => ({ line: above + 1, cells: cellsOf(line, separator).map(tidy) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  const tables: Table[] = [];
  const skipped: TableRow[] = [];
  forEachRecord(lines, at, { delimiter: separator, quoted: true }, (record, line) => {
    const row = { line, cells: record.map(tidy) };
    const filled = row.cells.filter((cell) => cell !== '');
    const table = tables.at(-1);
    if (filled.length === 0 || isRule(row.cells)) return;
    if (row.cells.join() === table?.header.cells.join()) return;
    if (table === undefined || knownHeadings(row.cells, false) > 1) {
      enforceLimit(row.cells.length, limits.columns, 'columns');
      tables.push({ separator, header: row, rows: [], remarks: [], titles: table ? [] : titles });
    } else if (filled.length === 1 && !/^[\d+-]/.test(filled[0])) {
      if (!filled[0].startsWith('```')) skipped.push(row);
      table.remarks.push(row);
    } else if (/^((grand |sub)?totals?|sum)\W*$|^#(?!\d)/i.test(filled[0])) {
      skipped.push(row);
    } else if (row.cells.slice(table.header.cells.length).some((cell) => cell !== '')) {
      const message = `expected ${table.header.cells.length} cells, got ${row.cells.length}; put quotes around a cell that holds ${quote(separator)}`;
      throw new TableError('syntax', message, line);
    } else table.rows.push(row);
  });
  if (titles.length > 0) {
    notes.push(`passed over ${counted(titles.length, 'line')} above the header in line ${at + 1}`);
  }
  for (const { line, cells } of skipped.slice(0, MOST_TITLE_LINES)) {
    const opening = cells.find((cell) => cell !== '') ?? '';
    notes.push(`line ${line} was skipped: ${shorten(opening, LONGEST_REMARK)}`);
  }
  const more = skipped.slice(MOST_TITLE_LINES);
  if (more.length > 0) notes.push(`so were the lines ${firstFew(more, ({ line }) => `${line}`)}`);
  // Headings with no row below them were a title.
  const filled = tables.filter(({ rows }) => rows.length > 0);
  return filled.length > 0 ? filled : tables.slice(0, 1);
}

/**
 * The first line with several known headings, or else with one. Counting separators would not do:
 * with decimal commas or a preamble, the commonest one is often the wrong one.
 */
function firstHeader(
  lines: readonly string[],
  separators: readonly string[],
  knownHeadings: TableOptions['knownHeadings'],
): { at: number; separator: string } | undefined {
  let found: { at: number; separator: string; width: number } | undefined;
  for (const [at, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const [best] = separators
      .map((separator) => {
        const cells = cellsOf(line, separator).map(tidy);
        const width = cells.filter((cell) => cell !== '').length;
        return { at, separator, width, known: knownHeadings(cells, true) };
      })
      .sort((a, b) => b.known - a.known || b.width - a.width);
    if (best.known > 1) return best;
    if (best.known === 1 && best.width > (found?.width ?? 0)) found = best;
  }
  return found;
}

/** Undoes what copying adds, and the ways in which a spreadsheet keeps a cell as text. */
function tidy(cell: string): string {
  return cell
    .replace(/[\ufeff\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\0\x1a]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d+-])/, '$1');
}
