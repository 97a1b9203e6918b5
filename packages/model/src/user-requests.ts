import { quote } from '@tuneplan/documents';
import { clearStretches, liesInside, overlaps } from './clear-spectrum.js';
import { TuneplanError, type Problem } from './error.js';
import { formatBand, type Band } from './frequency.js';
import { matchToReceivers } from './internal/matching.js';
import type { Tuning } from './plan.js';
import type { Scenario, System, UserRequest } from './scenario/types.js';
import { centresOf } from './shapes.js';

/** One tuning for each receiver type that can be set to exactly these bands. */
export function tuningsFor(system: System, bands: readonly Band[]): Tuning[] {
  return system.receiverTypes.flatMap((receiverType, type) => {
    const center = centresOf(receiverType, bands).find((c) => c % receiverType.tuningStep === 0);
    if (center === undefined) return [];
    const range = clearStretches(receiverType, []);
    const inRange = bands.every((band) => liesInside(range, band));
    return inRange ? [{ type, configuration: { center, bands } }] : [];
  });
}

/** Requests for the same bands share one receiver on a node. */
export interface UserGroup {
  readonly bands: readonly Band[];
  readonly nodes: ReadonlySet<number>;
  readonly requests: readonly UserRequest[];
}

/** The user requests that hold in a slot, grouped by their bands. */
export function userGroupsIn(users: readonly UserRequest[], slot: number): UserGroup[] {
  const groups = new Map<string, UserGroup & { nodes: Set<number>; requests: UserRequest[] }>();
  for (const user of users) {
    if (slot < user.slots[0] || slot > user.slots[1]) continue;
    const key = user.bands.join();
    const group = groups.get(key) ?? { bands: user.bands, nodes: new Set(), requests: [] };
    groups.set(key, group);
    group.requests.push(user);
    for (const node of user.nodes) group.nodes.add(node);
  }
  return [...groups.values()];
}

/**
 * Throws unless every user request can be honoured in each of its slots from `fromSlot` on. The
 * error names each that cannot; without those, the rest can.
 */
export function checkUserRequests(
  { system, users, noise }: Pick<Scenario, 'system' | 'users' | 'noise'>,
  fromSlot = 0,
  positionOf = (user: UserRequest): number => users.indexOf(user),
): void {
  const problems = new Map<UserRequest, Problem>();
  const refuse = (user: UserRequest, slot: number, reason: string): void => {
    if (problems.has(user)) return;
    const at = positionOf(user);
    const message = `cannot be honoured in slot ${slot}: ${reason}`;
    problems.set(user, { path: at < 0 ? ['users'] : ['users', at], id: user.id, message });
  };
  const startOf = (user: UserRequest): number => Math.max(user.slots[0], fromSlot);

  const tunings = new Map(users.map((user) => [user, tuningsFor(system, user.bands)]));
  for (const user of users) {
    if (user.slots[1] < fromSlot) {
      refuse(user, user.slots[1], `it is already planned; expected slot ${fromSlot} or later`);
    }
    const bands = (): string => user.bands.map((band) => formatBand(band)).join(' and ');
    const clash = noise.find((source) => user.bands.some((band) => overlaps(band, source.band)));
    if (clash) refuse(user, startOf(user), `${bands()} overlaps noise ${quote(clash.id)}`);
    if (tunings.get(user)?.length === 0) {
      const reason = `no receiver type has a shape, range and tuning step that give ${bands()}`;
      refuse(user, startOf(user), reason);
    }
  }

  // Only a request that brings new bands to a node can overfill it, so only then is the matching
  // redone.
  const onNode = Array.from({ length: system.nodes }, () => new Map<string, UserRequest[]>());
  for (const user of users.toSorted((a, b) => startOf(a) - startOf(b))) {
    const [slot, key] = [startOf(user), user.bands.join()];
    for (const node of problems.has(user) ? [] : user.nodes) {
      const groups = onNode[node];
      for (const [other, requests] of groups) {
        // The one that ends last is first.
        if (requests[0].slots[1] < slot) groups.delete(other);
      }
      if (groups.has(key)) continue;
      const here = [...groups.values(), [user]];
      const result = matchToReceivers(
        here.map(([first]) => tunings.get(first) ?? []),
        system.receiverTypes.map(({ perNode }) => perNode[node]),
      );
      if ('seated' in result) continue;
      const rivals = result.competing
        .flatMap((group) => here[group])
        .filter(({ slots }) => slots[1] >= slot);
      const have = result.competing.length - 1;
      const names = rivals.map(({ id }) => quote(id)).join(', ');
      const reason =
        have === 0
          ? `node ${node} has no receiver that can be tuned to it`
          : `${names} need ${have + 1} receivers on node ${node}, which has ${have} for them`;
      refuse(user, slot, reason);
    }
    for (const node of problems.has(user) ? [] : user.nodes) {
      const requests = onNode[node].get(key) ?? [];
      if (requests[0]?.slots[1] < user.slots[1]) requests.unshift(user);
      else requests.push(user);
      onNode[node].set(key, requests);
    }
  }
  if (problems.size > 0) throw new TuneplanError('user-conflict', [...problems.values()]);
}
