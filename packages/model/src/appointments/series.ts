// An entry of a track's `at`, as the times that it stands for.
import { quote } from '@tuneplan/documents';
import { Cron } from 'croner';
import { durationMs, formatDuration } from '../duration.js';
import { TuneplanError } from '../error.js';
import type { AppointmentEntry } from '../scenario/types.js';
import { momentMs, NEEDS_START } from './moments.js';

/** Times are milliseconds after the start of slot 0. */
export interface TimeSeries {
  readonly lengthMs: number;
  /** The first start that is later than this, or Infinity. */
  after(ms: number): number;
}

/** About a century, which keeps slots and dates exact. */
const FARTHEST_MS = 3.2e12;

function refuse(key: keyof AppointmentEntry | undefined, message: string): never {
  throw new TuneplanError('invalid-input', [{ path: key ? [key] : [], message }]);
}

function reading<T>(key: keyof AppointmentEntry, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TuneplanError)) throw error;
    return refuse(key, error.message);
  }
}

/** @throws TuneplanError whose problem has the path of the key that is wrong, if one is. */
export function seriesOf(entry: AppointmentEntry, slotMs: number, startMs?: number): TimeSeries {
  const { from, to, repeat, cron, zone } = entry;
  const time = (key: 'from' | 'to' | 'for' | 'repeat'): number => {
    const text = entry[key] as string;
    const ms = reading(key, () =>
      key === 'from' || key === 'to' ? momentMs(text, startMs) : durationMs(text),
    );
    return Math.abs(ms) <= FARTHEST_MS
      ? ms
      : refuse(key, `expected a time within 100 years, got ${quote(text)}`);
  };
  if ((from === undefined) === (cron === undefined))
    refuse(
      undefined,
      `expected either from or cron, got ${from === undefined ? 'neither' : 'both'}`,
    );
  if (cron !== undefined && (to ?? repeat) !== undefined)
    refuse(
      to === undefined ? 'repeat' : 'to',
      'expected only beside from; a cron pattern takes for',
    );
  if (cron === undefined && zone !== undefined)
    refuse('zone', 'expected only beside cron; a date has its offset in it');
  if ((to === undefined) === (entry.for === undefined))
    refuse(undefined, `expected either for or to, got ${to === undefined ? 'neither' : 'both'}`);

  const first = cron === undefined ? time('from') : 0;
  const lengthMs = to === undefined ? time('for') : time('to') - first;
  if (!(lengthMs > 0)) {
    if (to === undefined)
      refuse('for', `expected more than nothing, got ${quote(entry.for ?? '')}`);
    refuse('to', `expected an end after the start, ${quote(from ?? '')}, got ${quote(to)}`);
  }
  if (cron !== undefined) return { lengthMs, after: cronStarts(cron, zone, startMs) };
  if (repeat === undefined) return { lengthMs, after: (ms) => (first > ms ? first : Infinity) };
  const step = time('repeat');
  if (step < Math.max(lengthMs, slotMs)) {
    const least = lengthMs > slotMs ? `its length, ${formatDuration(lengthMs)}` : 'one slot';
    refuse('repeat', `expected at least ${least}, got ${quote(repeat)}`);
  }
  return {
    lengthMs,
    after(ms) {
      const count = Math.max(0, Math.floor((ms - first) / step));
      return [count, count + 1, count + 2]
        .map((each) => first + each * step)
        .find((start) => start > ms) as number;
    },
  };
}

function cronStarts(
  pattern: string,
  zone: string | undefined,
  startMs?: number,
): TimeSeries['after'] {
  try {
    if (zone !== undefined) new Intl.DateTimeFormat('en', { timeZone: zone });
  } catch {
    refuse('zone', `expected an IANA time zone, such as "Europe/Prague", got ${quote(zone ?? '')}`);
  }
  const expected = `expected a cron pattern, such as "0 6 * * *" for 06:00 each day, got ${quote(pattern)}`;
  // The library would take a text with a colon for a date in the local zone.
  if (pattern.includes(':')) refuse('cron', expected);
  let cron: Cron;
  try {
    cron = new Cron(pattern, zone === undefined ? { utcOffset: 0 } : { timezone: zone });
  } catch (error) {
    refuse('cron', `${expected}: ${(error as Error).message.replace('CronPattern: ', '')}`);
  }
  const origin = startMs ?? refuse('cron', NEEDS_START.replace('a date', 'a cron pattern'));
  if (cron.nextRun(new Date(0)) === null)
    refuse('cron', `expected a pattern that fires, but ${quote(pattern)} never does`);
  return (ms) => (cron.nextRun(new Date(Math.floor(origin + ms)))?.getTime() ?? Infinity) - origin;
}
