import { dateMs } from '../appointments/moments.js';
import { seriesOf } from '../appointments/series.js';
import { TuneplanError, type Path } from '../error.js';
import type { FieldReader } from '../internal/field-reader.js';
import type { AppointmentEntry } from './types.js';

/** What reading a request needs to know of the scenario's time. */
export interface Clock {
  readonly slotMs: number;
  /** Undefined if the scenario has no start, and NaN if that was bad and is already reported. */
  readonly startMs?: number;
}

function complaining<T>(reader: FieldReader, path: Path, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TuneplanError)) throw error;
    for (const problem of error.problems)
      reader.complain([...path, ...(problem.path ?? [])], problem.message);
    return undefined;
  }
}

export function readClock(slotMs: number, start: string | undefined, reader: FieldReader): Clock {
  if (start === undefined) return { slotMs };
  return { slotMs, startMs: complaining(reader, ['start'], () => dateMs(start)) ?? NaN };
}

/** Entries stay as they were written, so that they follow another start. */
export function readAppointments(
  entries: readonly AppointmentEntry[],
  path: Path,
  { slotMs, startMs }: Clock,
  reader: FieldReader,
): AppointmentEntry[] {
  return entries.map((entry, at) => {
    if (!Number.isNaN(startMs))
      complaining(reader, [...path, at], () => seriesOf(entry, slotMs, startMs));
    return Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined));
  });
}
