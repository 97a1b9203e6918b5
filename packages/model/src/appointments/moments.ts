// A moment is a duration after the start of slot 0, or a date and time with its offset.
import { quote } from '@tuneplan/documents';
import { durationMs } from '../duration.js';
import { TuneplanError } from '../error.js';

const LOOKS_LIKE_DATE = /^\s*\d{4}-\d\d?-\d|^\s*\d\d?:\d\d/;
const DATE =
  /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|[+-]\d\d(?::?\d\d)?)?$/i;

function refuse(message: string): never {
  throw new TuneplanError('invalid-input', message);
}

/** Milliseconds since 1970. `Date.parse` would guess a missing offset, and take 30 February. */
export function dateMs(text: string): number {
  const [, year, month, day, hour, minute, second = '00', fraction = '0', offset] =
    DATE.exec(text.trim()) ??
    refuse(
      `expected a date and time with its offset, such as "2027-03-01T14:02+01:00", got ${quote(text)}`,
    );
  if (offset === undefined)
    refuse(`expected an offset after the time, such as Z for UTC or +01:00, got ${quote(text)}`);
  const plain = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const inUtc = Date.parse(`${plain}Z`);
  const [hours, minutes] = [offset.slice(1, 3), offset.slice(3).replace(':', '')].map(Number);
  if (
    Number.isNaN(inUtc) ||
    !new Date(inUtc).toISOString().startsWith(plain) ||
    hours > 23 ||
    minutes > 59
  )
    refuse(`expected a date and time that exist, got ${quote(text)}`);
  const sign = offset.startsWith('-') ? -1 : 1;
  return (
    inUtc + Math.round(1000 * Number(`0.${fraction}`)) - sign * (60 * hours + minutes) * 60_000
  );
}

/** Milliseconds after the start of slot 0, which is at `startMs` if that is known. */
export function momentMs(text: string, startMs: number | undefined): number {
  if (!LOOKS_LIKE_DATE.test(text)) return durationMs(text);
  const date = dateMs(text);
  return date - (startMs ?? refuse(NEEDS_START));
}

export const NEEDS_START =
  'a date needs the moment of slot 0; give the scenario a start, such as "2027-03-01T00:00Z", or use --start';
