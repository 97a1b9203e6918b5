// The simplest proof that a deadline cannot be kept: user requests leave no receiver that could see
// its goal for longer than its period, whichever receivers they are put on.
import type { Tuning, UserRequest } from '@tuneplan/model';
import { matchToReceivers, tuningsFor, userGroupsIn } from '@tuneplan/model/internal';
import type { PlanningContext } from '../context.js';
import { stretchesOfUsers } from '../user-holds.js';

export interface Outage {
  readonly goal: number;
  readonly users: readonly string[];
  /** No hit can come from this slot up to, but not including, that one. */
  readonly from: number;
  readonly to: number;
}

/** In the order in which they become certain. */
export function findOutages(
  context: PlanningContext,
  goals: readonly number[],
  users: readonly UserRequest[],
): Outage[] {
  const { system, catalog, needsAllNodes, periods } = context;
  const nodes = [...Array(system.nodes).keys()];
  const open = new Map<number, { from: number; users: Set<string> }>();
  const outages = new Map<string, Outage>();
  for (const { from, to, present } of stretchesOfUsers(users, 0)) {
    const groups = userGroupsIn(present, from).map((group) => ({
      nodes: group.nodes,
      tunings: tuningsFor(system, group.bands),
    }));
    const seen = new Set(groups.flatMap(({ tunings }) => catalog.window(tunings[0]).sees));
    // For each type, the nodes on which the requests can leave a receiver of it.
    const spare = system.receiverTypes.map((_, type) =>
      nodes.filter((node) => {
        const requests = groups.flatMap((group) => (group.nodes.has(node) ? [group.tunings] : []));
        const counts = system.receiverTypes.map(({ perNode }) => perNode[node]);
        return 'seated' in matchToReceivers([...requests, [{ type } as Tuning]], counts);
      }),
    );
    for (const goal of goals) {
      const needed = needsAllNodes[goal] ? system.nodes : 1;
      if (seen.has(goal) || context.typesOf(goal).some((type) => spare[type].length >= needed)) {
        open.delete(goal);
        continue;
      }
      const blocked = open.get(goal) ?? { from, users: new Set<string>() };
      open.set(goal, blocked);
      for (const { id } of present) blocked.users.add(id);
      const firstHit = to + context.leastLead(goal) - 1;
      const due = Math.max(blocked.from - 1 + periods[goal], context.firstDue(goal));
      if (firstHit <= due) continue;
      const outage = { goal, users: [...blocked.users], from: blocked.from, to: firstHit };
      outages.set(`${goal} ${blocked.from}`, outage);
    }
  }
  return [...outages.values()];
}
