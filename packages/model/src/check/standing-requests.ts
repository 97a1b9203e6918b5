// The checker's own account of the requests. It is kept apart from the planner's, so that a request
// which a planner loses or garbles is still held against it.
import { quote } from '@tuneplan/documents';
import * as z from 'zod';
import { TuneplanError } from '../error.js';
import type { Unit } from '../frequency.js';
import { validate } from '../internal/documents.js';
import type { RequestsInput, ScenarioInput } from '../scenario/input.js';
import { resolveScenario } from '../scenario/resolve.js';
import { enforceRequestLimits, resolveRequests } from '../scenario/resolve-requests.js';
import { REQUEST_KINDS, type Requests, type Scenario } from '../scenario/types.js';
import { checkUserRequests } from '../user-requests.js';

export interface RequestChange {
  readonly requests: RequestsInput;
  readonly unit: Unit;
  /** These go before the others are put. */
  readonly removed: readonly string[];
  /** The first slot that the change holds for. */
  readonly slot: number;
}

const removalSchema = z.object({ ids: z.array(z.string({ error: 'an id' })) });

function idsIn(requests: Requests): Set<string> {
  return new Set(REQUEST_KINDS.flatMap((kind) => requests[kind].map(({ id }) => id)));
}

/** The scenario as it stands at `slot`, without the user requests that have ended by then. */
export function resolveFrom(input: ScenarioInput, slot: number): Scenario {
  // The input is not checked yet, so nothing about it is taken for granted.
  if (slot === 0 || !Array.isArray(input?.users)) return resolveScenario(input, slot);
  const users = input.users.filter((user) => !(user?.slots?.[1] < slot));
  return resolveScenario({ ...input, users }, slot);
}

/** The scenario after a change. It refuses what a planner would. */
export function applyChange(scenario: Scenario, change: RequestChange): Scenario {
  const before = {
    ...scenario,
    users: scenario.users.filter(({ slots }) => slots[1] >= change.slot),
  };
  const removed = new Set(validate(removalSchema, { ids: change.removed }).ids);
  const known = idsIn(before);
  const problems = [...removed]
    .filter((id) => !known.has(id))
    .map((id) => ({ message: `no request has the id ${quote(id)}` }));
  if (problems.length > 0) throw new TuneplanError('unknown-id', problems);

  const given = resolveRequests(change.requests, change.unit, scenario);
  const replaced = idsIn(given);
  const stays = ({ id }: { id: string }): boolean => !removed.has(id) && !replaced.has(id);
  const after = {
    ...scenario,
    tracks: [...before.tracks.filter(stays), ...given.tracks],
    surveys: [...before.surveys.filter(stays), ...given.surveys],
    users: [...before.users.filter(stays), ...given.users],
    noise: [...before.noise.filter(stays), ...given.noise],
  };
  enforceRequestLimits(after);
  checkUserRequests(after, change.slot, (user) => given.users.indexOf(user));
  return after;
}
