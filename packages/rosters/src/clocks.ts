// What ends mean that only the other rows can tell: 0600, 23:59, and hours as numbers.
import { quote } from '@tuneplan/documents';
import { DAY_SECONDS } from './calendar.js';
import { isPadded, secondsOf, type End } from './cells/spans.js';
import { endsOf, spansOf, type Entry } from './entries.js';
import { refuseHalfDays } from './half-days.js';
import type { RosterOptions } from './options.js';
import type { Source } from './source.js';

const HOUR = 3600;
/** These could be minutes as well as hundredths. */
const POINTED_MINUTES = /^\d\d?\.(15|30?|45)$/;
/** What a spreadsheet leaves of 0630. */
const CLOCK_DIGITS = /^([1-9]|1\d|2[0-3])(00|15|30|45)$/;

function isTime({ date, weekday, seconds }: End): boolean {
  return (date ?? weekday ?? seconds) !== undefined;
}

/** Whether the headings speak of shifts or of people, so that plain numbers are times of some kind. */
export function isOfPeople(sources: readonly Source[]): boolean {
  return sources.some(({ columns }) =>
    columns.some(
      ({ meaning, heading }) =>
        meaning && (meaning.isOfPeople || meaning.per === 'hour' || /^shift/i.test(heading)),
    ),
  );
}

/** Whether the headings say that plain numbers are hours. */
export function countsInHours(sources: readonly Source[]): boolean {
  const headings = sources.flatMap((source) =>
    (['start', 'duration'] as const).map((field) => source.column(field)?.heading ?? ''),
  );
  const hours = isOfPeople(sources) ? /hour|\bh(rs?)?\b|^time$/i : /hour|\bh(rs?)?\b/i;
  return headings.some((heading) => hours.test(heading));
}

/** Rewrites the ends of `entries` where their meaning is plain, and refuses them where it is not. */
export function settleClocks(
  entries: readonly Entry[],
  sources: readonly Source[],
  options: RosterOptions,
  notes: string[],
): void {
  const ends = entries.flatMap(endsOf);
  const tables = sources.map((source) =>
    entries.filter((entry) => entry.source === source).flatMap(endsOf),
  );
  readColonless(tables, isOfPeople(sources));
  const inHours = countsInHours(sources) && ends.every(({ digits }) => !(Number(digits) > 48));
  const hasTimes = ends.some(isTime);
  if (options.clock === undefined && (hasTimes || inHours)) refuseHalfDays(entries, sources);
  const isOfTime = hasTimes || countsInHours(sources) || isOfPeople(sources);
  if (isOfTime) refuseDoubtfulNumbers(entries, sources, hasTimes);
  if (hasTimes) readLastMinutes(entries, notes);
  else if (inHours && options.period === undefined && passesMidnight(entries)) {
    for (const end of ends)
      Object.assign(end, { seconds: Math.round(secondsOf(end) ?? 0), digits: undefined });
    notes.push('The numbers were read as hours of the day.');
  }
}

/** A table whose numbers are all like 0630 and 1400, or like 6.30 and 14.00, has times. */
function readColonless(tables: readonly End[][], isOfShifts: boolean): void {
  const inForm = (form: RegExp): End[] =>
    tables.flatMap((ends) => {
      const numbers = ends.filter(({ digits }) => digits !== undefined);
      return numbers.every(({ digits = '' }) => form.test(digits)) ? numbers : [];
    });
  const [military, pointed] = [/^([01]\d|2[0-4])[0-5]\d$/, /^([01]?\d|2[0-4])\.(00|15|30|45)$/].map(
    inForm,
  );
  const isTimed = isOfShifts || tables.flat().some(isTime);
  const rewrite = (end: End, clock: End['clock']): void => {
    const figures = Number(end.digits?.replace('.', ''));
    const seconds = HOUR * Math.floor(figures / 100) + 60 * (figures % 100);
    Object.assign(end, { seconds, digits: undefined, clock });
  };
  const isRound = military.every(({ digits = '' }) => CLOCK_DIGITS.test(digits));
  if (military.some(isPadded) || (isOfShifts && isRound))
    for (const end of military) rewrite(end, '24');
  if (isTimed) for (const end of pointed) rewrite(end, isPadded(end) ? 'padded' : undefined);
}

/** An end at 13:59 includes that minute, unless something starts then. */
function readLastMinutes(entries: readonly Entry[], notes: string[]): void {
  const spans = entries.flatMap(spansOf);
  const isLastMinute = (end?: End): end is End & { seconds: number } =>
    [HOUR - 60, HOUR - 1].includes((end?.seconds ?? 0) % HOUR);
  const ends = spans.map(({ end }) => end).filter(isLastMinute);
  if (ends.length === 0 || spans.some(({ start }) => isLastMinute(start))) return;
  for (const end of ends) end.seconds = HOUR * Math.ceil(end.seconds / HOUR);
  notes.push(
    `Ends in the last minute of an hour, as in ${quote(ends[0].text)}, were read as the full hour.`,
  );
}

/** Whether the rows fit in one day, but for some that run on into the next. */
function passesMidnight(entries: readonly Entry[]): boolean {
  let [passes, previous] = [false, -Infinity];
  for (const entry of entries) {
    for (const { start, end, duration } of spansOf(entry)) {
      const low = secondsOf(start) ?? 0;
      const high = end ? (secondsOf(end) ?? 0) : low + (duration?.seconds ?? 0);
      if (low < 0 || high < 0 || low > DAY_SECONDS) return false;
      if (entry.side === 'targets' && high > DAY_SECONDS) return false;
      const isStep = end === undefined && duration === undefined;
      passes ||= high > DAY_SECONDS || high < low || (isStep && low < previous);
      if (isStep) previous = low;
    }
  }
  return passes;
}

/** Plain numbers that stand for times of some kind, and could do so in two ways. */
function refuseDoubtfulNumbers(
  entries: readonly Entry[],
  sources: readonly Source[],
  hasTimes: boolean,
): void {
  const clockLike = sources.filter((source) =>
    entries.every(
      (entry) =>
        entry.source !== source ||
        endsOf(entry).every(({ digits = '' }) => CLOCK_DIGITS.test(digits)),
    ),
  );
  for (const entry of entries) {
    const column = entry.source.column('duration');
    const unit = column?.meaning?.unit;
    for (const { start, end, duration } of spansOf(entry)) {
      const { digits, heading } = start;
      if (hasTimes && digits !== undefined && !end && /^(period|slot|interval)$/i.test(heading)) {
        entry.refuse(
          `${digits} may be an hour or only number the row; write its time, such as 06:00`,
          heading,
        );
      }
      const length = duration?.digits;
      if (hasTimes && Number(length) > 24 && unit === undefined) {
        entry.refuse(
          `${length} may be hours or minutes; write "${length} min" or "${length} h"`,
          column?.heading,
        );
      }
      if (!hasTimes && duration && (unit ?? HOUR) !== HOUR && countsInHours(sources)) {
        entry.refuse(
          `${digits} may be in hours or in the unit of ${quote(column?.heading ?? '')}; write it as a time, such as 06:00`,
          heading,
        );
      }
      // Where only the order of the ends counts, it does not matter whether an hour has 100 parts.
      const isMeasured =
        end === undefined || entry.costPer === 'hour' || clockLike.length < sources.length;
      if (!hasTimes && isMeasured && clockLike.includes(entry.source)) {
        entry.refuse(
          `${digits} may be a time of day; write it with a colon, such as 06:30`,
          heading,
        );
      }
      for (const cell of [start, end, { digits: length, heading: column?.heading }]) {
        if (!POINTED_MINUTES.test(cell?.digits ?? '')) continue;
        entry.refuse(
          `${cell?.digits} may be in hours and minutes or in decimal hours; write it with a colon, such as 7:30`,
          cell?.heading,
        );
      }
    }
  }
}
