// Tells the header of a further table from a section's title, or a row that lacks its frequency.
import { cellsOf, isRule } from '@tuneplan/documents/tables';
import { frequencyRank, isKnownTitle, readColumn } from './columns.js';
import {
  asAlignedHeader,
  asHeader,
  cellsUnder,
  DELIMITERS,
  hasFrequency,
  rankOf,
  SAMPLED_LINES,
  type Header,
} from './header.js';
import { readNumber } from './numbers.js';
import { CTCSS_TONES } from './plain/words.js';
import { isRemark } from './rows.js';

/** What a row has in place of a frequency that nobody knows. */
const NO_FREQUENCY = /^\W*(n\/?a|none|null|tb[acd]|unknown|various|varies|see .*)?\W*$/i;
/** Quantities that may have as many digits as a frequency. */
const MEASURE = /^(lat|lon|lng|height|alt|elev|dist|price|cost|year|code|zip)|id$|tone|ctcss/;
/** Finer than a tone, or longer than a count. */
const FREQUENCY = /^\d+[.,](\d{3}|\d[1-9])|^\d{4}|[kmg]hz$/i;

const isBlank = (line = 'x'): boolean => !/[^\s,;|]/.test(line);
const isGap = (line = 'x'): boolean => isBlank(line) || isRemark(line);
const isUnderlined = (lines: readonly string[], at: number): boolean =>
  isRule([(lines[at + 1] ?? '').replaceAll('|', '')]);
const filledIn = (cells: readonly string[]): string[] => cells.filter((cell) => cell.trim() !== '');

/** Whether the line has a rule below it and no row above it, as a header in Markdown has. */
export function opensMarkdownTable(lines: readonly string[], at: number): boolean {
  return (
    /^\s*\|?\s*:?-+:?\s*\|/.test(lines[at + 1] ?? '') &&
    !/[|+]/.test(lines[at - 1]) &&
    !/\d[.,]\d|\d{4}/.test(lines[at])
  );
}

/**
 * What the line `at`, with these cells under the `current` header, begins: another table, a
 * `foreign` one that has no frequencies, or nothing.
 */
export function laterHeader(
  lines: readonly string[],
  at: number,
  cells: readonly string[],
  current: Header,
  wanted: string | undefined,
): Header | 'foreign' | undefined {
  const line = lines[at];
  if (line === lines[current.at]) return { ...current, at };
  const isMarked = isSetOff(lines, at, current) || isUnderlined(lines, at);
  const header =
    asHeader(line, at, wanted) ?? (current.extents && asAlignedHeader(lines, at, wanted));
  if (header) {
    const isTitled =
      wanted !== undefined || rankOf(header) <= 1 || header.columns.some(isKnownTitle);
    const below = lines.slice(at + 1, at + 1 + SAMPLED_LINES);
    const isRow = (row: string): boolean => /\d[\d.,]/.test(row) && hasFrequency(row, header);
    if ((isTitled || isMarked) && below.some(isRow)) return header;
  }
  const own = cells[current.frequencies[0]] ?? '';
  const title = readColumn(own);
  if (opensMarkdownTable(lines, at)) return frequencyRank(title) < Infinity ? undefined : 'foreign';
  const delimiter = cells.length < 2 ? DELIMITERS.find((mark) => line.includes(mark)) : undefined;
  const filled = filledIn(delimiter ? cellsOf(line, delimiter) : cells);
  if (filled.some((cell) => /^\W*\d/.test(cell))) return undefined;
  if (filled.length < 2 || isRemark(line)) {
    const isOfTones =
      /\b(tones|ctcss)\b/i.test(line) && hasOnlyTones(numbersBelow(lines, at, current));
    return isOfTones ? 'foreign' : undefined;
  }
  if (delimiter)
    return filled.map(readColumn).every(isKnownTitle) || isUnderlined(lines, at)
      ? 'foreign'
      : undefined;
  if (isKnownTitle(title) || (isMarked && MEASURE.test(title.key))) return 'foreign';
  if (NO_FREQUENCY.test(own)) return undefined;
  const numbers = numbersBelow(lines, at, current);
  if (numbers.some((cell) => FREQUENCY.test(cell))) return undefined;
  return isMarked || (numbers.length > 1 && hasOnlyTones(numbers)) ? 'foreign' : undefined;
}

/** Whether an empty line or a title comes before it. */
function isSetOff(lines: readonly string[], at: number, current: Header): boolean {
  // In a file with an empty line after each row, a gap means nothing.
  if (isGap(lines[at + 1]) && isGap(lines[current.at + 1])) return false;
  const isTitle = (line: string): boolean =>
    !/\d[.,]\d/.test(line) && filledIn(cellsUnder(current, line)).length === 1;
  return isGap(lines[at - 1]) || (isGap(lines[at - 2]) && isTitle(lines[at - 1]));
}

/** What the rows right below a line have in the frequency column. */
function numbersBelow(lines: readonly string[], at: number, header: Header): string[] {
  const numbers: string[] = [];
  for (const line of lines.slice(at + 1, at + 1 + SAMPLED_LINES)) {
    const cell = cellsUnder(header, line)[header.frequencies[0]]?.trim() ?? '';
    if (/^\d/.test(cell)) numbers.push(cell);
    else if (numbers.length > 0 && !isBlank(line)) break;
  }
  return numbers;
}

function hasOnlyTones(numbers: readonly string[]): boolean {
  const isTone = (cell: string): boolean =>
    !FREQUENCY.test(cell) && CTCSS_TONES.has(Number(readNumber(cell)?.digits));
  return numbers.length > 0 && numbers.every(isTone);
}
