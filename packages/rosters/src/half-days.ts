// Times without `am` or `pm` are on the 24-hour clock, unless their table suggests the other.
import { quote } from '@tuneplan/documents';
import { DAY_SECONDS } from './calendar.js';
import { isPadded, lacksHalf, secondsOf, type End, type Span } from './cells/spans.js';
import { endsOf, spansOf, type Entry } from './entries.js';
import type { Source } from './source.js';

const HOUR = 3600;

/** What some ends show of the clock that they are on. */
interface Signs {
  /** An hour of 0, or above 12. */
  readonly fullClock: boolean;
  readonly padding: boolean;
  readonly halves: boolean;
  /** An hour from 7 on, after which a 1 or a 5 is likely to be in the afternoon. */
  readonly daytime: boolean;
}

function signsOf(entries: readonly Entry[]): Signs {
  const ends = entries.flatMap(endsOf).filter((end) => secondsOf(end) !== undefined);
  return {
    fullClock: ends.some((end) => !lacksHalf(end) && !namesHalf(end)),
    padding: ends.some(isPadded),
    halves: ends.some(({ clock }) => clock === 'am/pm'),
    daytime: ends.some((end) => (secondsOf(end) ?? 0) >= 7 * HOUR),
  };
}

function namesHalf(end?: End): boolean {
  return end?.clock === 'am/pm' || end?.clock === 'word';
}

export function refuseHalfDays(entries: readonly Entry[], sources: readonly Source[]): void {
  for (const source of sources) {
    const own = entries.filter((entry) => entry.source === source);
    const signs = signsOf(own);
    for (const entry of own) {
      for (const span of spansOf(entry)) {
        refuseTwelve(span, entry);
        const end = [span.start, span.end].find(
          (one) =>
            one &&
            lacksHalf(one) &&
            (doubtInName(one, span, entry, signs) ||
              (doubtInSpan(one, span, entry, signs) ?? doubtInTable(one, span, signs))),
        );
        if (end === undefined) continue;
        const minutes = Math.floor((secondsOf(end) ?? 0) / 60);
        const time = `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
        entry.refuse(
          `in ${quote(end.text)}, ${time} may be before or after noon; write ${time} am or ${time} pm, or add --clock 24`,
          end.heading,
        );
      }
    }
  }
}

/** People mix up 12 am and 12 pm. That shows where the other would make a span half a day shorter. */
function refuseTwelve({ start, end }: Span, entry: Entry): void {
  if (end?.clock !== 'am/pm' || (end.date ?? end.weekday) !== undefined) return;
  const [low, high] = [secondsOf(start) ?? NaN, end.seconds ?? NaN];
  const isLong = (high - low + DAY_SECONDS) % DAY_SECONDS > DAY_SECONDS / 2;
  if (!isLong || high % (DAY_SECONDS / 2) !== 0) return;
  entry.refuse(
    `in ${quote(end.text)}, 12 may be meant as noon or as midnight; write that word`,
    end.heading,
  );
}

function isNoon(end: End): boolean {
  return Math.floor((secondsOf(end) ?? 0) / HOUR) === 12;
}

/** As for an `Evening` from 7:00 to 11:00. */
function doubtInName(end: End, span: Span, { name = '' }: Entry, signs: Signs): boolean {
  if (end !== span.start || signs.fullClock || isPadded(end) || isNoon(end)) return false;
  return /\b(afternoon|evening|night|dinner|pm)\b/i.test(name);
}

/** As in 1 to 5 pm, or 9:00 to 5:00. Undefined if the other end says nothing either way. */
function doubtInSpan(end: End, span: Span, { side }: Entry, signs: Signs): boolean | undefined {
  if (span.end === undefined) return undefined;
  const other = end === span.start ? span.end : span.start;
  const length = (secondsOf(span.end) ?? NaN) - (secondsOf(span.start) ?? NaN);
  const endsOnOwnDay = (span.end.date ?? span.end.weekday) !== undefined;
  if (namesHalf(other) && !endsOnOwnDay) {
    const isLong = (length + DAY_SECONDS) % DAY_SECONDS > DAY_SECONDS / 2;
    return isLong || (other.clock === 'am/pm' && !isPadded(end) && !isNoon(end));
  }
  if (end === span.start || !lacksHalf(other) || endsOnOwnDay) return undefined;
  if (length < 0) return !(isPadded(end) && signs.fullClock);
  return length === 0 && side === 'covers' ? !isPadded(end) : undefined;
}

/** As for 1:00 to 5:00 below 8:00 to 12:00, or beside 9 am. */
function doubtInTable(end: End, span: Span, signs: Signs): boolean {
  if (signs.fullClock || isPadded(end) || isNoon(end)) return false;
  if (signs.halves) return end === span.start || end.date === undefined;
  const isEarlyStart = end === span.start && (secondsOf(end) ?? 0) < 6 * HOUR && !signs.padding;
  return isEarlyStart && (signs.daytime || end.digits === undefined);
}
