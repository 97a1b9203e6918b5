// A cell that holds a time, a range of times, or several ranges.
import { DAY_SECONDS } from '../calendar.js';
import { digitsOf, type DecimalMark } from './numbers.js';
import { readMoment, type DateOrder, type Moment } from './times.js';

/** A time, or else a plain number with the digits that it was written in. */
export interface End extends Moment {
  digits?: string;
  /** The cell that it is from, and the heading of that. */
  readonly text: string;
  readonly heading: string;
}

export interface Length {
  /** If it is a plain number. */
  digits?: string;
  seconds: number;
}

export interface Span {
  start: End;
  /** With no end and no duration, a target lasts until the next begins. */
  end?: End;
  duration?: Length;
}

/** How a table writes what could be read in two ways. */
export interface Notation {
  readonly order?: DateOrder;
  readonly mark?: DecimalMark;
}

const HALF_DAY = DAY_SECONDS / 2;
const LONGEST_CELL = 300;

export function readEnd(
  text: string,
  heading: string,
  { mark, order }: Notation,
): End | 'ambiguous' | undefined {
  const digits = digitsOf(text, mark);
  if (digits !== undefined) return digits === 'ambiguous' ? undefined : { digits, text, heading };
  const moment = readMoment(text, order);
  return typeof moment === 'object' ? { ...moment, text, heading } : moment;
}

/** The time of day, if a number counts as an hour. */
export function secondsOf({ seconds, digits }: End): number | undefined {
  return seconds ?? (digits === undefined ? undefined : 3600 * Number(digits));
}

/** Whether it would be a time on the 12-hour clock too, and has no `am` or `pm`. */
export function lacksHalf(end: End): boolean {
  const seconds = secondsOf(end) ?? 0;
  return seconds >= 3600 && seconds < HALF_DAY + 3600 && (end.clock ?? 'padded') === 'padded';
}

export function isPadded({ clock, digits = '' }: End): boolean {
  return clock === 'padded' || /^0\d/.test(digits);
}

/** In `1-5pm` and `9am-5`, the end without a half of the day is the nearest such time. */
function withHalf(end: End, other: End, direction: 1 | -1): End {
  const isWhole = end.digits === undefined || /^\d+$/.test(end.digits);
  if (other.clock !== 'am/pm' || !lacksHalf(end) || isPadded(end) || !isWhole) return end;
  if (direction === 1 && (end.date ?? end.weekday) !== undefined) return end;
  if (direction === -1 && (other.date ?? other.weekday) !== undefined) return end;
  const [own, known] = [secondsOf(end) ?? 0, other.seconds ?? 0];
  const distance = (direction * (own - known) + 2 * DAY_SECONDS) % HALF_DAY || HALF_DAY;
  const seconds = (known + direction * distance + DAY_SECONDS) % DAY_SECONDS;
  return { ...end, digits: undefined, seconds, clock: 'am/pm' };
}

function readRange(
  cell: string,
  heading: string,
  notation: Notation,
): Span | 'ambiguous' | undefined {
  const text = cell.replace(/^from /i, '');
  for (const { index, 0: dash } of text.matchAll(
    /(?<=[\w.]) ?(?:[-‐‑–—−~]| (?:to|until|till) ) ?/gi,
  )) {
    const [first, last] = [text.slice(0, index), text.slice(index + dash.length)];
    // In a range, the 9 of `Mon 9-5pm` can only be an hour.
    const start =
      readEnd(first, heading, notation) ??
      readEnd(first.replace(/ \d\d?$/, '$&:00'), heading, notation);
    const end = readEnd(last, heading, notation);
    if (start === undefined || end === undefined) continue;
    if (start === 'ambiguous' || end === 'ambiguous') return 'ambiguous';
    // A zone after a range is that of both ends.
    const zone = start.offset === undefined && end.date === undefined && { offset: end.offset };
    return {
      start: { ...withHalf(start, end, -1), ...zone, text: cell },
      end: { ...withHalf(end, start, 1), text: cell },
    };
  }
  return undefined;
}

/**
 * Such as `06:00`, `1-5pm` or `9:00-12:00, 14:00-18:00`. In `2026-03-02 09:00-10:00`, the last part
 * is an end, unless `hasZone`.
 */
export function readSpans(
  text: string,
  heading: string,
  notation: Notation,
  hasZone = false,
): Span[] | 'ambiguous' | undefined {
  if (text.length > LONGEST_CELL) return undefined;
  const start = readEnd(text, heading, notation);
  if (start === 'ambiguous') return start;
  if (start && (hasZone || !/\d ?-\d\d:?\d\d$/.test(text) || start.offset === undefined))
    return [{ start }];
  const range = readRange(text, heading, notation);
  if (range !== undefined) return range === 'ambiguous' ? range : [range];
  const ranges = text.split(/ ?[,;&+/] ?| and /).map((part) => readRange(part, heading, notation));
  return ranges.every((part) => typeof part === 'object') ? ranges : undefined;
}

/** Whether it has a time of day, as opposed to days or plain numbers. */
export function hasClockTime(text: string): boolean {
  const spans = readSpans(text, '', { order: 'dmy' }) ?? readSpans(text, '', { order: 'mdy' });
  return typeof spans === 'object' && spans[0].start.seconds !== undefined;
}
