import type { AppointmentStatus, GivenUp } from '@tuneplan/deadlines';
import type { Plan, Unit, Unservable } from '@tuneplan/model';
import type { EditableRequests } from './requests.js';
import type { Snapshot } from './snapshot.js';
import type { RequestsIn, ScenarioInHertz } from './unit-types.js';

/** How the last plan was made. */
export interface PlanStatistics {
  /** How many blocks there were, and how many of them had a share. */
  readonly blocks: number;
  readonly blocksInUse: number;
  /** The milliseconds that each of the three steps took. */
  readonly blockMs: number;
  readonly allocationMs: number;
  readonly constructionMs: number;
  /**
   * For each receiver type, about what share of its receivers the requests need; over 1 is
   * overload.
   */
  readonly load: readonly { readonly type: string; readonly share: number }[];
}

export interface PutOptions {
  /** The ids of requests to remove first, in the same step. */
  readonly remove?: readonly string[];
}

/**
 * Makes plan after plan for requests that may change between them. It copies what it is given, and
 * all that it gives is yours to keep or change. `InputUnit` is the unit of its scenario, where the
 * compiler knows it.
 */
export interface Planner<InputUnit extends Unit = Unit> {
  /**
   * Adds requests, or replaces them by id, from the next plan on. A replaced request keeps what it
   * is owed.
   *
   * @param requests Numbers are in `unit`. Text may carry its own, as in `"1090 MHz"`.
   * @returns What is unservable among them, or because of them.
   * @throws TuneplanError if a request is not valid, an id to remove is unknown, or user requests
   * conflict. Nothing has then changed.
   * @example
   * planner.put({ tracks: [{ id: 'tower', rate: 0.5, emitters: [{ band: [119.22, 119.24] }] }] });
   */
  put(requests: RequestsIn<InputUnit>, options?: PutOptions): Unservable[];
  /**
   * Removes requests of any kind, from the next plan on.
   * @throws TuneplanError if an id is unknown, and then nothing is removed.
   */
  remove(ids: readonly string[]): void;
  /**
   * The requests as they stand, with numbers in `unit`, so that they can be edited and put back.
   * @example
   * const [track] = planner.requests().tracks;
   * planner.put({ tracks: [{ ...track, rate: 0.5 }] });
   */
  requests(): EditableRequests;
  /** Plans the next `options.planLength` slots. Its frequencies are in hertz. */
  nextPlan(): Plan;
  /** The whole state as plain JSON, for `restorePlanner`. */
  snapshot(): Snapshot;
  /** The unit of the numbers in `put` and `requests`: that of the scenario it was made from. */
  readonly unit: Unit;
  /** The first slot of the next plan. User requests count their slots on this clock. */
  readonly nextSlot: number;
  /**
   * The system, the options and the requests as they stand, **in hertz**. To put a request back,
   * take it from `requests()`. Readings give the same copy until the requests change or you change
   * it, and each compares it with the planner's own.
   */
  readonly scenario: ScenarioInHertz;
  /** The tracks, and the pieces of surveys, that no legal configuration can see, and why. */
  readonly unservable: readonly Unservable[];
  /**
   * The requests whose deadlines the next plan will not keep, and why: those that do not fit, which
   * are served as rates, and those in a gap that a user request forces. It is empty for a strategy that does not keep time.
   */
  readonly givenUp: readonly GivenUp[];
  /**
   * The appointments that are under way or come next, and whether each is kept. Every planner that
   * this library makes has it. It is empty for a strategy that does not keep time.
   */
  readonly appointments?: readonly AppointmentStatus[];
  /** Undefined until this planner has made a plan. */
  readonly statistics: PlanStatistics | undefined;
}
