// A long look can block a short period at any density. Where two goals have the same one receiver
// and no window sees both, a look at the one leaves the other a gap of both their leads.
import { rowAt } from '@tuneplan/blocks';
import { smallest, sum } from './collections.js';
import type { Problem } from './problem.js';

/** More goals than this are not compared in pairs. */
const MOST_GOALS = 100;

/** For each goal, how many of the others it cannot be kept together with for that reason. */
export function blockings({ context, reserved }: Problem, goals: readonly number[]): number[] {
  const { system, periods, needsAllNodes, blocksByGoal } = context;
  const soleType = (goal: number): number | undefined => {
    const [type, other] = context.typesOf(goal);
    const lasting = reserved.filter(({ window, to }) => window.type === type && to === Infinity);
    if (other !== undefined || lasting.some(({ window }) => window.sees.includes(goal)))
      return undefined;
    const free = system.receiverTypes[type].perNode.map(
      (count, node) => count - lasting.filter((hold) => hold.node === node).length,
    );
    return (needsAllNodes[goal] ? smallest(free) : sum(free)) === 1 ? type : undefined;
  };
  const types = goals.length > MOST_GOALS ? [] : goals.map(soleType);
  const clashes = (a: number, b: number): boolean =>
    context.leastLead(a) + context.leastLead(b) > Math.min(periods[a], periods[b]) &&
    !rowAt(blocksByGoal, a).some((block) => rowAt(blocksByGoal, b).includes(block));
  return goals.map((goal, at) =>
    types[at] === undefined
      ? 0
      : goals.filter((other, there) => types[there] === types[at] && clashes(goal, other)).length,
  );
}
