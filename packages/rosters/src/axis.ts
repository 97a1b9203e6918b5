// What coordinates stand for. Times are in minutes: from midnight, from Monday, or from a first date.
import { DAY_SECONDS, weekdayOf, WEEKDAYS } from './calendar.js';

export const DAY_MINUTES = 1440;

/** `firstDate` is in days since 1970. */
export type Axis = { kind: 'number' | 'clock' | 'week' } | { kind: 'date'; firstDate: number };

/** The name of a day, counted from the axis's start. Empty if days have no names. */
export function dayName(axis: Axis, day: number, withWeekday = false): string {
  if (axis.kind === 'week')
    return WEEKDAYS[((day % 7) + 7) % 7].slice(0, withWeekday ? undefined : 3);
  if (axis.kind !== 'date') return '';
  const date = axis.firstDate + day;
  const iso = new Date(date * DAY_SECONDS * 1000).toISOString().slice(0, 10);
  return withWeekday ? `${WEEKDAYS[weekdayOf(date)]} ${iso}` : iso;
}

/** Such as `06:30`, on whichever day. */
export function clockText(minutes: number): string {
  const text = new Date(Math.round(minutes * 60_000)).toISOString().slice(11, 23);
  return text.replace(/(:00)?\.000$/, '');
}

function pointText(axis: Axis, at: number): string {
  if (axis.kind === 'number') return String(at);
  return `${dayName(axis, Math.floor(at / DAY_MINUTES))} ${clockText(at)}`.trim();
}

/** Such as `Mon 22:00-06:00`. The end has a day of its own if it is a day or more later. */
export function spanText(axis: Axis, [low, high]: readonly [number, number]): string {
  if (low === high) return pointText(axis, low);
  const length = high - low + (high < low && axis.kind === 'week' ? 7 * DAY_MINUTES : 0);
  const isNear = axis.kind !== 'number' && length < DAY_MINUTES;
  return `${pointText(axis, low)}-${isNear ? clockText(high) : pointText(axis, high)}`;
}
