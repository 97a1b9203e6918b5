// From rows to channels: hertz, widths and merging, with an account of every row that gave none.
import { counted, firstFew, quote } from '@tuneplan/documents';
import { formatFrequency } from '@tuneplan/model';
import {
  DEFAULT_WIDTH,
  isPriority,
  mergeInto,
  PRIORITIES,
  tryFrequency,
  type Channel,
  type Mutable,
} from '../channel.js';
import { carrierNamed, NARROW_SPACING } from './airband-names.js';
import type { ListOptions } from './options.js';
import { widthForMode } from './modes.js';
import { readNumber } from './numbers.js';
import type { Row, Rows, SkippedRow } from './rows.js';
import { readFrequencies, readWidths } from './units.js';

/** A row whose frequency an earlier row has too. */
export interface RepeatedRow {
  readonly line: number;
  readonly frequency: number;
}

interface Found {
  readonly channels: Channel[];
  readonly repeats: RepeatedRow[];
  readonly skipped: SkippedRow[];
}

/** In a format of hertz, anything lower was typed in another unit. */
const LOWEST_HERTZ = 3000;

export function channelsOf(table: Rows, options: ListOptions, notes: string[]): Found {
  const frequencies = readFrequencies(table, options.unit, options.ranges ?? [], notes);
  const widths = readWidths(table, notes);
  const hertzOf = (cell: string | number, readings: typeof widths): number | undefined =>
    typeof cell === 'number' ? tryFrequency(cell) : readings.get(cell);

  const found = new Map<number, Channel>();
  const repeats: RepeatedRow[] = [];
  const skipped = [...table.skipped];
  const [badWidths, badPriorities]: Row[][] = [[], []];
  const modeWidths = new Map<string, number>();
  const tones = new Map<number, string | undefined>();
  const mixedTones = new Set<Mutable<Channel>>();
  const carriers = new Map<number, number>();
  for (const row of table.rows) {
    const { line } = row;
    const written = hertzOf(row.frequency, frequencies);
    if (written === undefined || written < (typeof row.frequency === 'number' ? LOWEST_HERTZ : 1)) {
      const text = Number.isNaN(row.frequency) ? (row.name ?? '') : String(row.frequency);
      skipped.push({ line, text, reason: whyNoFrequency(row.frequency, written) });
      continue;
    }
    const carrier = carrierNamed(written);
    if (carrier) carriers.set(written, carrier);
    const renamed = options.airbandNames ? carrier : undefined;
    const frequency = renamed ?? written;

    const mode = tidy(row.mode);
    let width = row.width === undefined ? undefined : positive(hertzOf(row.width, widths));
    if (row.relativeWidth) width ??= Math.round(row.relativeWidth * written);
    if (renamed) width ??= Math.round(NARROW_SPACING);
    if (width === undefined && mode) {
      width = widthForMode(mode, frequency);
      if (width) modeWidths.set(mode, width);
    }
    if (width === undefined && row.width !== undefined && String(row.width).trim())
      badWidths.push(row);
    const priority = row.priority?.trim() ? readPriority(row.priority) : undefined;
    if (priority === undefined && row.priority?.trim()) badPriorities.push(row);

    const first = found.get(frequency);
    const name = first?.name ?? tidy(row.name) ?? (renamed ? nameOf(written) : undefined);
    if (first) repeats.push({ line, frequency });
    if (row.tone !== undefined || row.statesTone) {
      if (!tones.has(frequency)) tones.set(frequency, row.tone);
      if (first && tones.get(frequency) !== row.tone) mixedTones.add(first);
    }
    // In long lists, most repeats have nothing to add.
    const isKnown =
      first && first.width === width && first.priority === priority && first.name && !first.skip;
    if (isKnown && !mode && !hasDetails(row)) continue;
    const channel = withDetails({ frequency, width, name, mode, priority }, row);
    if (first) mergeInto(first, channel);
    else found.set(frequency, channel);
  }

  const noteDefault = (rows: readonly Row[], part: 'width' | 'priority', text: string): void => {
    const cells = firstFew(rows, (row) => `${row.line} (${quote(String(row[part]).trim())})`);
    if (rows.length > 0) notes.push(`${text}: line ${cells}.`);
  };
  noteDefault(badWidths, 'width', `Not a width, so ${formatFrequency(DEFAULT_WIDTH)} was used`);
  noteDefault(badPriorities, 'priority', `Not ${PRIORITIES}, so 1 was used`);
  if (modeWidths.size > 0) {
    const used = firstFew(
      [...modeWidths],
      ([mode, hertz]) => `${formatFrequency(hertz)} for ${quote(mode)}`,
    );
    notes.push(`Where no width is given, the mode sets it: ${used}.`);
  }
  // Waiting for one row's tone would mute the others.
  for (const channel of mixedTones) delete channel.tone;
  if (mixedTones.size > 0) {
    const shared = firstFew([...mixedTones], ({ frequency }) => formatFrequency(frequency));
    notes.push(`Rows of one frequency differ in their tone, so it waits for none: ${shared}.`);
  }
  if (carriers.size > 0) notes.push(noteOnNames(carriers, options.airbandNames));
  return {
    channels: [...found.values()].sort((a, b) => a.frequency - b.frequency),
    repeats,
    skipped: skipped.sort((a, b) => a.line - b.line),
  };
}

function hasDetails(row: Row): boolean {
  const { talkgroup, tone, squelch, signalDetector, description, tag, category, system } = row;
  const detail = talkgroup ?? tone ?? squelch ?? signalDetector ?? description ?? tag ?? category;
  return (detail ?? system ?? row.control) !== undefined;
}

/** Adds only the details that the row has, since most lists have none. */
function withDetails(channel: Mutable<Channel>, row: Row): Channel {
  if (row.talkgroup !== undefined) channel.talkgroup = row.talkgroup;
  if (row.tone !== undefined) channel.tone = row.tone;
  if (row.squelch !== undefined) channel.squelch = row.squelch;
  if (row.signalDetector !== undefined) channel.signalDetector = row.signalDetector;
  if (row.description?.trim()) channel.description = tidy(row.description);
  if (row.tag?.trim()) channel.tag = tidy(row.tag);
  if (row.category?.trim()) channel.category = tidy(row.category);
  if (row.system?.trim()) channel.system = tidy(row.system);
  if (row.control) channel.control = true;
  if (row.skip) channel.skip = true;
  return channel;
}

function nameOf(hertz: number): string {
  return (hertz / 1e6).toFixed(3);
}

function noteOnNames(carriers: ReadonlyMap<number, number>, converted = false): string {
  const pairs = firstFew(
    [...carriers],
    ([name, carrier]) => `${nameOf(name)} is ${formatFrequency(carrier)}`,
  );
  const numbers = counted(carriers.size, 'number');
  return converted
    ? `Read ${numbers} as the name of an 8.33 kHz channel: ${pairs}.`
    : `${numbers} could be the name of an 8.33 kHz channel, whose carrier lies elsewhere: ${pairs}. --airband-names tunes to the carriers.`;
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

function whyNoFrequency(cell: string | number, hertz: number | undefined): string {
  if (hertz !== undefined) {
    return hertz > 0
      ? 'the program reads this as hertz; megahertz were probably meant'
      : 'the frequency is not positive';
  }
  if (cell === '') return 'the frequency is empty';
  return readNumber(String(cell))
    ? 'the frequency is too high for its unit'
    : 'the frequency is not a number';
}
