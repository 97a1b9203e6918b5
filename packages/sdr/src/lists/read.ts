import { formatFrequency, TuneplanError, type Band, type Unit } from '@tuneplan/model';
import { enforceLimit, quote } from '@tuneplan/model/documents';
import { DEFAULT_WIDTH, isPriority, mergePair, PRIORITIES, type Channel } from '../channel.js';
import { LIST_LIMITS } from '../limits.js';
import { counted, firstFew } from '../text.js';
import { requireColumn } from './columns.js';
import { decodeLines } from './decode.js';
import { findHeader } from './header.js';
import { readNumber } from './numbers.js';
import { readPlain } from './plain.js';
import type { ListFormat, Row, Rows, SkippedRow } from './rows.js';
import { readTable, type RowFilter } from './table.js';
import { readFrequencies, readWidths } from './units.js';

export interface ListOptions {
  /** Of frequencies that neither their cell nor the header marks. */
  readonly unit?: Unit;
  /** The receivers' ranges, from which a missing unit is inferred. */
  readonly ranges?: readonly Band[];
  /** The title of the frequency column, where it is not found by itself. */
  readonly column?: string;
  readonly where?: readonly RowFilter[];
  /** Such as `windows-1251`. */
  readonly encoding?: string;
}

/** A row whose frequency an earlier row has too. */
export interface RepeatedRow {
  readonly line: number;
  readonly frequency: number;
}

/** Every row is a channel, a repeat, skipped or filtered out. */
export interface ChannelList {
  readonly format: ListFormat;
  /** One for each frequency, ascending. */
  readonly channels: readonly Channel[];
  readonly repeats: readonly RepeatedRow[];
  readonly skipped: readonly SkippedRow[];
  /** How many rows `where` left out. */
  readonly filtered: number;
  /** For the user: what was inferred, and a summary of the rows that gave no channel of their own. */
  readonly notes: readonly string[];
}

/** Reads a channel list in any of the known formats, or any table with a frequency column. */
export function readChannelList(
  content: string | Uint8Array,
  options: ListOptions = {},
): ChannelList {
  const notes: string[] = [];
  const table = readRows(decodeLines(content, options.encoding, notes), options, notes);
  const frequencies = readFrequencies(table, options.unit, options.ranges ?? [], notes);
  const widths = readWidths(table, notes);

  const found = new Map<number, Channel>();
  const repeats: RepeatedRow[] = [];
  const skipped = [...table.skipped];
  const [badWidths, badPriorities]: Row[][] = [[], []];
  for (const row of table.rows) {
    const { line } = row;
    const frequency = frequencies.get(row.frequency);
    if (frequency === undefined || frequency <= 0) {
      skipped.push({ line, text: row.frequency, reason: whyNoFrequency(row.frequency, frequency) });
      continue;
    }
    const width = positive(widths.get(row.width ?? ''));
    if (width === undefined && row.width?.trim()) badWidths.push(row);
    const priority = row.priority?.trim() ? readPriority(row.priority) : undefined;
    if (priority === undefined && row.priority?.trim()) badPriorities.push(row);

    const first = found.get(frequency);
    if (first) repeats.push({ line, frequency });
    const name = first?.name ?? tidy(row.name);
    const mode = first?.mode ?? tidy(row.mode);
    const channel = { frequency, width, name, mode, priority };
    found.set(frequency, first ? mergePair(first, channel) : channel);
  }
  enforceLimit(found.size, LIST_LIMITS.channels, 'channels', [], 'keep some with --where');
  skipped.sort((a, b) => a.line - b.line);
  if (found.size === 0) throw noChannels(table, skipped);

  const noteDefault = (rows: readonly Row[], part: 'width' | 'priority', text: string): void => {
    const cells = firstFew(rows, (row) => `${row.line} (${quote(row[part]?.trim() ?? '')})`);
    if (rows.length > 0) notes.push(`${text}: line ${cells}.`);
  };
  noteDefault(badWidths, 'width', `Not a width, so ${formatFrequency(DEFAULT_WIDTH)} was used`);
  noteDefault(badPriorities, 'priority', `Not ${PRIORITIES}, so 1 was used`);
  const { format, filtered } = table;
  const list = {
    format,
    channels: [...found.values()].sort((a, b) => a.frequency - b.frequency),
    repeats,
    skipped,
    filtered,
  };
  return { ...list, notes: [...notes, ...summarise(list)] };
}

function readRows(
  lines: readonly string[],
  { column, where = [] }: ListOptions,
  notes: string[],
): Rows {
  if (/^\s*(\{|<[?!a-z])/i.test(lines.find((line) => line.trim() !== '') ?? '')) {
    throw new TuneplanError('syntax', 'this looks like JSON or XML; expected CSV or a plain list');
  }
  const header = findHeader(lines, column);
  if (header) return readTable(lines, header, where, notes);
  if (column !== undefined) {
    requireColumn(column, findHeader(lines)?.columns ?? []);
  }
  if (where.length > 0) {
    throw new TuneplanError(
      'invalid-input',
      'a filter needs a header, and none names a frequency column; name that with --column',
    );
  }
  return readPlain(lines, notes);
}

function positive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 ? value : undefined;
}

function readPriority(text: string): number | undefined {
  const number = readNumber(text);
  const priority = number && !number.unit ? Number(number.digits) : NaN;
  return isPriority(priority) ? priority : undefined;
}

function tidy(text: string | undefined): string | undefined {
  if (!text) return undefined;
  const usual = /^[ -~]*$/.test(text)
    ? text
    : text
        .replaceAll('\0', '')
        .replace(/\p{Zs}/gu, ' ')
        .normalize('NFC');
  return usual.trim() || undefined;
}

function whyNoFrequency(text: string, hertz: number | undefined): string {
  if (hertz !== undefined) return 'the frequency is not positive';
  if (text === '') return 'the frequency is empty';
  return readNumber(text)
    ? 'the frequency is too high for its unit'
    : 'the frequency is not a number';
}

function noChannels({ filtered }: Rows, skipped: readonly SkippedRow[]): TuneplanError {
  const message =
    filtered > 0 && skipped.length === 0
      ? `no channels: none of the ${counted(filtered, 'row')} passes the filter`
      : 'no channels; expected frequencies, one a line or in a column called Frequency (or named with --column)';
  const causes = skipped
    .slice(0, 3)
    .map(({ line, text, reason }) => ({ line, message: `${reason}: ${quote(text)}` }));
  return new TuneplanError('invalid-input', [{ message }, ...causes]);
}

function summarise({ repeats, skipped, filtered }: Omit<ChannelList, 'notes'>): string[] {
  const notes: string[] = [];
  if (filtered > 0) notes.push(`The filter left out ${counted(filtered, 'row')}.`);
  for (const reason of new Set(skipped.map((row) => row.reason))) {
    const rows = skipped.filter((row) => row.reason === reason);
    const lines = firstFew(rows, ({ line, text }) => `${line} (${quote(text)})`);
    notes.push(`Skipped ${counted(rows.length, 'row')} (${reason}): line ${lines}.`);
  }
  if (repeats.length > 0) {
    const lines = firstFew(
      repeats,
      ({ line, frequency }) => `${line} (${formatFrequency(frequency)})`,
    );
    notes.push(
      `Merged ${counted(repeats.length, 'row')} into an earlier one of the same frequency: line ${lines}.`,
    );
  }
  return notes;
}
