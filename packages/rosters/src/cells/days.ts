// A day, or several days of the week, as a cell or a heading names them.
import { WEEKDAYS } from '../calendar.js';
import { readMoment, type DateOrder, type Moment } from './times.js';

export const EVERY_WEEKDAY = [0, 1, 2, 3, 4, 5, 6];

function weekdayNamed(word: string): number {
  const stem = word.replace(/\.$/, '').replace(/(?<=day|wed)s$/, '');
  return stem.length < 2 ? -1 : WEEKDAYS.findIndex((name) => name.toLowerCase().startsWith(stem));
}

/** Such as `Mon-Fri`, `Sat, Sun` or `weekends`. */
function readWeekdays(cell: string): number[] | undefined {
  const text = cell.normalize('NFKC').toLowerCase();
  if (/^(daily|every ?day|all( days)?)$/.test(text)) return EVERY_WEEKDAY;
  const days = new Set<number>();
  for (const part of text.replace(/ ?[-–—] ?| (to|through|thru) /g, '-').split(/ and |[ ,;/&+]+/)) {
    const range = part.replace(/^weekdays?$/, 'mon-fri').replace(/^weekends?$/, 'sat-sun');
    const [first, last = first, ...more] = range.split('-').map(weekdayNamed);
    if (first < 0 || last < 0 || more.length > 0) return undefined;
    for (let step = 0; step <= (last - first + 7) % 7; step++) days.add((first + step) % 7);
  }
  return [...days].sort();
}

/** Weeks in short, such as `M-F`, `Mo-Fr`, `MWF`, `--WTFSS` and `1111100`. */
const SHORT_WEEKS = [
  /\b(M|Mo|Tu|We|Th|Fr|Sa|Su)[-–/](F|Mo|Tu|We|Th|Fr|Sa|Su)\b|\b(MWF|TTh|MTWT?h?F?)\b/,
  /^(?=.{7}$)(?=.*[A-Z])([M_.-][T_.-][W_.-][TR_.-][F_.-][S_.-][SU_.-]|[S_.-][M_.-][T_.-][W_.-][TR_.-][F_.-][S_.-])$/,
  /^(?=[01]{7}$)0*10*1/,
];

/** Whether a text such as `Sat early` or `weekends only` speaks of days of the week. */
export function mentionsDays(text: string): boolean {
  if (SHORT_WEEKS.some((form) => form.test(text))) return true;
  const words = text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
  return words.some((word) => /^week(day|end)s?$/.test(word) || weekdayNamed(word) >= 0);
}

/** Undefined if it names no day. A time of day is left off. */
export function readDays(cell: string, order?: DateOrder): Moment[] | 'ambiguous' | undefined {
  const weekdays = readWeekdays(cell);
  if (weekdays !== undefined) return weekdays.map((weekday) => ({ weekday }));
  const moment = readMoment(cell, order);
  if (typeof moment !== 'object') return moment;
  if (moment.date !== undefined) return [{ date: moment.date }];
  return moment.weekday === undefined ? undefined : [{ weekday: moment.weekday }];
}
