// The rows of a table as covers and targets whose ends are still as they were written.
import { quote } from '@tuneplan/documents';
import type { TableRow } from '@tuneplan/documents/tables';
import { LIMITS } from '@tuneplan/micntp';
import { weekdayOf, WEEKDAYS } from './calendar.js';
import { EVERY_WEEKDAY } from './cells/days.js';
import { secondsOf, type End, type Length, type Span } from './cells/spans.js';
import type { Moment } from './cells/times.js';
import type { Column } from './columns.js';
import { OWN_FIELDS, sideNamed, type Field, type Meaning, type Side } from './headings.js';
import type { RosterOptions } from './options.js';
import { Cell, TIME_EXAMPLES, type Source } from './source.js';

/** What is worked, or needed, from one day on. */
export interface Stint {
  spans: Span[];
  breaks: Span[];
}

export interface Entry {
  side: Side;
  source: Source;
  line: number;
  name?: string;
  /** In lower case. */
  skill?: string;
  /** Several, if it is a cover that is worked on several days. */
  stints: Stint[];
  numbers: Partial<Record<'cost' | 'min' | 'max' | 'demand' | 'penalty', number>>;
  costPer?: Meaning['per'];
  /** The seconds that a column of hours gives for each stint, beside its start and end. */
  paid?: number;
  size?: Length;
  /** The table calls it a task. */
  isTask: boolean;
  refuse(reason: string, heading?: string): never;
}

const WORKED = /^(1|1[.,]0+|x|y|yes|true|on|w|work|✓|✔|•)$/i;
const NOT_WORKED = /^(0|0[.,]0+|n|no|false|off|rest|free)$/i;
const BY_THE_HOUR = / ?(\/ ?|per |an )(h|hr|hour)\.?$/i;

export function spansOf({ stints }: Entry): Span[] {
  return stints.flatMap(({ spans }) => spans);
}

export function endsOf({ stints }: Entry): End[] {
  return stints
    .flatMap(({ spans, breaks }) => [...spans, ...breaks])
    .flatMap(({ start, end }) => (end ? [start, end] : [start]));
}

export function entriesOf(source: Source, options: RosterOptions): Entry[] {
  const grid = source.columns.filter((column) => column.grid);
  return source.rows.flatMap((row) => new RowReader(source, row, grid, options).entries());
}

class RowReader {
  constructor(
    private readonly source: Source,
    private readonly row: TableRow,
    private readonly grid: readonly Column[],
    private readonly options: RosterOptions,
  ) {}

  entries(): Entry[] {
    const side =
      this.source.side ??
      sideNamed(this.cell('kind')?.text ?? '') ??
      this.missing('kind', '"cover" or "target"');
    return side === 'covers' ? this.covers() : this.targets();
  }

  private targets(): Entry[] {
    const days = this.days();
    if (this.grid.length === 0) {
      const stints = days.map((day) => this.stint(day));
      return stints.map((stint) => this.entry('targets', [stint]));
    }
    return this.grid.flatMap((column) => {
      const heading = this.heading(column);
      const stints =
        column.grid === 'day'
          ? heading.days().map((day) => this.stint(day))
          : days.map((day) => this.stint(day, heading));
      // A demand of `n/a` may be unknown, so that is not among these.
      const cell = new Cell(this.source, this.row, column, this.row.cells[column.at] ?? '');
      const demand = /^([-–—]|none|closed)?$/i.test(cell.text) ? 0 : cell.amount();
      return stints.map((stint) => this.entry('targets', [stint], demand));
    });
  }

  private covers(): Entry[] {
    const stints =
      this.grid.length > 0 ? this.markedStints() : this.days().map((day) => this.stint(day));
    if (stints.length === 0) return [];
    const { days = this.isTour() ? 'together' : undefined } = this.options;
    if (stints.length > 1 && days === undefined) {
      const cell = this.cell('day') ?? this.missing('day', 'a day');
      cell.refuse(
        `${quote(cell.text)} may be worked by the same people on all these days, or be filled day by day; add --days together or --days apart`,
      );
    }
    return (days === 'apart' ? stints.map((stint) => [stint]) : [stints]).map((own) =>
      this.entry('covers', own),
    );
  }

  /** Whether the table says that the same people work all the days of a row. */
  private isTour(): boolean {
    return (
      this.grid.length > 0 ||
      this.source.column('days off') !== undefined ||
      /^(pattern|tour)$/i.test(this.source.column('name')?.heading ?? '')
    );
  }

  /** A column for each day marks it as worked, or has that day's times. */
  private markedStints(): Stint[] {
    const marks = this.grid.flatMap((column) => this.source.cell(this.row, column) ?? []);
    const worked = marks.filter(({ text }) => !NOT_WORKED.test(text));
    return worked.flatMap((cell) => {
      const isMark = WORKED.test(cell.text);
      const times = isMark || !/\d.*([-–—]|to)/.test(cell.text) ? undefined : cell;
      if (!isMark && times === undefined)
        cell.expected('1 or 0, yes or no, or times such as 09:00-17:00');
      // Some cross out the days off.
      if (/^x$/i.test(cell.text) && worked.some(({ text }) => !/^x$/i.test(text)))
        cell.refuse('"x" beside other marks may be a day worked or a day off; write 1 or 0');
      return this.heading(cell.column)
        .days()
        .map((day) => this.stint(day, times));
    });
  }

  private entry(side: Side, stints: Stint[], demand?: number): Entry {
    const { source, row } = this;
    const [main, ...rest] =
      side === 'covers' ? (['cost', 'min', 'max'] as const) : (['demand', 'penalty'] as const);
    // Taking an empty cell for the default of 1 would go unnoticed.
    if (source.column(main) && this.cell(main) === undefined) this.missing(main, 'a number');
    for (const field of OWN_FIELDS[side === 'covers' ? 'targets' : 'covers']) {
      const cell = this.cell(field);
      if (cell && cell.text !== '0') cell.expected(`nothing in a row of ${side}`);
    }
    const numbers: Entry['numbers'] = demand === undefined ? {} : { demand };
    for (const field of [main, ...rest]) {
      const cell = this.cell(field);
      if (cell)
        numbers[field] = cell.amount(
          field === 'cost' ? cell.text.replace(BY_THE_HOUR, '') : cell.text,
        );
    }
    const cost = side === 'covers' ? this.cell('cost') : undefined;
    const nameColumn = source.column('name');
    const entry: Entry = {
      side,
      source,
      line: row.line,
      name: (nameColumn && row.cells[nameColumn.at]) || undefined,
      skill: this.cell('skill')?.text.normalize().toLowerCase(),
      stints,
      numbers,
      costPer: cost && (BY_THE_HOUR.test(cost.text) ? 'hour' : cost.column.meaning?.per),
      paid: stints[0].spans[0].end && this.cell('duration')?.length().seconds,
      size: side === 'targets' ? this.cell('size')?.length() : undefined,
      isTask: /^(task|job)/i.test(this.cell('kind')?.text ?? nameColumn?.heading ?? ''),
      refuse: (reason, heading) => source.refuse(row.line, reason, heading),
    };
    refuseBadNumbers(entry);
    return entry;
  }

  /** The days that the row names, or one that is undefined. Of a date and a weekday, the date. */
  private days(): (Moment | undefined)[] {
    const columns = this.source.columns.filter(({ meaning }) => meaning?.field === 'day');
    const cells = columns.flatMap((column) => this.source.cell(this.row, column) ?? []);
    if (columns.length > 0 && cells.length === 0) this.missing('day', 'a date or a weekday');
    const named = cells.map((cell) => cell.days());
    const days = named.find(([{ date }]) => date !== undefined) ?? named[0];
    const weekdaysIn = (list: Moment[]): number[] =>
      list.map(({ date = 0, weekday = weekdayOf(date) }) => weekday);
    named.forEach((other, at) => {
      const isSame =
        other[0].date === undefined
          ? weekdaysIn(days).every((day) => weekdaysIn(other).includes(day))
          : other[0].date === days[0].date;
      if (!isSame)
        cells[at].refuse(
          `${quote(cells[at].text)} is not the row's other day, a ${WEEKDAYS[weekdaysIn(days)[0]]}; correct one of them`,
        );
    });
    if (this.source.column('days off') === undefined) {
      const isWeekLong = this.source.side === 'covers' && this.isTour();
      const isDaily = days?.length === 7 && this.options.days === undefined && !isWeekLong;
      return days === undefined || isDaily ? [undefined] : days;
    }
    const off = weekdaysIn(this.cell('days off')?.days() ?? []);
    const all = days ?? EVERY_WEEKDAY.map((weekday) => ({ weekday }));
    return all.filter((day) => !off.includes(weekdaysIn([day])[0]));
  }

  /** `times` is a cell of a grid that stands in for the row's start and end. */
  private stint(day: Moment | undefined, times?: Cell): Stint {
    const spans = times?.spans() ?? this.spans('start', 'end');
    if (spans.length === 0) {
      if (day === undefined || this.source.column('start') || this.source.column('end'))
        this.missing('start', TIME_EXAMPLES);
      spans.push({ start: { text: this.cell('day')?.text ?? '', heading: '' } });
    }
    const [first] = spans;
    first.start = { ...day, ...first.start };
    const last = this.cell('end date');
    if (last)
      first.end = {
        ...last.days()[0],
        ...(first.end ?? { text: last.text, heading: last.column.heading }),
      };
    if (first.end === undefined) first.duration = this.cell('duration')?.length();
    const given = (['end', 'duration'] as const).find((field) => this.source.column(field));
    if (given && (first.end ?? first.duration) === undefined) this.missing(given, TIME_EXAMPLES);

    const [more, breaks] = [this.spans('start 2', 'end 2'), this.spans('break', 'break end')];
    if (more.some(({ end }) => end === undefined)) this.missing('start 2', 'an end to go with it');
    if (breaks.some(({ end }) => end === undefined)) {
      const cell = this.cell('break') ?? this.missing('break', 'a span');
      cell.refuse(
        `expected a span such as 12:00-12:30, or a column "break end", got ${quote(cell.text)}; if breaks need no relief, add --column ${quote(`${cell.column.heading}=ignore`)}`,
      );
    }
    return { spans: [...spans, ...more], breaks };
  }

  private spans(from: Field, to: Field): Span[] {
    const [start, end] = [this.cell(from), this.cell(to)];
    if (from === 'break' && /^(0|0?0:00|no)$/i.test(start?.text ?? '') && !end) return [];
    if (start === undefined)
      return end ? this.missing(from, `a start to go with ${quote(end.text)}`) : [];
    const spans = start.spans();
    if (end === undefined) return spans;
    const [last, given] = [spans[spans.length - 1], end.end()];
    if (last.end === undefined) last.end = given;
    else if (secondsOf(last.end) !== secondsOf(given))
      end.refuse(`${quote(start.text)} has another end than ${quote(end.text)}; keep one`);
    return spans;
  }

  private cell(field: Field): Cell | undefined {
    return this.source.cell(this.row, this.source.column(field));
  }

  private heading(column: Column): Cell {
    return new Cell(this.source, this.source.header, column, column.heading);
  }

  private missing(field: Field, expected: string): never {
    const column = this.source.column(field);
    const text = column && this.row.cells[column.at];
    const reason = column
      ? `expected ${expected}, got ${text ? quote(text) : 'nothing'}`
      : `expected a column ${quote(field)} with ${expected}`;
    return this.source.refuse(this.row.line, reason, column?.heading);
  }
}

/** The solver would refuse these too, but could not say in which line they are. */
function refuseBadNumbers({ numbers, refuse }: Entry): void {
  const { cost = 0, penalty = 0, demand = 0, min = 0, max = Infinity } = numbers;
  if (min > max) refuse(`the min of ${min} is above the max of ${max}`);
  if (Math.max(cost, penalty) > LIMITS.cost)
    refuse(`a cost may be at most ${LIMITS.cost.toExponential()}`);
  if (Math.max(demand, min) > LIMITS.demand)
    refuse(`an amount may be at most ${LIMITS.demand.toExponential()}`);
}
