// A table whose columns are understood, and the reading of its cells with refusals that name them.
import { quote } from '@tuneplan/documents';
import type { TableRow } from '@tuneplan/documents/tables';
import { mentionsDays, readDays } from './cells/days.js';
import { decimalMarkOf, digitsOf } from './cells/numbers.js';
import {
  readEnd,
  readSpans,
  type End,
  type Length,
  type Notation,
  type Span,
} from './cells/spans.js';
import { readDuration, type DateOrder, type Moment } from './cells/times.js';
import { columnsOf, NO_VALUE, type Column } from './columns.js';
import type { Field, Side } from './headings.js';
import { refuse } from './options.js';
import type { NamedTable } from './tables.js';

export const TIME_EXAMPLES = 'a number, or a time such as 06:30, Mon 6:30 pm or 2026-03-02 06:30';
/** A date and a time, and then what could be an end or a zone west of Greenwich. */
const END_OR_ZONE = /\d([ T]|, )\d\d?:\d\d(:[\d.]+)?( ?)(-\d\d(:?)\d\d)$/i;

export class Source {
  readonly name: string;
  readonly header: TableRow;
  readonly rows: readonly TableRow[];
  /** The sheet's name, the lines above the header, and the remarks among the rows. */
  readonly captions: readonly string[];
  readonly columns: readonly Column[];
  readonly notation: Notation;
  private readonly byField: ReadonlyMap<Field | undefined, Column>;
  private readonly zoneCounts = new Map<Column, number>();

  /** `side` is undefined if a column `kind` says it for each row. */
  constructor(
    table: NamedTable,
    readonly side: Side | undefined,
    order: DateOrder | undefined,
  ) {
    ({ name: this.name, header: this.header, rows: this.rows } = table);
    const titles = [...table.titles, ...table.remarks].map(({ cells }) => cells.join(' ').trim());
    this.captions = table.sheet === undefined ? titles : [table.sheet, ...titles];
    this.columns = columnsOf(table, side);
    this.byField = new Map(
      this.columns.toReversed().map((column) => [column.meaning?.field, column]),
    );
    const numeric = this.columns.filter(
      ({ meaning, grid }) => grid ?? (meaning && meaning.field !== 'name'),
    );
    const values = numeric.flatMap((column) => column.values);
    const mark = table.sheet === undefined ? decimalMarkOf(values, table.separator) : 'workbook';
    this.notation = { order, mark };
  }

  column(field: Field): Column | undefined {
    return this.byField.get(field);
  }

  namesDays(): boolean {
    const starts = this.column('start')?.values ?? [];
    return (
      this.columns.some(
        ({ grid, meaning }) => grid === 'day' || /^days?\b/.test(meaning?.field ?? ''),
      ) || starts.some((cell) => mentionsDays(cell) || /\d{4}-|\d[./]\d+[./]\d/.test(cell))
    );
  }

  /** Undefined if there is no such column, or the row has nothing in it. */
  cell(row: TableRow, column: Column | undefined): Cell | undefined {
    const text = (column && row.cells[column.at]) ?? '';
    return column && !NO_VALUE.test(text) ? new Cell(this, row, column, text) : undefined;
  }

  refuse(line: number, reason: string, heading = ''): never {
    return refuse(
      `${this.name}: line ${line}: ${heading && `column ${quote(heading)}: `}${reason}`,
    );
  }

  /** How many different texts the column's cells have where a zone could be. */
  zoneCount(column: Column): number {
    const count =
      this.zoneCounts.get(column) ??
      new Set(column.values.map((cell) => END_OR_ZONE.exec(cell)?.[4])).size;
    this.zoneCounts.set(column, count);
    return count;
  }
}

export class Cell {
  constructor(
    private readonly source: Source,
    private readonly row: TableRow,
    readonly column: Column,
    readonly text: string,
  ) {}

  refuse(reason: string): never {
    return this.source.refuse(this.row.line, reason, this.column.heading);
  }

  expected(what: string): never {
    return this.refuse(`expected ${what}, got ${quote(this.text)}`);
  }

  amount(text = this.text): number {
    const value = this.number(text, 'a number');
    return value >= 0 ? value : this.expected('0 or more');
  }

  days(): Moment[] {
    const days = readDays(this.text, this.source.notation.order);
    return this.unambiguous(days) ?? this.expected('a date, a weekday or days such as Mon-Fri');
  }

  end(): End {
    const end = this.unambiguous(readEnd(this.text, this.column.heading, this.source.notation));
    if (end === undefined) return this.refuseAsTime();
    const isRange =
      end.date === undefined && end.offset !== undefined && /-\d\d:\d\d$/.test(this.text);
    return isRange ? this.expected('one time, and no range') : end;
  }

  spans(): Span[] {
    const { heading } = this.column;
    const spans = readSpans(this.text, heading, this.source.notation, this.hasZone());
    return this.unambiguous(spans) ?? this.refuseAsTime();
  }

  /** A bare number is in hours, if the ends are times, unless its heading names another unit. */
  length(): Length {
    const seconds = readDuration(this.text);
    if (seconds !== undefined) return { seconds };
    return {
      seconds: Math.round(this.amount() * (this.column.meaning?.unit ?? 3600)),
      digits: digitsOf(this.text, this.source.notation.mark),
    };
  }

  /** Programs write zones, in their own ways. People write ranges. */
  private hasZone(): boolean {
    const [found, before, seconds, space, suffix, colon] = END_OR_ZONE.exec(this.text) ?? [];
    if (found === undefined) return false;
    if (seconds !== undefined || colon === '') return true;
    const end = this.source.cell(this.row, this.source.column('end'));
    if (end !== undefined) return end.end().offset !== undefined || /t/i.test(before);
    if (!/t/i.test(before) && space === '') return false;
    // A zone changes at most with summer time.
    const count = this.source.zoneCount(this.column);
    const starts = new Set(this.column.values.slice(0, 5).map((cell) => cell.slice(-11, -6))).size;
    if (this.source.column('duration') || (count <= 2 && starts > count)) return true;
    return this.refuse(
      `in ${quote(this.text)}, ${suffix} may be an end or a time zone; write " to ${suffix.slice(1)}" for an end, or ${suffix.replace(':', '')} for a zone`,
    );
  }

  private unambiguous<Value>(value: Value | 'ambiguous'): Value {
    if (value !== 'ambiguous') return value;
    return this.refuse(
      `${quote(this.text)} may have the day or the month first; add --date-order dmy or mdy`,
    );
  }

  private refuseAsTime(): never {
    this.number(this.text, TIME_EXAMPLES);
    return this.expected(TIME_EXAMPLES);
  }

  private number(text: string, expected: string): number {
    const digits = digitsOf(text, this.source.notation.mark);
    if (digits === 'ambiguous') {
      this.refuse(
        `${quote(text)} may be a fraction or over a thousand; write it with no grouping, or with another count of decimals`,
      );
    }
    return Number.isFinite(Number(digits)) ? Number(digits) : this.expected(expected);
  }
}
