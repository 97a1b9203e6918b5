// The stored form of a learner: what was reported, and each source's cycle. Clocks and chances are
// worked out from it again. Its keys are in users' files, so they keep their names.
import type { ChannelRecord } from './channel.js';
import {
  countAt,
  fieldsAt,
  listAt,
  nameAt,
  numberAt,
  refuse,
  settingsFrom,
  type Settings,
} from './checks.js';
import { MOST_EDGES } from './listening.js';
import type { Finding } from './search.js';
import { MOST_SIGHTINGS, type SourceRecord } from './source.js';
import type { LearnerState } from './types.js';

const FORMAT = 'tuneplan-rhythms';

interface Contents {
  readonly options: Settings;
  readonly channels: readonly ChannelRecord[];
}

export function toState(contents: Contents): LearnerState {
  return JSON.parse(JSON.stringify({ format: FORMAT, version: 1, ...contents }));
}

function ascendingAt(place: string, value: unknown, most: number): number[] {
  const numbers = Array.from(listAt(place, value, most), (each, at) =>
    numberAt(`${place}[${at}]`, each, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  );
  const at = numbers.findIndex((each, index) => each <= numbers[index - 1]);
  return at < 0 ? numbers : refuse(`${place}[${at}]`, `more than ${numbers[at - 1]}`, numbers[at]);
}

function namedAt<Named extends { name: string }>(
  place: string,
  value: unknown,
  read: (place: string, value: unknown) => Named,
): Named[] {
  const names = new Set<string>();
  return Array.from(listAt(place, value), (each, at) => {
    const named = read(`${place}[${at}]`, each);
    if (names.has(named.name)) refuse(`${place}[${at}].name`, 'a name of its own', named.name);
    names.add(named.name);
    return named;
  });
}

function readRhythm(place: string, value: unknown): Finding {
  const given = fieldsAt(place, value, ['periodMs', 'jitterMs', 'cycles', 'freedom', 'confidence']);
  return {
    periodMs: numberAt(`${place}.periodMs`, given.periodMs, 1e-3, Number.MAX_SAFE_INTEGER),
    jitterMs: numberAt(`${place}.jitterMs`, given.jitterMs, 1e-4),
    cycles: countAt(`${place}.cycles`, given.cycles, 1),
    freedom: countAt(`${place}.freedom`, given.freedom, 1),
    confidence: numberAt(`${place}.confidence`, given.confidence, 0, 1),
  };
}

function readSource(place: string, value: unknown): SourceRecord {
  const keys = ['name', 'times', 'lengths', 'heard', 'unsearched', 'rhythm'] as const;
  const given = fieldsAt(place, value, keys);
  const times = ascendingAt(`${place}.times`, given.times, MOST_SIGHTINGS);
  const lengths = listAt(`${place}.lengths`, given.lengths);
  if (times.length === 0) refuse(`${place}.times`, 'at least one time', times);
  if (lengths.length !== times.length) refuse(`${place}.lengths`, 'one for each time', lengths);
  return {
    name: nameAt(`${place}.name`, given.name),
    times,
    lengths: Array.from(lengths, (each, at) => numberAt(`${place}.lengths[${at}]`, each, 0)),
    heard: countAt(`${place}.heard`, given.heard, times.length),
    unsearched: countAt(`${place}.unsearched`, given.unsearched, 0),
    ...(given.rhythm !== undefined && { rhythm: readRhythm(`${place}.rhythm`, given.rhythm) }),
  };
}

function readChannel(place: string, value: unknown): ChannelRecord {
  const keys = ['name', 'edges', 'earlierShare', 'isAssumed', 'forgottenMs', 'sources'] as const;
  const { isAssumed, forgottenMs, ...given } = fieldsAt(place, value, keys);
  const edges = ascendingAt(`${place}.edges`, given.edges, MOST_EDGES);
  if (edges.length % 2 === 1) refuse(`${place}.edges`, 'an end for each start', edges);
  if (typeof isAssumed !== 'boolean') refuse(`${place}.isAssumed`, 'true or false', isAssumed);
  return {
    name: nameAt(`${place}.name`, given.name),
    edges,
    earlierShare: numberAt(`${place}.earlierShare`, given.earlierShare, 0, 1),
    isAssumed,
    forgottenMs:
      forgottenMs === undefined ? undefined : numberAt(`${place}.forgottenMs`, forgottenMs),
    sources: namedAt(`${place}.sources`, given.sources, readSource),
  };
}

/** What it gives shares nothing with the state. */
export function fromState(state: LearnerState): Contents {
  if (typeof state !== 'object' || state === null) refuse('state', 'parsed JSON', state);
  // These come first, as another format or version may have other keys.
  if (state.format !== FORMAT) refuse('state.format', `"${FORMAT}"`, state.format);
  if (state.version !== 1) refuse('state.version', '1, which this release opens', state.version);
  const given = fieldsAt('state', state, ['format', 'version', 'options', 'channels']);
  return {
    options: settingsFrom('state.options', given.options),
    channels: namedAt('state.channels', given.channels, readChannel),
  };
}
