import { z } from 'zod';
import { validate } from './documents/validate.js';
import { quote, TuneplanError } from './error.js';
import type { Unit } from './frequency.js';
import { surveyGoals, trackGoals, trackObstacle, type GoalList, type Unservable } from './goals.js';
import { Reach } from './reach.js';
import type { RequestsInput } from './scenario/input.js';
import { enforceRequestLimits, resolveRequests } from './scenario/resolve-requests.js';
import {
  REQUEST_KINDS,
  type Emitter,
  type Requests,
  type Scenario,
  type Track,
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
  private obstacles = new WeakMap<readonly Emitter[], string | null>();
  private listed?: GoalList;

  /** Numbers in later changes are in `unit`. */
  constructor(
    scenario: Scenario,
    readonly unit: Unit,
  ) {
    this.current = scenario;
    this.reach = new Reach(scenario.system, scenario.noise);
    this.surveys = surveyGoals(scenario, this.reach);
  }

  get scenario(): Scenario {
    return this.current;
  }

  get goalList(): GoalList {
    if (this.listed === undefined) {
      const { tracks, options } = this.current;
      const list = trackGoals(tracks, options.predictionSteps, (track) => this.obstacleOf(track));
      this.listed = {
        goals: this.surveys.goals.concat(list.goals),
        unservable: list.unservable.concat(this.surveys.unservable),
      };
    }
    return this.listed;
  }

  /**
   * Adds requests, or replaces them by id, with `nextSlot` the first slot not yet planned. Returns
   * what is unservable among them, and what they have made unservable.
   */
  put(input: RequestsInput, nextSlot: number): Unservable[] {
    const given = resolveRequests(input, this.unit, this.current.system.nodes);
    const kindOf = new Map<string, keyof Requests>();
    for (const kind of REQUEST_KINDS) for (const { id } of given[kind]) kindOf.set(id, kind);
    const merge = <Kind extends keyof Requests, Request extends Requests[Kind][number]>(
      kind: Kind,
      replace: (old: Request, fresh: Request) => Request = (_, fresh) => fresh,
    ): readonly Request[] => {
      const staying = without(
        this.current[kind] as readonly Request[],
        (id) => (kindOf.get(id) ?? kind) !== kind,
      );
      return upsert(staying, given[kind] as readonly Request[], replace);
    };
    const next: Scenario = {
      ...this.current,
      tracks: merge('tracks', keepingEmitters),
      surveys: merge('surveys'),
      users: merge('users'),
      noise: merge('noise'),
    };
    enforceRequestLimits(next);
    if (given.users.length > 0 || given.noise.length > 0) {
      checkUserRequests(next, nextSlot, (user) => given.users.indexOf(user));
    }
    const known =
      given.noise.length > 0 ? new Set(this.goalList.unservable.map(describe)) : undefined;
    this.adopt(next);
    return this.goalList.unservable.filter(
      (entry) => kindOf.has(entry.id) || known?.has(describe(entry)) === false,
    );
  }

  remove(ids: readonly string[]): void {
    const going = new Set(validate(removalSchema, { ids }).ids);
    const unknown = new Set(going);
    for (const kind of REQUEST_KINDS) for (const { id } of this.current[kind]) unknown.delete(id);
    if (unknown.size > 0) {
      const problems = [...unknown].map((id) => ({
        message: `no request has the id ${quote(id)}`,
      }));
      throw new TuneplanError('unknown-id', problems);
    }
    const goes = (id: string): boolean => going.has(id);
    const { tracks, surveys, users, noise } = this.current;
    this.adopt({
      ...this.current,
      tracks: without(tracks, goes),
      surveys: without(surveys, goes),
      users: without(users, goes),
      noise: without(noise, goes),
    });
  }

  /** Drops the user requests that end before `nextSlot`. */
  expire(nextSlot: number): void {
    const users = this.current.users.filter(({ slots }) => slots[1] >= nextSlot);
    if (users.length < this.current.users.length) this.current = { ...this.current, users };
  }

  private adopt(next: Scenario): void {
    const noiseChanged = next.noise !== this.current.noise;
    const reach = noiseChanged ? new Reach(next.system, next.noise) : this.reach;
    // Cutting surveys can pass a limit, so it comes before anything else is changed.
    if (noiseChanged || next.surveys !== this.current.surveys)
      this.surveys = surveyGoals(next, reach);
    if (noiseChanged) this.obstacles = new WeakMap();
    this.reach = reach;
    this.current = next;
    this.listed = undefined;
  }

  private obstacleOf(track: Track): string | undefined {
    let obstacle = this.obstacles.get(track.emitters);
    if (obstacle === undefined) {
      obstacle = trackObstacle(track, this.reach) ?? null;
      this.obstacles.set(track.emitters, obstacle);
    }
    return obstacle ?? undefined;
  }
}

function describe({ id, reason }: Unservable): string {
  return JSON.stringify([id, reason]);
}

function without<T extends { id: string }>(
  list: readonly T[],
  goes: (id: string) => boolean,
): readonly T[] {
  const staying = list.filter(({ id }) => !goes(id));
  return staying.length < list.length ? staying : list;
}

/** A replacement takes the place of what it replaces; new requests go last. */
function upsert<T extends { id: string }>(
  list: readonly T[],
  fresh: readonly T[],
  replace: (old: T, fresh: T) => T,
): readonly T[] {
  if (fresh.length === 0) return list;
  const byId = new Map<string, T>();
  for (const request of list) byId.set(request.id, request);
  for (const request of fresh) {
    const old = byId.get(request.id);
    byId.set(request.id, old ? replace(old, request) : request);
  }
  return [...byId.values()];
}

function keepingEmitters(old: Track, fresh: Track): Track {
  const unchanged =
    old.emitters.length === fresh.emitters.length &&
    old.emitters.every(({ band, maxBandwidth }, at) => {
      const other = fresh.emitters[at];
      return (
        band[0] === other.band[0] &&
        band[1] === other.band[1] &&
        maxBandwidth === other.maxBandwidth
      );
    });
  return unchanged ? { ...fresh, emitters: old.emitters } : fresh;
}
