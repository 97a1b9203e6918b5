import { quote } from '@tuneplan/documents';
import { hasAppointments } from './appointments/diary.js';
import { DEFAULT_TRACK_SHARE } from './check/score.js';
import { listGoals, type Unservable } from './goals.js';
import type { Scenario, Survey, Track } from './scenario/types.js';

/** A priority that can change no plan and no score. `id` is the first request that has it. */
export interface IdlePriority {
  readonly id: string;
  /** A whole sentence, which names the request. */
  readonly reason: string;
}

/**
 * A priority weighs a request against the others of its kind, so one that they all have does
 * nothing. There is at most one entry for tracks, and one for surveys. Pass `unservable` if you
 * have it, which saves working it out.
 */
export function idlePriorities(
  scenario: Scenario,
  unservable: readonly Unservable[] = listGoals(scenario).unservable,
): IdlePriority[] {
  const { tracks, surveys, options } = scenario;
  // A survey's entries are only pieces of it.
  const leftOut = new Set(unservable.filter(({ band }) => !band).map(({ id }) => id));
  const weighs = ({ id, rate }: Track | Survey): boolean => rate !== 0 && !leftOut.has(id);
  const hasDeadline = ({ every }: Track | Survey): boolean => every !== undefined;

  const idleAmong = (
    kind: string,
    requests: readonly (Track | Survey)[],
    others: readonly (Track | Survey)[],
  ): IdlePriority[] => {
    const first = requests.find(weighs);
    if (first === undefined) return [];
    const { id, priority } = first;
    const shared = requests.every((each) => each.priority === priority || !weighs(each));
    if (priority === 1 || !shared || hasAppointments(scenario)) return [];
    // Deadlines are ranked by priority, tracks and surveys alike.
    if (requests.some(hasDeadline) && others.some(hasDeadline)) return [];
    const count = requests.filter(weighs).length;
    const cause = count === 1 ? `it is the only ${kind}` : `all ${count} ${kind}s have it`;
    const advice = others.some(weighs)
      ? ` To move time between tracks and surveys, set options.trackShare, which is now ${options.trackShare ?? DEFAULT_TRACK_SHARE}.`
      : '';
    const reason = `The priority of ${quote(id)} has no effect: ${cause}, and a priority weighs a ${kind} only against other ${kind}s.${advice}`;
    return [{ id, reason }];
  };
  return [...idleAmong('track', tracks, surveys), ...idleAmong('survey', surveys, tracks)];
}
