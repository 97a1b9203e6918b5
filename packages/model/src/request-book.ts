import { quote } from '@tuneplan/documents';
import * as z from 'zod';
import { Diary, type Appointment } from './appointments/diary.js';
import { Calendar } from './calendar.js';
import { enforceCrowdingLimit } from './internal/block-count.js';
import { validate } from './internal/documents.js';
import { TuneplanError } from './error.js';
import type { Unit } from './frequency.js';
import {
  sameEmitters,
  surveyGoals,
  trackGoals,
  trackObstacle,
  type GoalList,
  type Unservable,
} from './goals.js';
import { Reach } from './reach.js';
import type { RequestsInput } from './scenario/input.js';
import { enforceRequestLimits, resolveRequests } from './scenario/resolve-requests.js';
import {
  REQUEST_KINDS,
  type Emitter,
  type Scenario,
  type Track,
  type UserRequest,
} from './scenario/types.js';
import { checkUserRequests } from './user-requests.js';

const removalSchema = z.object({ ids: z.array(z.string({ error: 'an id' })) });

/**
 * The requests of a running system, and the goals that follow from them. A change works out again
 * only what it touches, and one that is refused changes nothing.
 *
 * What a change leaves alone keeps its identity: the lists, a track's `emitters` when they are put
 * again unchanged, and the sub-surveys. Planning steps compare these to skip work.
 */
export class RequestBook {
  private current: Scenario;
  private reach: Reach;
  private surveys: GoalList;
  /** Why each unservable track is, by its emitters. Nearly always empty, and so quick to ask. */
  private obstacles = new Map<readonly Emitter[], string>();
  private listed?: GoalList;
  private calendar: Calendar<UserRequest>;
  /** For these tracks, and from the slot that was last asked about. */
  private diary?: { tracks: readonly Track[]; entries: Diary };

  /** Numbers in later changes are in `unit`. */
  constructor(
    scenario: Scenario,
    readonly unit: Unit,
  ) {
    this.current = scenario;
    this.calendar = new Calendar(scenario.users);
    this.reach = new Reach(scenario.system, scenario.noise);
    this.surveys = surveyGoals(scenario, this.reach);
    this.noteObstacles(scenario.tracks);
  }

  get scenario(): Scenario {
    return this.current;
  }

  get goalList(): GoalList {
    if (this.listed === undefined) {
      const { obstacles } = this;
      const list = trackGoals(this.current, ({ emitters }) =>
        obstacles.size > 0 ? obstacles.get(emitters) : undefined,
      );
      this.listed = {
        goals: this.surveys.goals.concat(list.goals),
        unservable: list.unservable.concat(this.surveys.unservable),
      };
    }
    return this.listed;
  }

  /**
   * Adds requests, or replaces them by id, with `nextSlot` the first slot not yet planned. Returns
   * what is unservable among them, and what they have made unservable. The ids in `removed` go first.
   */
  put(input: RequestsInput, nextSlot: number, removed?: readonly string[]): Unservable[] {
    const before = removed === undefined ? this.current : this.less(removed);
    const given = resolveRequests(input, this.unit, this.current);
    const places = new Map<string, number>();
    for (const kind of REQUEST_KINDS) {
      const list = given[kind];
      for (let at = 0; at < list.length; at++) places.set(list[at].id, at);
    }
    const { tracks, surveys, users, noise } = before;
    const keptEmitters = new Uint8Array(given.tracks.length);
    const keepEmitters = (old: Track, at: number): void => {
      if (!sameEmitters(old, given.tracks[at])) return;
      // The new track was made by this put, so nothing else holds it yet.
      (given.tracks[at] as { emitters: Track['emitters'] }).emitters = old.emitters;
      keptEmitters[at] = 1;
    };
    const next: Scenario = {
      ...before,
      tracks: merge(tracks, given.tracks, places, keepEmitters),
      surveys: merge(surveys, given.surveys, places),
      users: merge(users, given.users, places),
      noise: merge(noise, given.noise, places),
    };
    enforceRequestLimits(next);
    if (given.users.length > 0 || given.noise.length > 0) {
      checkUserRequests(next, nextSlot, (user) => given.users.indexOf(user));
    }
    const known =
      given.noise.length > 0 ? new Set(this.goalList.unservable.map(describe)) : undefined;
    this.adopt(
      next,
      given.tracks.filter((_, at) => !keptEmitters[at]),
    );
    return this.goalList.unservable.filter(
      (entry) => places.has(entry.id) || known?.has(describe(entry)) === false,
    );
  }

  remove(ids: readonly string[]): void {
    this.adopt(this.less(ids));
  }

  /** The scenario without these requests. */
  private less(ids: readonly string[]): Scenario {
    const going = new Set(validate(removalSchema, { ids }).ids);
    const { current } = this;
    const rest = {
      ...current,
      tracks: without(current.tracks, going),
      surveys: without(current.surveys, going),
      users: without(current.users, going),
      noise: without(current.noise, going),
    };
    const gone = REQUEST_KINDS.reduce(
      (sum, kind) => sum + current[kind].length - rest[kind].length,
      0,
    );
    if (gone === going.size) return rest;
    for (const kind of REQUEST_KINDS) for (const { id } of current[kind]) going.delete(id);
    const problems = [...going].map((id) => ({ message: `no request has the id ${quote(id)}` }));
    throw new TuneplanError('unknown-id', problems);
  }

  /** The user requests that begin before a slot, in the order of their first slots. */
  usersBefore(slot: number): readonly UserRequest[] {
    return this.calendar.before(slot);
  }

  /**
   * The appointments that have not ended by `nextSlot` and begin before a time, and `more` after
   * them, in the order of their starts. `nextSlot` must not go back.
   */
  appointmentsBefore(nextSlot: number, ms: number, more?: number): readonly Appointment[] {
    const tracks = this.current.tracks.filter(({ at }) => at !== undefined);
    const nowMs = nextSlot * this.current.system.slotMs;
    const known = this.diary?.tracks;
    if (
      !this.diary ||
      known?.length !== tracks.length ||
      tracks.some((track, at) => track !== known[at])
    )
      this.diary = { tracks, entries: new Diary(this.current, nowMs) };
    this.diary.entries.advance(nowMs);
    return this.diary.entries.before(ms, more);
  }

  /** Drops the user requests that end before `nextSlot`. */
  expire(nextSlot: number): void {
    if (!this.calendar.advance(nextSlot)) return;
    const users = this.current.users.filter(({ slots }) => slots[1] >= nextSlot);
    this.current = { ...this.current, users };
  }

  /** `moved` are the tracks of `next` that are new, or have other emitters than before. */
  private adopt(next: Scenario, moved: readonly Track[] = []): void {
    const noiseChanged = next.noise !== this.current.noise;
    const reach = noiseChanged ? new Reach(next.system, next.noise) : this.reach;
    // Both of these can pass a limit, so they come before anything is changed.
    const recut = noiseChanged || next.surveys !== this.current.surveys;
    const surveys = recut ? surveyGoals(next, reach) : this.surveys;
    if (recut || moved.length > 0) {
      const emitters: Emitter[] = [];
      for (const list of [surveys.goals, next.tracks])
        for (const each of list) for (const emitter of each.emitters) emitters.push(emitter);
      enforceCrowdingLimit(next.system, emitters);
    }
    this.surveys = surveys;
    this.reach = reach;
    if (next.users !== this.current.users) this.calendar = new Calendar(next.users);
    this.current = next;
    this.listed = undefined;
    const earlier = this.obstacles;
    this.obstacles = new Map();
    if (!noiseChanged && earlier.size > 0) {
      for (const { emitters } of next.tracks) {
        const obstacle = earlier.get(emitters);
        if (obstacle !== undefined) this.obstacles.set(emitters, obstacle);
      }
    }
    this.noteObstacles(noiseChanged ? next.tracks : moved);
  }

  private noteObstacles(tracks: readonly Track[]): void {
    for (const track of tracks) {
      const obstacle = trackObstacle(track, this.reach);
      if (obstacle !== undefined) this.obstacles.set(track.emitters, obstacle);
    }
  }
}

function describe({ id, reason }: Unservable): string {
  return JSON.stringify([id, reason]);
}

function without<T extends { id: string }>(
  list: readonly T[],
  ids: ReadonlySet<string>,
): readonly T[] {
  const staying = list.filter(({ id }) => !ids.has(id));
  return staying.length < list.length ? staying : list;
}

/**
 * A replacement takes the place of what it replaces, if it is of the same kind; the rest go last.
 * `places` gives the position of every request of the put in its own list.
 */
function merge<T extends { id: string }>(
  list: readonly T[],
  fresh: readonly T[],
  places: ReadonlyMap<string, number>,
  onReplace?: (old: T, at: number) => void,
): readonly T[] {
  const merged: T[] = [];
  const placed = new Uint8Array(fresh.length);
  for (const old of list) {
    const at = places.get(old.id);
    if (at === undefined) merged.push(old);
    else if (fresh[at]?.id === old.id) {
      onReplace?.(old, at);
      merged.push(fresh[at]);
      placed[at] = 1;
    }
  }
  if (fresh.length === 0 && merged.length === list.length) return list;
  return merged.concat(fresh.filter((_, at) => !placed[at]));
}
