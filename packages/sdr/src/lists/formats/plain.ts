// A list without a header: on each line several frequencies, or one with a name beside it.
// Any text has numbers, so each line is judged, and then whether the whole is plainly a list.
import { counted, firstFew } from '@tuneplan/documents';
import type { Unit } from '@tuneplan/model';
import { readColumn, requireColumn } from '../columns.js';
import { splitControlMark } from '../details.js';
import { refusal, type Format, type Input } from '../format.js';
import { likelyColumns } from '../header.js';
import { isRange, readLine } from '../plain/line.js';
import {
  mayBeNumbered,
  objections,
  refuseOtherNumbers,
  refuseOtherText,
  refuseTable,
  type Entry,
} from '../plain/verdicts.js';
import { expandRange } from '../range.js';
import { isRemark, limitRows, type Row, type Rows, type SkippedRow } from '../rows.js';

export const plain: Format = {
  id: 'plain',
  title: 'a plain list',
  read(input) {
    if (input.json || input.xml) return undefined;
    const { column, where = [] } = input.options;
    if (column !== undefined) requireColumn(column, likelyColumns(input.lines));
    if (where.length > 0) {
      throw refusal(
        'a filter needs a header, and none names a frequency column; name that with --column',
      );
    }
    return readPlain(input);
  },
};

function readPlain({ lines, text, options, notes }: Input): Rows {
  const entries = lines.flatMap((original, at): Entry | [] => {
    if (isRemark(original)) return [];
    const [content, comment] = original.normalize('NFKC').split(/\s#(?=\s)/);
    const read = readLine(content);
    return read.kind === 'empty'
      ? []
      : Object.assign(read, { line: at + 1, text: original.trim(), comment });
  });
  const start = entries.findIndex(({ kind }) => kind !== 'text');
  const titles = entries.slice(0, start < 0 ? undefined : start);
  const body = entries.slice(titles.length);
  const frequencyUnit = unitAbove(lines.slice(0, (body[0]?.line ?? 1) - 1));
  refuseTable(titles.at(-1), body, text);

  const hasUnit = (frequencyUnit ?? options.unit) !== undefined;
  if (!hasUnit) refuseOtherNumbers(body);
  const objectionTo = objections(body, hasUnit);
  const rows: Row[] = [];
  const skipped: SkippedRow[] = [];
  for (const entry of body) {
    const reason = objectionTo(entry);
    if (reason) skipped.push({ line: entry.line, text: entry.text, reason });
    else for (const row of rowsOf(entry, notes)) rows.push(row);
    limitRows(rows.length);
  }
  refuseOtherText(body.length - skipped.length, titles.length, skipped, text);

  const noteLines = (test: (entry: Entry) => boolean, note: (where: string) => string): void => {
    const found = body.filter((entry) => test(entry) && !objectionTo(entry));
    if (found.length > 0) notes.push(note(firstFew(found, ({ line }) => String(line))));
  };
  if (titles.length > 0) {
    notes.push(`Passed over ${counted(titles.length, 'line')} above the first frequency.`);
  }
  noteLines(
    (entry) => entry.kind === 'named' && entry.numbersInName,
    (where) => `Numbers after the first were read as part of the name in line ${where}.`,
  );
  noteLines(
    mayBeNumbered,
    (where) =>
      `The comma was read as a thousands separator in line ${where}. If it parts two columns, add a header.`,
  );
  const semicolons = lines.some((line) => /\d,\d+\s*;|;\s*\d+,\d/.test(line.slice(0, 200)));
  return { rows, skipped, filtered: 0, frequencyUnit, semicolons };
}

function rowsOf(entry: Entry, notes: string[]): Row[] {
  const { line } = entry;
  if (entry.kind === 'named') {
    return [{ line, name: entry.name, ...splitControlMark(entry.frequency.text) }];
  }
  if (entry.kind !== 'bare') return [];
  const name = entry.name ?? entry.comment;
  const rows: Row[] = [];
  for (const word of entry.words) {
    const cells = isRange(word)
      ? expandRange(word.text, line, notes).map((frequency) => ({ frequency }))
      : [splitControlMark(word.text)];
    for (const cell of cells) rows.push({ line, name, ...cell });
    limitRows(rows.length);
  }
  return rows;
}

/** The unit that a title or a comment above the list names. */
function unitAbove(lines: readonly string[]): Unit | undefined {
  return lines.map(readColumn).findLast(({ key, unit }) => unit && /^$|freq|^unit/.test(key))?.unit;
}
