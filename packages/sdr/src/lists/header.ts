// Finds a table's header and separator below any titles. Counting separators would not do: with
// decimal commas or a preamble, the commonest one is often the wrong one.
import { cellsOf } from '@tuneplan/documents/tables';
import { LIST_LIMITS } from '../limits.js';
import { alignedCells, alignedTitles, type Extent } from './aligned.js';
import {
  findColumn,
  frequencyRank,
  likeliestFrequencies,
  readColumn,
  type Column,
} from './columns.js';
import { frequenciesIn } from './frequency-cell.js';
import { readNumber } from './numbers.js';
import { isRemark } from './rows.js';

export interface Header {
  /** Counted from 0. */
  readonly at: number;
  readonly delimiter: string;
  /** Where the titles stand, if spaces line the columns up. */
  readonly extents?: readonly Extent[];
  readonly columns: readonly Column[];
  /** The columns that could equally be the frequency. */
  readonly frequencies: readonly number[];
}

export const DELIMITERS = ['\t', ';', ',', '|'];
/** GQRX lists every tag above its header. */
const SEARCHED_LINES = 1000;
const SEARCHED_CHARACTERS = 200_000;
/** Below a header, to see whether it has frequencies. */
export const SAMPLED_LINES = 20;

function filled({ columns }: Header): number {
  return columns.filter(({ title }) => title !== '').length;
}

function headerOf(
  cells: readonly string[],
  place: Pick<Header, 'at' | 'delimiter' | 'extents'>,
  wanted: string | undefined,
): Header | undefined {
  const columns = cells.slice(0, LIST_LIMITS.columns + 1).map(readColumn);
  const frequencies =
    wanted === undefined
      ? likeliestFrequencies(columns)
      : [findColumn(wanted, columns)].filter((position) => position >= 0);
  if (cells.length < 2 || frequencies.length === 0) return undefined;
  // A row such as `145.5, calling frequency` or `145.5, MHz` is data.
  const sure = wanted !== undefined || frequencyRank(columns[frequencies[0]]) === 0;
  const numbers = cells.filter((cell) => readNumber(cell.replace(/(db)?;?$/i, ''))).length;
  const isData = numbers > 0 && (!sure || 2 * numbers >= cells.length);
  return isData ? undefined : { ...place, columns, frequencies };
}

export function asHeader(line: string, at: number, wanted: string | undefined): Header | undefined {
  const readings = DELIMITERS.filter((delimiter) => line.includes(delimiter)).flatMap(
    (delimiter) => headerOf(cellsOf(line, delimiter), { at, delimiter }, wanted) ?? [],
  );
  return readings.sort((a, b) => b.columns.length - a.columns.length)[0];
}

/** Any sentence has spaces, so the lines below must bear this header out. */
export function asAlignedHeader(
  lines: readonly string[],
  at: number,
  wanted: string | undefined,
): Header | undefined {
  const line = lines[at];
  if (wanted === undefined && (isRemark(line) || !/\S\s{2}/.test(line))) return undefined;
  const titles = alignedTitles(line);
  // A frequency and a name are a plain list.
  if (titles.length < (wanted === undefined ? 3 : 2) || /\t|\d[.,]\d/.test(line)) return undefined;
  const place = { at, delimiter: ' ', extents: titles.map(({ extent }) => extent) };
  const header = headerOf(
    titles.map(({ text }) => text),
    place,
    wanted,
  );
  if (header === undefined) return undefined;
  const below = lines
    .slice(at + 1, at + 1 + SAMPLED_LINES)
    .filter((row) => /\d/.test(row) && !isRemark(row));
  const fitting = below.filter((row) => hasFrequency(row, header));
  return fitting[0] === below[0] && 2 * fitting.length > below.length ? header : undefined;
}

/** The lines that are searched for the first header. */
function opening(lines: readonly string[]): string[] {
  let characters = 0;
  return lines
    .slice(0, SEARCHED_LINES)
    .filter((line) => (characters += line.length) <= SEARCHED_CHARACTERS);
}

/** The fullest line that names a frequency column, above the first number in that column. */
export function findHeader(lines: readonly string[], wanted?: string): Header | undefined {
  let best: Header | undefined;
  const searched = opening(lines);
  for (const [at, line] of searched.entries()) {
    if (best && hasFrequency(line, best)) return best;
    const header = asHeader(line, at, wanted);
    if (header && (!best || outranks(header, best))) best = header;
  }
  // With no number below it, only a plain title tells a header from a sentence.
  if (best && (wanted !== undefined || rankOf(best) === 0)) return best;
  for (let at = 0; at < searched.length && !/^\s*\d+[.,]\d/.test(searched[at]); at++) {
    const header = asAlignedHeader(lines, at, wanted);
    if (header) return header;
  }
  return undefined;
}

/** The columns of what looks most like a header, for a message. */
export function likelyColumns(lines: readonly string[]): readonly Column[] {
  const title = opening(lines).find((line) => line.trim() !== '' && !isRemark(line)) ?? '';
  const delimiter = DELIMITERS.find((mark) => title.includes(mark));
  const cells = delimiter
    ? cellsOf(title, delimiter)
    : alignedTitles(title).map(({ text }) => text);
  return (
    findHeader(lines)?.columns ??
    (cells.some((cell) => readNumber(cell)) ? [] : cells.map(readColumn))
  );
}

export function cellsUnder({ delimiter, extents, frequencies }: Header, line: string): string[] {
  return extents ? alignedCells(line, extents, frequencies[0]) : cellsOf(line, delimiter);
}

/** One number, or several frequencies that may have marks. */
export function hasFrequency(line: string, header: Header): boolean {
  const cell = cellsUnder(header, line)[header.frequencies[0]] ?? '';
  return (
    (readNumber(cell) ?? frequenciesIn(cell.trim(), true)) !== undefined ||
    /^\s*\d+\.\d{2,}([ca]$|, ?\d)/.test(cell)
  );
}

export function rankOf({ columns, frequencies }: Header): number {
  return frequencyRank(columns[frequencies[0]]);
}

function outranks(later: Header, earlier: Header): boolean {
  const isUnitRow = later.columns[later.frequencies[0]].key === '';
  if (isUnitRow && later.at === earlier.at + 1 && rankOf(earlier) <= 1) return false;
  return filled(later) >= filled(earlier) || rankOf(later) < rankOf(earlier);
}
