import { valueAt } from '@tuneplan/documents';
import type { Path } from '../error.js';
import type { Band, Unit } from '../frequency.js';
import { validate } from '../internal/documents.js';
import { FieldReader } from '../internal/field-reader.js';
import { enforceLimit, LIMITS } from '../limits.js';
import { periodOf } from '../timing.js';
import type { RequestsInput, SurveyInput, TrackInput, UserRequestInput } from './input.js';
import { readAppointments, readClock, type Clock } from './resolve-appointments.js';
import { requestsSchema } from './schema.js';
import {
  REQUEST_KINDS,
  type Emitter,
  type Requests,
  type Survey,
  type Scenario,
  type Timing,
  type Track,
  type UserRequest,
} from './types.js';

/** Checks requests that come without a scenario, and turns their frequencies into hertz. */
export function resolveRequests(
  input: RequestsInput,
  unit: Unit,
  scenario: Pick<Scenario, 'system' | 'start'>,
): Requests {
  enforceRequestLimits(input);
  const reader = new FieldReader(input, unit);
  const requests = readRequests(validate(requestsSchema, input), scenario, reader);
  reader.finish();
  return requests;
}

/** Works on unchecked input too, so that too long a list is refused before it is walked. */
export function enforceRequestLimits(requests: unknown): void {
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const list = (kind: string): unknown[] => listOf(valueAt(requests, [kind]));
  let total = 0;
  for (const kind of REQUEST_KINDS) {
    enforceLimit((total += list(kind).length), LIMITS.requests, 'requests', [kind]);
  }
  enforceLimit(list('users').length, LIMITS.users, 'user requests', ['users']);
  enforceLimit(list('noise').length, LIMITS.noise, 'noise bands', ['noise']);
  let [emitters, entries] = [0, 0];
  for (const track of list('tracks') as (TrackInput | null)[]) {
    emitters += listOf(track?.emitters).length;
    if (track?.at) entries += listOf(track.at).length;
  }
  enforceLimit(entries, LIMITS.appointments, 'entries of at', ['tracks']);
  enforceLimit(emitters, LIMITS.emitters, 'emitters', ['tracks']);
}

export function readRequests(
  input: RequestsInput,
  { system: { nodes, slotMs }, start }: Pick<Scenario, 'system' | 'start'>,
  reader: FieldReader,
): Requests {
  const clock = readClock(slotMs, start, reader);
  reader.uniqueIds(REQUEST_KINDS.map((kind) => [[kind], input[kind] ?? []]));
  return {
    tracks: (input.tracks ?? []).map((track, at) => readTrack(track, at, clock, reader)),
    surveys: (input.surveys ?? []).map((survey, at) => readSurvey(survey, at, slotMs, reader)),
    users: (input.users ?? []).map((user, at) => readUser(user, nodes, ['users', at], reader)),
    noise: (input.noise ?? []).map(({ id, band }, at) => ({
      id,
      band: reader.band(band, ['noise', at, 'band']),
    })),
  };
}

function readTiming(
  request: Timing,
  path: Path,
  slotMs: number,
  reader: FieldReader,
): Timing | undefined {
  if (request.dwell === undefined && request.every === undefined) return undefined;
  const read = (key: keyof Timing, slots: Band): string | undefined =>
    request[key] === undefined
      ? undefined
      : reader.duration(request[key], [...path, key], slotMs, slots);
  const dwell = read('dwell', [0, LIMITS.leadSlots]);
  const every = read('every', [1, LIMITS.periodSlots]);
  return { ...(dwell && { dwell }), ...(every && { every }) };
}

/** The rate of a request that has only a deadline. NaN if that was bad and is already reported. */
function rateFromDeadline(timing: Timing | undefined, slotMs: number): number {
  return timing?.every === undefined ? NaN : 1 / periodOf(timing.every, slotMs);
}

function readSurvey(survey: SurveyInput, at: number, slotMs: number, reader: FieldReader): Survey {
  const { id, band, rate, every, priority = 1 } = survey;
  const timing = readTiming(survey, ['surveys', at], slotMs, reader);
  if (rate === undefined && every === undefined) {
    reader.complain(
      ['surveys', at, 'rate'],
      'expected a rate from 0 to 1 (realizations per slot), but it is missing, and so is every',
    );
  }
  return {
    id,
    band: reader.band(band, ['surveys', at, 'band']),
    rate: rate ?? rateFromDeadline(timing, slotMs),
    priority,
    ...timing,
  };
}

function readTrack(track: TrackInput, at: number, clock: Clock, reader: FieldReader): Track {
  const { slotMs } = clock;
  const { id, maxRate, gain, priority = 1 } = track;
  const timing = readTiming(track, ['tracks', at], slotMs, reader);
  const onlyDeadline = track.every !== undefined && maxRate === undefined;
  const appointments = track.at && {
    at: readAppointments(track.at, ['tracks', at, 'at'], clock, reader),
  };
  const otherwise = appointments && maxRate === undefined ? 0 : undefined;
  const rate = track.rate ?? (onlyDeadline ? rateFromDeadline(timing, slotMs) : otherwise);
  if ((rate === undefined) === (maxRate === undefined)) {
    const got = rate === undefined ? 'neither, and no every' : 'both';
    reader.complain(['tracks', at], `expected either rate or maxRate, got ${got}`);
  } else if (gain && maxRate === undefined) {
    reader.complain(['tracks', at, 'gain'], 'expected only beside maxRate, not beside rate');
  }
  const emitters = track.emitters.map((emitter, index): Emitter => {
    const band = reader.band(emitter.band, ['tracks', at, 'emitters', index, 'band']);
    if (emitter.maxBandwidth === undefined) return { band };
    const path = ['tracks', at, 'emitters', index, 'maxBandwidth'];
    return { band, maxBandwidth: reader.frequency(emitter.maxBandwidth, path) };
  });
  if (rate !== undefined) return { id, emitters, priority, rate, ...timing, ...appointments };
  return { id, emitters, priority, maxRate, ...(gain && { gain }), ...timing, ...appointments };
}

function readUser(
  user: UserRequestInput,
  nodes: number,
  path: Path,
  reader: FieldReader,
): UserRequest {
  const [first, last] = user.slots;
  if (first > last) {
    const got = `[${first}, ${last}]`;
    reader.complain([...path, 'slots'], `expected [first, last] with first <= last, got ${got}`);
  }
  user.nodes.forEach((node, at) => {
    if (node < nodes) return;
    reader.complain([...path, 'nodes', at], `expected a node from 0 to ${nodes - 1}, got ${node}`);
  });
  enforceLimit(user.bands.length, LIMITS.bandsPerShape, 'bands', [...path, 'bands']);
  return {
    id: user.id,
    bands: reader.bands(user.bands, [...path, 'bands']),
    nodes: [...new Set(user.nodes)],
    slots: [first, last],
  };
}
