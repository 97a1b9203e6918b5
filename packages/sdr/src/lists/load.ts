import { counted, firstFew, quote } from '@tuneplan/documents';
import { isZip, loadWorkbook, type Sheet } from '@tuneplan/documents/tables';
import { TuneplanError } from '@tuneplan/model';
import { folded } from '../channel.js';
import { refusal } from './format.js';
import { findHeader } from './header.js';
import type { ListOptions } from './options.js';
import { readChannelList, type ChannelList } from './read.js';
import { LIMITS, rethrowForLists } from './text.js';

/**
 * Reads what `readChannelList` does, and `.xlsx` workbooks too. Their libraries are loaded only
 * when one is met. A sheet is read like a CSV file, with its rows as the lines.
 *
 * Throws a `TuneplanError` as `readChannelList` does, and if several sheets are lists and
 * `options.sheet` names none.
 *
 * @example
 * const { channels } = await loadChannelList(await readFile('channels.xlsx'), { sheet: 'Marine' });
 */
export async function loadChannelList(
  content: string | Uint8Array,
  options: ListOptions = {},
): Promise<ChannelList> {
  if (typeof content === 'string' || !isZip(content)) return readChannelList(content, options);
  const { sheet: wanted, ...forSheet } = options;
  const sheets = await loadWorkbook(content, LIMITS).catch(rethrowForLists);
  if (sheets.length === 0) throw refusal('no channels: the workbook is empty');
  const readings = sheets
    .filter(({ name }) => wanted === undefined || folded(name) === folded(wanted))
    .map((sheet) => readSheet(sheet, forSheet));
  if (readings.length === 0) {
    const message = `no sheet with content is called ${quote(wanted ?? '')}`;
    throw refusal(`${message}; there are ${namesOf(sheets)}`);
  }

  // A sheet that has a frequency column is meant as a list, even if it has a fault.
  const meant = readings.filter(
    ({ list, text }) => list ?? findHeader(text.split('\n'), options.column),
  );
  if (meant.length > 1) {
    throw refusal(`the channels could be in the sheets ${namesOf(meant)}; choose with --sheet`);
  }
  const { name, list } = meant[0] ?? readings[0];
  if (list === undefined) {
    const errors = (meant.length > 0 ? meant : readings).flatMap(({ error }) => error ?? []);
    throw new TuneplanError(
      errors[0].code,
      errors.flatMap(({ problems }) => problems),
    );
  }
  const notes = [`Read the sheet ${quote(name)} of the workbook.`];
  const others = readings.filter(({ error }) => error);
  if (others.length > 0) {
    notes.push(
      `Passed over ${counted(others.length, 'sheet')} without a list: ${namesOf(others)}.`,
    );
  }
  if (options.encoding !== undefined) {
    notes.push('A workbook is Unicode, so the encoding was not used.');
  }
  return { ...list, notes: [...notes, ...list.notes] };
}

function namesOf(sheets: readonly Sheet[]): string {
  return firstFew(sheets, ({ name }) => quote(name));
}

function readSheet(
  sheet: Sheet,
  options: ListOptions,
): Sheet & { list?: ChannelList; error?: TuneplanError } {
  try {
    return { ...sheet, list: readChannelList(sheet.text, options) };
  } catch (error) {
    if (!(error instanceof TuneplanError)) throw error;
    const path = [`sheet ${quote(sheet.name)}`];
    const problems = error.problems.map((problem) => ({ ...problem, path }));
    return { ...sheet, error: new TuneplanError(error.code, problems) };
  }
}
