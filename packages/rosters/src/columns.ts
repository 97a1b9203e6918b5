// Which column of a table holds what, by its heading and, where that is not enough, by its cells.
import { quote } from '@tuneplan/documents';
import { mentionsDays, readDays } from './cells/days.js';
import { hasClockTime, readSpans } from './cells/spans.js';
import { meaningOf, OWN_FIELDS, type Field, type Meaning, type Side } from './headings.js';
import { refuse } from './options.js';
import type { NamedTable } from './tables.js';

export interface Column {
  readonly at: number;
  readonly heading: string;
  /** Its cells that hold anything. */
  readonly values: readonly string[];
  /** Undefined if the column is not used, or is one of a grid. */
  meaning?: Meaning;
  /** What its heading is, if it is a column of a grid. */
  grid?: 'day' | 'hour';
  /** The user has said that it does not matter, or another column says the same. */
  isIgnored?: boolean;
}

export const NO_VALUE = /^([-–—]|n\/?a|none|null)?$/i;
/** These may hold the start, or only number or name the rows. */
const GENERIC = /^(period|slot|interval|time|hour)$/i;

/** The positions of the headings that are times of day, if there are enough for a matrix. */
export function hourColumns(headings: readonly string[]): number[] {
  const where = (test: (heading: string) => boolean): number[] =>
    headings.flatMap((heading, at) => (test(heading) ? at : []));
  const times = where(
    (heading) =>
      (hasClockTime(heading) || /^\d\d? ?[-–] ?\d\d?$/.test(heading)) && !readDays(heading),
  );
  if (times.length > 1) return times;
  const hours = where((heading) => /^([01]?\d|2[0-4])$/.test(heading));
  return hours.length > 2 ? hours : [];
}

function holdsOnly(test: (cell: string) => unknown): (column: Column) => boolean {
  return ({ values }) => values.length > 0 && values.every((cell) => test(cell));
}

const holdsTimes = holdsOnly(hasClockTime);
const holdsDays = holdsOnly((cell) => readDays(cell, 'dmy') ?? readDays(cell, 'mdy'));
const holdsRanges = holdsOnly((cell) => {
  const spans = readSpans(cell, '', {});
  return typeof spans === 'object' && spans[0].end !== undefined;
});

export function columnsOf(table: NamedTable, side: Side | undefined): Column[] {
  const columns = table.header.cells.map((heading, at): Column => {
    const meaning = table.meanings[at];
    const values = table.rows
      .map(({ cells }) => cells[at] ?? '')
      .filter((cell) => !NO_VALUE.test(cell));
    return { at, heading, values, ...(meaning === 'ignore' ? { isIgnored: true } : { meaning }) };
  });
  const all = (field: Field): Column[] => columns.filter(({ meaning }) => meaning?.field === field);

  // Beside `Weekend` or `Saturday`, the heading `Weekdays` names days itself.
  if (columns.some((column) => isFree(column) && readDays(column.heading))) {
    for (const column of all('day')) {
      if (/^weekdays?$/i.test(column.heading) && !holdsDays(column)) column.meaning = undefined;
    }
  }
  // The least that a time may have is its demand.
  if (side === 'targets' && all('demand').length === 0) {
    for (const column of all('min')) column.meaning = { ...column.meaning, field: 'demand' };
  }
  if (side !== undefined) {
    const foreign: Field[] = ['kind', ...OWN_FIELDS[side === 'covers' ? 'targets' : 'covers']];
    for (const column of foreign.flatMap(all)) column.meaning = undefined;
    if (all('demand').length + all('day').length === 0) findGridOfDays(columns, side);
    if (side === 'targets' && all('demand').length === 0) findMatrix(table, columns);
  }
  chooseStart(columns);
  // Beside a name, `Pattern` or `Job` says more than another name would.
  for (const column of all('name').slice(1)) {
    const isTelling =
      /^(pattern|tour|job|task)$/i.test(column.heading) || column.values.some(mentionsDays);
    Object.assign(column, { meaning: undefined, isIgnored: !isTelling });
  }

  const seen = new Map<Field, Column>();
  for (const column of columns) {
    const field = column.meaning?.field;
    if (field === undefined || field === 'day') continue;
    const first = seen.get(field);
    seen.set(field, column);
    if (first === undefined) continue;
    const advice = field === 'demand' ? ', or give each a row with a column "skill"' : '';
    refuse(
      `${table.name}: the columns ${quote(first.heading)} and ${quote(column.heading)} mean the same; keep one${advice}`,
    );
  }
  return columns;
}

function isFree({ meaning, grid, isIgnored }: Column): boolean {
  return meaning === undefined && grid === undefined && !isIgnored;
}

function findGridOfDays(columns: Column[], side: Side): void {
  const days = columns.filter((column) => isFree(column) && readDays(column.heading));
  for (const column of days) column.grid = 'day';
  if (side === 'covers' || days.length === 0) return;
  const corner = columns.find(({ values }) => values.length > 0);
  if (corner && isFree(corner) && !columns.some(({ meaning }) => meaning?.field === 'start'))
    corner.meaning = { field: 'start' };
}

/** A row for each day and a column for each time, or the other way round. The corner may say anything. */
function findMatrix({ name, header }: NamedTable, columns: Column[]): void {
  const hours = hourColumns(columns.map(({ heading }) => heading));
  for (const at of hours) if (isFree(columns[at])) columns[at].grid = 'hour';
  const corner = columns.find(({ values }) => values.length > 0);
  if (corner === undefined || corner.grid || corner.isIgnored) return;
  if (hours.length > 0 && holdsDays(corner)) corner.meaning = { field: 'day' };
  else if (hours.length > 0 && (corner.meaning?.field ?? 'start') === 'start') {
    // A table on its side, whose rows have the headings.
    const other = corner.values.find((cell) => meaningOf(cell)?.field !== 'demand');
    if (other !== undefined) {
      refuse(
        `${name}: line ${header.line}: the times make this a matrix, so expected each row to begin with a day or with "demand", got ${quote(other)}; head the column "skill" if it has those`,
      );
    }
    Object.assign(corner, { meaning: undefined, isIgnored: true });
  }
  const days = columns.filter((column) => isFree(column) && readDays(column.heading));
  if (days.length > 0 && holdsTimes(corner) && !holdsDays(corner)) {
    corner.meaning = { field: 'start' };
    for (const column of days) column.grid = 'day';
  }
}

function chooseStart(columns: Column[]): void {
  const all = (field: Field): Column[] => columns.filter(({ meaning }) => meaning?.field === field);
  const starts = all('start');
  if (starts.length === 0 && !columns.some(({ grid }) => grid === 'hour')) {
    // A shift may be called by its times, and `hours` may hold `06:00-14:00`.
    const stand =
      all('duration').find(holdsRanges) ??
      all('name').find((column) => holdsRanges(column) && holdsTimes(column)) ??
      all('day').find(holdsTimes) ??
      all('duration').find(({ heading }) => /^h/i.test(heading));
    if (stand) stand.meaning = { field: 'start' };
  }
  if (starts.length < 2) return;
  const generic = starts.filter(({ heading }) => GENERIC.test(heading));
  const chosen =
    starts.find((column) => !generic.includes(column)) ??
    generic.find(holdsRanges) ??
    generic.find((column) => holdsTimes(column) && /^time/i.test(column.heading)) ??
    generic.find(holdsTimes) ??
    generic.find(({ heading }) => /^(time|hour)/i.test(heading));
  if (chosen === undefined) return;
  const hasHours = holdsTimes(chosen) || !holdsDays(chosen);
  for (const column of generic.filter((other) => other !== chosen)) {
    column.meaning = undefined;
    column.isIgnored = hasHours && (holdsRanges(column) || /^hour/i.test(column.heading));
  }
}
