// Each check gives its value back, or throws a RangeError that says where and what was expected.
import type { LearnerOptions, Reports } from './types.js';

/** Beyond this, a time no longer holds whole milliseconds with room to spare. */
const MOST_MS = 1e15;
const MOST_NAME_LENGTH = 1000;

export function refuse(place: string, expected: string, value: unknown): never {
  const got =
    typeof value === 'string'
      ? `the text ${JSON.stringify(value.slice(0, 40))}`
      : Array.isArray(value)
        ? `a list of ${value.length}`
        : typeof value === 'object' && value !== null
          ? 'an object'
          : String(value ?? 'nothing');
  throw new RangeError(`${place}: expected ${expected}, got ${got}`);
}

export function numberAt(place: string, value: unknown, least = -MOST_MS, most = MOST_MS): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  const show = (limit: number): string => String(limit).replace(String(MOST_MS), '1e15');
  return refuse(place, `a number from ${show(least)} to ${show(most)}`, value);
}

export function countAt(place: string, value: unknown, least: number): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  return refuse(place, `a whole number of at least ${least}`, value);
}

export function nameAt(place: string, value: unknown): string {
  if (typeof value === 'string' && value.length <= MOST_NAME_LENGTH) return value;
  return refuse(place, `text of at most ${MOST_NAME_LENGTH} characters`, value);
}

export function listAt(place: string, value: unknown, most = Infinity): readonly unknown[] {
  if (Array.isArray(value) && value.length <= most) return value;
  return refuse(place, most === Infinity ? 'a list' : `a list of at most ${most}`, value);
}

/** A misspelt key would otherwise be lost in silence. */
export function fieldsAt<Key extends string>(
  place: string,
  value: unknown,
  keys: readonly Key[],
): Partial<Record<Key, unknown>> {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return refuse(place, `{ ${keys.join(', ')} }`, value);
  for (const key of Object.keys(value))
    if (!keys.includes(key as Key)) refuse(place, `only the keys ${keys.join(', ')}`, key);
  return value;
}

export interface Settings extends LearnerOptions {
  readonly burstMs: number;
  readonly maxSources: number;
}

export function settingsFrom(place: string, options: unknown): Settings {
  const given = fieldsAt(place, options, ['burstMs', 'resolutionMs', 'maxSources']);
  const { burstMs = 2000, resolutionMs, maxSources = 4096 } = given;
  return {
    burstMs: numberAt(`${place}.burstMs`, burstMs, 0),
    maxSources: countAt(`${place}.maxSources`, maxSources, 1),
    ...(resolutionMs !== undefined && {
      resolutionMs: numberAt(`${place}.resolutionMs`, resolutionMs, 0.001),
    }),
  };
}

export function checkReports(reports: Reports): void {
  const { heard = [], listened = [] } = fieldsAt('reports', reports, ['heard', 'listened']);
  for (const [at, sighting] of listAt('heard', heard).entries()) {
    const place = `heard[${at}]`;
    const given = fieldsAt(place, sighting, ['channel', 'source', 'atMs', 'forMs']);
    const { channel, source = '', atMs, forMs = 0 } = given;
    nameAt(`${place}.channel`, channel);
    nameAt(`${place}.source`, source);
    numberAt(`${place}.atMs`, atMs);
    numberAt(`${place}.forMs`, forMs, 0);
  }
  for (const [at, interval] of listAt('listened', listened).entries()) {
    const place = `listened[${at}]`;
    const { channel, fromMs, toMs } = fieldsAt(place, interval, ['channel', 'fromMs', 'toMs']);
    nameAt(`${place}.channel`, channel);
    numberAt(`${place}.toMs`, toMs, numberAt(`${place}.fromMs`, fromMs));
  }
}
