import { FieldReader } from '../documents/field-reader.js';
import { validate, valueAt } from '../documents/validate.js';
import type { Path } from '../error.js';
import type { Unit } from '../frequency.js';
import { enforceLimit, LIMITS } from '../limits.js';
import type { RequestsInput, TrackInput, UserRequestInput } from './input.js';
import { requestsSchema } from './schema.js';
import {
  REQUEST_KINDS,
  type Emitter,
  type Requests,
  type Track,
  type UserRequest,
} from './types.js';

/** Checks requests that come without a scenario, and turns their frequencies into hertz. */
export function resolveRequests(input: RequestsInput, unit: Unit, nodes: number): Requests {
  enforceRequestLimits(input);
  const reader = new FieldReader(input, unit);
  const requests = readRequests(validate(requestsSchema, input), nodes, reader);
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
  let emitters = 0;
  for (const track of list('tracks'))
    emitters += listOf((track as TrackInput | null)?.emitters).length;
  enforceLimit(emitters, LIMITS.emitters, 'emitters', ['tracks']);
}

export function readRequests(input: RequestsInput, nodes: number, reader: FieldReader): Requests {
  reader.uniqueIds(REQUEST_KINDS.map((kind) => [[kind], input[kind] ?? []]));
  return {
    tracks: (input.tracks ?? []).map((track, at) => readTrack(track, at, reader)),
    surveys: (input.surveys ?? []).map(({ id, band, rate, priority = 1 }, at) => ({
      id,
      band: reader.band(band, ['surveys', at, 'band']),
      rate,
      priority,
    })),
    users: (input.users ?? []).map((user, at) => readUser(user, nodes, ['users', at], reader)),
    noise: (input.noise ?? []).map(({ id, band }, at) => ({
      id,
      band: reader.band(band, ['noise', at, 'band']),
    })),
  };
}

function readTrack(track: TrackInput, at: number, reader: FieldReader): Track {
  const { id, rate, maxRate, gain, priority = 1 } = track;
  if ((rate === undefined) === (maxRate === undefined)) {
    const got = rate === undefined ? 'neither' : 'both';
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
  if (rate !== undefined) return { id, emitters, priority, rate };
  return { id, emitters, priority, maxRate, ...(gain && { gain }) };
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
