// Clock times, weekdays and dates as people write them.
import { weekdayOf, WEEKDAYS, DAY_SECONDS } from '../calendar.js';

const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );

export type DateOrder = 'dmy' | 'mdy';

/** Whichever of these a cell gives. */
export interface Moment {
  /** Days since 1970. */
  date?: number;
  /** From 0, which is Monday. */
  weekday?: number;
  /** Since midnight. */
  seconds?: number;
  /** Seconds ahead of UTC. */
  offset?: number;
  /** What shows the clock that it is on: `pm`, `noon`, a zero as in 06:30, or the form 6h30. */
  clock?: 'am/pm' | 'word' | 'padded' | '24';
}

const CLOCK =
  /(?:^|[ t,])(?:(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?h| uhr)?|h| uhr|(?:\.(\d\d))?(?= ?[ap])) ?(?:([ap])(?:\.? ?m\.?)?)?|(?:12 )?(noon|midday|midnight)) ?(z|utc|gmt|[+-]\d\d:?\d\d)?$/;
const LONGEST_MOMENT = 100;
const NUMERIC_DATE = /^(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;

function plain(cell: string): string {
  return cell.normalize('NFKC').toLowerCase();
}

/** The index of the name that starts with a word of three letters or more. */
function indexByPrefix(names: readonly string[], word: string): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word));
}

/** The order that some of these cells' dates prove, by a day above 12. */
export function dateOrderOf(cells: Iterable<string>): DateOrder | undefined {
  for (const cell of cells) {
    const [, first, , second] = /(?<![\d.:/-])(\d\d?)([./-]) ?(\d\d?)\2 ?\d\d/.exec(cell) ?? [];
    if (Number(first) > 12) return 'dmy';
    if (Number(second) > 12) return 'mdy';
  }
  return undefined;
}

/** Undefined if it is none, and `ambiguous` for a date such as 01/02/2026 when there is no `order`. */
export function readMoment(cell: string, order?: DateOrder): Moment | 'ambiguous' | undefined {
  if (cell.length > LONGEST_MOMENT) return undefined;
  const text = plain(cell);
  const clock = CLOCK.exec(text);
  const time = clock === null ? {} : readClock(clock);
  const dayText = text.slice(0, clock?.index).replace(/[, ]+$/, '');
  if (time === undefined || dayText === '') return clock === null ? undefined : time;
  const [, word = '', rest] = /^([a-z]+)\.?,? ?(.*)$/.exec(dayText) ?? [];
  const weekday = indexByPrefix(WEEKDAYS, word);
  if (weekday >= 0 && rest === '') return { ...time, weekday };
  const date = readDate(weekday >= 0 ? rest : dayText, order);
  if (typeof date !== 'number') return date;
  return weekday >= 0 && weekday !== weekdayOf(date) ? undefined : { ...time, date };
}

function readClock(match: RegExpExecArray): Moment | undefined {
  const [, hourText, minuteText, secondText = '0', afterPoint = '0', half, word, zone] = match;
  const [minutes, seconds] = [Number(minuteText ?? afterPoint), Number(secondText)];
  let hours = word === undefined ? Number(hourText) : word === 'midnight' ? 0 : 12;
  if (minutes > 59 || seconds >= 60 || hours > (half === undefined ? 48 : 12)) return undefined;
  if (half !== undefined) hours = (hours % 12) + (half === 'p' ? 12 : 0);
  const [, sign, zoneHours = '0', zoneMinutes = '0'] = /([+-])(\d\d):?(\d\d)/.exec(zone) ?? [];
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return {
    seconds: 3600 * hours + 60 * minutes + seconds,
    clock: clockShown(match),
    ...(zone !== undefined && { offset }),
  };
}

function clockShown([text, hour, , , , half, word, zone]: RegExpExecArray): Moment['clock'] {
  if (half !== undefined) return 'am/pm';
  if (word !== undefined) return 'word';
  if (zone !== undefined || /h|^t/.test(text)) return '24';
  return /^0\d/.test(hour) ? 'padded' : undefined;
}

function readDate(text: string, given?: DateOrder): number | 'ambiguous' | undefined {
  const iso = /^(\d{4})([./-])(\d\d?)\2(\d\d?)$/.exec(text);
  if (iso !== null) return daysOf(iso[1], Number(iso[3]), iso[4]);
  const [, first, mark, second, year] = NUMERIC_DATE.exec(text) ?? [];
  if (year !== undefined) {
    // Nobody who puts the month first writes points between.
    const order = given ?? (mark === '.' || Number(first) === Number(second) ? 'dmy' : undefined);
    if (order === undefined) return 'ambiguous';
    return order === 'dmy'
      ? daysOf(year, Number(second), first)
      : daysOf(year, Number(first), second);
  }
  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b/, '').split(/[ ,./-]+/);
  const month = words.findIndex((word) => indexByPrefix(MONTHS, word) >= 0);
  if (words.length !== 3 || month < 0 || month > 1 || !/^(\d\d){1,2}$/.test(words[2]))
    return undefined;
  return daysOf(words[2], indexByPrefix(MONTHS, words[month]) + 1, words[1 - month]);
}

function daysOf(year: string, month: number, day: string): number | undefined {
  const date = new Date(
    Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), month - 1, Number(day)),
  );
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === Number(day);
  return exists ? date.getTime() / (1000 * DAY_SECONDS) : undefined;
}

/** The seconds in `7:30`, `7h 30m`, `7.5 h` or `45 min`. */
export function readDuration(cell: string): number | undefined {
  const [, amount, unit] =
    /^(\d+(?:[.,]\d+)?) ?(h|hrs?|hours?|m|mins?|minutes?)$/.exec(plain(cell)) ?? [];
  if (unit !== undefined)
    return Math.round(Number(amount.replace(',', '.')) * (unit[0] === 'h' ? 3600 : 60));
  const [, hours, minutes, seconds = 0] =
    /^(\d+)(?::| ?h(?:rs?|ours?)? ?)([0-5]?\d)(?::([0-5]\d))? ?(?:h|m|mins?|minutes)?$/.exec(
      plain(cell),
    ) ?? [];
  if (hours === undefined) return undefined;
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}
