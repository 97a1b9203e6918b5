// Why deadlines cannot be kept, in words that a person can act on.
import { quote } from '@tuneplan/documents';
import type { UserRequest } from '@tuneplan/model';
import { smallest, sum } from './collections.js';
import type { PlanningContext } from './context.js';
import type { Density } from './density.js';
import type { Failure } from './find.js';
import type { Suspension } from './group-plan.js';
import type { Problem } from './problem.js';

const MOST_NAMES = 4;

/** Such as `"a", "b" and "c"`, or `"a", "b", "c" and 40 more`. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, names.length > MOST_NAMES ? MOST_NAMES - 1 : MOST_NAMES).map(quote);
  if (shown.length < names.length) shown.push(`${names.length - shown.length} more`);
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function idsOf({ goals }: PlanningContext, positions: readonly number[]): string[] {
  return [...new Set(positions.map((goal) => goals[goal].id))];
}

/**
 * Such as `"a" and "b" need 1.08 receivers of type "dongle", and there is 1`. Goals that have
 * just been `named` are "they".
 */
export function describeNeed(
  context: PlanningContext,
  { share, goals, types }: Density,
  named: readonly number[] = [],
): string {
  const ids = idsOf(context, goals);
  const onEachNode = goals.every((goal) => context.needsAllNodes[goal]);
  const own = types.map((type) => context.system.receiverTypes[type]);
  const have = sum(own.map(({ perNode }) => (onEachNode ? smallest(perNode) : sum(perNode))));
  // Rounded down, since it is a lower bound, but never down to what there is.
  let digits = 2;
  const need = (): number => Math.floor(share * have * 10 ** digits + 1e-6) / 10 ** digits;
  while (share > 1 && need() <= have && digits < 9) digits++;
  while (need() === 0 && digits < 12) digits++;
  const subject =
    ids.length > 1 && ids.length === idsOf(context, named).length ? 'they' : listed(ids);
  return (
    `${subject} ${ids.length === 1 ? 'needs' : 'need'} ${need()} ${need() === 1 ? 'receiver' : 'receivers'} of ` +
    `${own.length === 1 ? 'type' : 'types'} ${listed(own.map(({ id }) => id))}` +
    `${onEachNode ? ' on each node' : ''}, and there ${have === 1 ? 'is' : 'are'} ${have}`
  );
}

/** Why a request was not admitted beside `rivals`, and these user requests. */
export function describeRefusal(
  { context }: Problem,
  failure: Failure,
  rivals: readonly number[],
  users: readonly Taker[],
): string {
  if (failure.kind === 'overloaded') return describeNeed(context, failure.density);
  const others = [
    ...(rivals.length > 0 ? [listed(idsOf(context, rivals))] : []),
    ...(users.length > 0 ? [describeTakers(users)] : []),
  ];
  const beside = others.length > 0 ? ` beside ${others.join(', and ')}` : '';
  return failure.kind === 'exhausted'
    ? `no schedule from here on keeps it${beside}`
    : `no schedule was found that keeps it${beside}`;
}

export function userRequests(ids: readonly string[]): string {
  return `user ${ids.length === 1 ? 'request' : 'requests'} ${listed(ids)}`;
}

/** What takes receivers ahead of deadlines. An appointment has the id of its track. */
export type Taker = UserRequest & { readonly isAppointment?: boolean };

/** Such as `user request "a" and appointments of "b" and "c"`. */
function describeTakers(takers: readonly Taker[]): string {
  const idsOfKind = (kind?: boolean): string[] => [
    ...new Set(takers.flatMap(({ id, isAppointment }) => (isAppointment === kind ? id : []))),
  ];
  const [users, tracks] = [idsOfKind(undefined), idsOfKind(true)];
  const noun = takers.length - users.length > 1 ? 'appointments' : 'an appointment';
  return [
    ...(users.length > 0 ? [userRequests(users)] : []),
    ...(tracks.length > 0 ? [`${noun} of ${listed(tracks)}`] : []),
  ].join(' and ');
}

/** Which gap a goal is in, and which of these takers are the cause. Undefined if none is. */
export function describeSuspension(
  { reserved }: Problem,
  { from, to, isForced }: Suspension,
  users: readonly Taker[],
  firstSlot: number,
): string | undefined {
  const bands = new Set(reserved.map(({ window }) => window.configuration.bands.join()));
  const takers = users
    .filter((user) => user.slots[0] <= firstSlot + to && bands.has(user.bands.join()))
    .filter(({ slots }) => slots[1] >= firstSlot + from);
  const until = to < Infinity ? ` before slot ${firstSlot + to}` : '';
  if (takers.length === 0) return undefined;
  return isForced
    ? `${describeTakers(takers)} ${takers.length === 1 ? 'leaves' : 'leave'} no room for a look${until}`
    : `no room for a look${until} was found beside ${describeTakers(takers)} and other deadlines`;
}
