import { counted, firstFew, quote } from '@tuneplan/documents';
import { isZip, tableText } from '@tuneplan/documents/tables';
import { formatFrequency, TuneplanError } from '@tuneplan/model';
import { enforceLimit } from '@tuneplan/model/internal';
import type { Channel } from '../channel.js';
import { LIST_LIMITS } from '../limits.js';
import { channelsOf, type RepeatedRow } from './channels.js';
import { filterRows } from './filter.js';
import { Input, refusal, type Format } from './format.js';
import type { ListOptions } from './options.js';
import { FORMATS } from './formats/index.js';
import { unknownDocument } from './lookalikes.js';
import type { ConfiguredReceiver, ListFormat, Rows, SkippedRow } from './rows.js';
import { LIMITS, rethrowForLists } from './text.js';

/** Every row is a channel, a repeat, skipped or filtered out. */
export interface ChannelList {
  readonly format: ListFormat;
  /** One for each frequency, ascending. */
  readonly channels: readonly Channel[];
  readonly repeats: readonly RepeatedRow[];
  readonly skipped: readonly SkippedRow[];
  /** How many rows `where` and `omitSkip` left out. */
  readonly filtered: number;
  /** For the user: what was inferred, and a summary of the rows that gave no channel of their own. */
  readonly notes: readonly string[];
  /** How a configuration tunes its receivers. `reviewReceivers` judges them. */
  readonly receivers?: readonly ConfiguredReceiver[];
  /** The files in which a configuration keeps further channels. With these, `channels` may be empty. */
  readonly channelFiles?: readonly string[];
}

/**
 * Reads a channel list, bookmarks or a configuration, and detects which it is. A workbook needs
 * `loadChannelList`.
 *
 * Throws a `TuneplanError` if the content has no channel, is not plainly a list or is over
 * `LIST_LIMITS`, or if an option does not apply to it.
 *
 * @example
 * readChannelList('118.1 Tower\n121.8 Ground', { unit: 'MHz' }).channels[0].frequency; // 118100000
 */
export function readChannelList(
  content: string | Uint8Array,
  options: ListOptions = {},
): ChannelList {
  if (options.sheet !== undefined) throw refusal('only a workbook has sheets, and this is none');
  const notes: string[] = [];
  const [format, all] = readContent(content, options, notes);
  const table = applySkipMarks(all, options, notes);
  const found = channelsOf(table, options, notes);
  const { filtered = 0, receivers, channelFiles = [] } = table;
  enforceLimit(
    found.channels.length,
    LIST_LIMITS.channels,
    'channels',
    [],
    'keep some with --where',
  );
  if (found.channels.length + channelFiles.length === 0) {
    throw noChannels(format, filtered, found.skipped, notes);
  }
  return {
    format: format.id,
    ...found,
    filtered,
    notes: [...notes, ...summarise({ ...found, filtered: all.filtered ?? 0 })],
    ...(receivers && { receivers }),
    ...(channelFiles.length > 0 && { channelFiles }),
  };
}

/** What a format is called in a sentence, such as `GQRX bookmarks` or `a plain list`. */
export function describeFormat(format: ListFormat): string {
  return FORMATS.find(({ id }) => id === format)?.title ?? format;
}

function readContent(
  content: string | Uint8Array,
  options: ListOptions,
  notes: string[],
): [Format, Rows] {
  if (typeof content !== 'string' && isZip(content)) {
    throw new TuneplanError(
      'syntax',
      'this is a workbook or an archive; save the list as CSV, or read it with loadChannelList',
    );
  }
  try {
    return readRows(new Input(tableText(content, LIMITS, options.encoding, notes), options, notes));
  } catch (error) {
    return rethrowForLists(error);
  }
}

function readRows(input: Input): [Format, Rows] {
  const { column, unit, where = [] } = input.options;
  for (const format of FORMATS) {
    const table = format.read(input);
    if (table === undefined) continue;
    if (table.filtered !== undefined) return [format, table];
    if (column !== undefined) throw refusal(`--column does not apply to ${format.title}`);
    if (unit) input.notes.push(`The format has its own units, so the unit ${unit} was not used.`);
    return [format, filterRows(table, where, input.notes)];
  }
  throw unknownDocument(input);
}

function applySkipMarks(table: Rows, { omitSkip }: ListOptions, notes: string[]): Rows {
  const marked = table.rows.filter(({ skip }) => skip);
  if (marked.length === 0) return table;
  const rows = `${counted(marked.length, 'row')} marked Skip`;
  const lines = firstFew(marked, ({ line }) => String(line));
  if (!omitSkip) {
    notes.push(`Included ${rows}: line ${lines}. --omit-skip leaves such rows out.`);
    return table;
  }
  notes.push(`Left out ${rows}: line ${lines}.`);
  const filtered = (table.filtered ?? 0) + marked.length;
  return { ...table, rows: table.rows.filter(({ skip }) => !skip), filtered };
}

function noChannels(
  { id, title }: Format,
  filtered: number,
  skipped: readonly SkippedRow[],
  notes: readonly string[],
): TuneplanError {
  const hints = notes.filter((note) => /^(No row has|Left out)/.test(note));
  let message = `no channels in this file, which was read as ${title}`;
  if (filtered > 0 && skipped.length === 0) {
    message = `no channels: none of the ${counted(filtered, 'row')} passes the filter`;
  } else if (id === 'plain' || id === 'csv') {
    message =
      'no channels; expected frequencies, one a line or in a column called Frequency (or named with --column)';
  }
  const causes = skipped
    .slice(0, 3)
    .map(({ line, text, reason }) => ({ line, message: `${reason}: ${quote(text)}` }));
  const problems = [message, ...hints].map((text) => ({ message: text }));
  return new TuneplanError('invalid-input', [...problems, ...causes]);
}

function summarise({
  repeats,
  skipped,
  filtered,
}: Pick<ChannelList, 'repeats' | 'skipped' | 'filtered'>): string[] {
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
