// Lays the rows of both tables on one axis. Rows that name no day repeat on each day of the others.
import { quote } from '@tuneplan/documents';
import { MultiInterval, type Interval } from '@tuneplan/intervals';
import { LIMITS } from '@tuneplan/micntp';
import { sumOf } from './arithmetic.js';
import { DAY_MINUTES, type Axis } from './axis.js';
import { DAY_SECONDS, weekdayOf } from './calendar.js';
import type { End, Span } from './cells/spans.js';
import { endCurves } from './curves.js';
import { endsOf, spansOf, type Entry, type Stint } from './entries.js';
import { ROSTER_LIMITS } from './options.js';

/** A row on one day, or in one week if it has several days. */
export interface Placed {
  entry: Entry;
  intervals: Interval[];
  /** The day that the row belongs to, even if it starts after that day's midnight. */
  day: number;
  /** How many of the row's stints it has. */
  stints: number;
  /** Whether it is a step of a curve, which lasts until the next. */
  isStep: boolean;
}

export interface Timeline {
  axis: Axis;
  period?: number;
  covers: Placed[];
  targets: Placed[];
}

export function lengthOf(intervals: readonly Interval[], period = 0): number {
  return intervals.reduce((sum, [low, high]) => sum + high - low + (high < low ? period : 0), 0);
}

/**
 * `period` is in hours if there are times. Without one, a day or a week is a circle. `isOfTime`
 * says that even plain numbers are times.
 */
export function layOut(
  entries: readonly Entry[],
  period: number | 'none' | undefined,
  isOfTime: boolean,
): Timeline {
  const ends = entries.flatMap(endsOf);
  const dates = ends.flatMap(({ date }) => date ?? []).sort((a, b) => a - b);
  let axis: Axis = { kind: 'number' };
  if (dates.length > 0) axis = { kind: 'date', firstDate: dates[0] };
  else if (ends.some(({ weekday }) => weekday !== undefined)) axis = { kind: 'week' };
  else if (ends.some(({ seconds }) => seconds !== undefined)) axis = { kind: 'clock' };
  const isNumeric = axis.kind === 'number';
  const natural = { number: undefined, date: undefined, clock: DAY_MINUTES, week: 7 * DAY_MINUTES };
  const given = typeof period === 'number' ? period * (isNumeric ? 1 : 60) : undefined;
  const circle = period === undefined ? natural[axis.kind] : given;

  const calendar = new Calendar(axis, dates, entries, circle);
  let count = 0;
  const placed = entries.flatMap((entry) => {
    const { end, duration, start } = entry.stints[0].spans[0];
    const isStep = end === undefined && duration === undefined && !isWholeDay(start);
    if (isStep && entry.side === 'covers') entry.refuse('a cover needs an end or a duration');
    const copies = isNumeric
      ? [{ intervals: numbersOf(entry, circle), day: 0, stints: 1 }]
      : calendar.copiesOf(entry);
    if ((count += copies.length) > LIMITS.covers)
      entry.refuse(`on all their days, the rows up to here are over the limit of ${LIMITS.covers}`);
    return copies.map((copy): Placed => ({ ...copy, entry, isStep }));
  });
  if (isNumeric) refuseLostDigits(entries);
  const [covers, targets] = ['covers', 'targets'].map((side) =>
    placed.filter(({ entry }) => entry.side === side),
  );
  const timeline = { axis, period: circle, covers, targets };
  endCurves(timeline, isOfTime || !isNumeric);
  if (!isNumeric && circle !== undefined) {
    for (const row of placed) row.intervals = row.intervals.map((span) => wrapped(span, circle));
  }
  return timeline;
}

/** It counts in seconds, which leave no rounding behind. */
function wrapped([low, high]: Interval, period: number): Interval {
  if (high - low >= period || high <= period) return [low, high];
  const turned = (end: number): number => (sumOf(60 * end, 0) % (60 * period)) / 60;
  return [turned(low), turned(high) || (low < high ? period : 0)];
}

export function isWholeDay({ seconds, digits }: End): boolean {
  return seconds === undefined && digits === undefined;
}

function withoutBreaks(entry: Entry, intervals: Interval[], breaks: Interval[]): Interval[] {
  if (breaks.length === 0) return intervals;
  const whole = MultiInterval.of(intervals);
  if (!breaks.every((span) => whole.contains(span)))
    entry.refuse('the break does not lie between the start and the end');
  return [...whole.difference(MultiInterval.of(breaks))];
}

function numbersOf(entry: Entry, period: number | undefined): Interval[] {
  const [{ spans, breaks }] = entry.stints;
  const intervalOf = ({ start, end, duration }: Span, after = -Infinity): Interval => {
    const low = Number(start.digits);
    const length = duration && Number(duration.digits ?? duration.seconds / 3600);
    const high = end ? Number(end.digits) : length === undefined ? low : sumOf(low, length);
    if (high < low && period === undefined) {
      entry.refuse(
        `the end ${high} is before the start ${low}; write times as 22:00, or give a --period`,
      );
    }
    if (breaks.length === 0 || period === undefined) return [low, high];
    const shift = low < after ? period : 0;
    return [low + shift, high + shift + (high < low ? period : 0)];
  };
  const intervals = spans.map((span) => intervalOf(span));
  return withoutBreaks(
    entry,
    intervals,
    breaks.map((span) => intervalOf(span, intervals[0][0])),
  );
}

/** Two ends that differ as written must not become the same number. */
function refuseLostDigits(entries: readonly Entry[]): void {
  const spellings = new Map<number, string>();
  for (const entry of entries) {
    for (const { digits = '' } of endsOf(entry)) {
      const figures = digits.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
      const other = spellings.get(Number(digits)) ?? figures;
      spellings.set(Number(digits), figures);
      if (other === figures) continue;
      entry.refuse(
        `${digits} cannot be told from an earlier end, as they have too many digits; count from a nearer origin`,
      );
    }
  }
}

type Copy = Pick<Placed, 'intervals' | 'day' | 'stints'>;

/** Turns times into minutes. It counts in seconds, which add without rounding. */
class Calendar {
  private readonly firstDate: number;
  private readonly dayCount: number;
  private readonly firstOffset?: number;
  /** As at summer time, after which a time without a zone could be in either. */
  private readonly changesZone: boolean;

  constructor(
    private readonly axis: Axis,
    dates: readonly number[],
    entries: readonly Entry[],
    private readonly period: number | undefined,
  ) {
    this.firstDate = dates[0] ?? 0;
    this.dayCount = axis.kind === 'week' ? 7 : (dates.at(-1) ?? 0) - this.firstDate + 1;
    this.firstOffset = entries.flatMap(endsOf).find(({ offset }) => offset !== undefined)?.offset;
    const offsets = entries.flatMap(spansOf).flatMap(({ start }) => start.offset ?? []);
    this.changesZone = new Set(offsets).size > 1;
  }

  copiesOf(entry: Entry): Copy[] {
    const copies = entry.stints.flatMap((stint) => this.copiesOfStint(stint, entry));
    if (entry.stints.length === 1) return copies;
    // Weekdays that are worked together are so within each week from the first date.
    const isDated = entry.stints[0].spans[0].start.date !== undefined;
    const weeks = new Map<number, Copy>();
    for (const copy of copies.sort((a, b) => a.day - b.day)) {
      const at = isDated ? 0 : Math.floor(copy.day / 7);
      const week = weeks.get(at) ?? { intervals: [], day: copy.day, stints: 0 };
      week.intervals.push(...copy.intervals);
      week.stints++;
      weeks.set(at, week);
    }
    return [...weeks.values()];
  }

  private copiesOfStint(stint: Stint, entry: Entry): Copy[] {
    const copyOn = (day: number): Copy => ({
      intervals: this.intervalsOn(day, stint, entry),
      day,
      stints: 1,
    });
    const { date, weekday } = stint.spans[0].start;
    if (date !== undefined) return [copyOn(date - this.firstDate)];
    if (this.dayCount > ROSTER_LIMITS.days)
      entry.refuse(`it has no date, and would repeat on ${this.dayCount} days`);
    // A cover from the day before may reach into the first day.
    const first =
      this.axis.kind === 'date' && entry.side === 'covers' && this.period === undefined ? -1 : 0;
    return Array.from({ length: this.dayCount - first }, (_, day) => day + first)
      .filter((day) => weekday === undefined || weekday === this.weekdayOn(day))
      .map(copyOn)
      .filter(({ intervals }) => intervals.some(([low, high]) => low >= 0 || high > 0));
  }

  private weekdayOn(day: number): number {
    return this.axis.kind === 'date' ? weekdayOf(this.firstDate + day) : day % 7;
  }

  private intervalsOn(day: number, { spans, breaks }: Stint, entry: Entry): Interval[] {
    const intervalOf = ({ start, end, duration }: Span, after: number): Interval => {
      const low = this.next(start, after, entry);
      if (end === undefined)
        return [low, low + (duration?.seconds ?? (isWholeDay(start) ? DAY_SECONDS : 0))];
      // A cover from 08:00 to 08:00 lasts a day, and a last day is included.
      const from = low + Number(entry.side === 'covers' && !isWholeDay(end));
      const high =
        this.next(end.date === undefined ? { offset: start.offset, ...end } : end, from, entry) +
        (isWholeDay(end) ? DAY_SECONDS : 0);
      return high >= low ? [low, high] : entry.refuse('the end is before the start');
    };
    const [first, ...more] = spans;
    const main = intervalOf(first, day * DAY_SECONDS);
    const [later, gaps] = [more, breaks].map((list) =>
      list.map((span) => intervalOf(span, main[0])),
    );
    return withoutBreaks(entry, [main, ...later], gaps).map(([low, high]) => [low / 60, high / 60]);
  }

  /** The first time from `after` on that fits what an end says. */
  private next(end: End, after: number, entry: Entry): number {
    const { date, weekday, seconds, offset, digits } = end;
    const hour = Number(digits ?? 0);
    if (!(Number.isInteger(hour) && hour >= 0 && hour <= 24)) {
      entry.refuse(
        `${digits} stands among times, but is no whole hour; write it as a time, such as 06:30`,
        end.heading,
      );
    }
    const needsZone = date === undefined ? this.changesZone : this.firstOffset !== undefined;
    if (offset === undefined && needsZone && !isWholeDay(end)) {
      entry.refuse(
        `${quote(end.text)} has no time zone, but others have; write all with one, or none`,
        end.heading,
      );
    }
    const time =
      (seconds ?? 3600 * hour) - (offset === undefined ? 0 : offset - (this.firstOffset ?? 0));
    if (date !== undefined) return (date - this.firstDate) * DAY_SECONDS + time;
    let day = Math.floor(after / DAY_SECONDS);
    const isEarly = (): boolean => day * DAY_SECONDS + time < after && !isWholeDay(end);
    while (isEarly() || (weekday !== undefined && weekday !== this.weekdayOn(day))) day++;
    return day * DAY_SECONDS + time;
  }
}
