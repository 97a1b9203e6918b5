// Receiver types whose ranges overlap can stand in for each other, and share a timetable.
import type { Random, System } from '@tuneplan/model';
import type { Hold, PlanningContext } from './context.js';
import type { Problem, Style } from './problem.js';
import type { ReceiverPool } from './receivers.js';

export function typeGroups({ receiverTypes }: System): number[][] {
  const order = [...receiverTypes.keys()].sort(
    (a, b) => receiverTypes[a].range[0] - receiverTypes[b].range[0],
  );
  const groups: number[][] = [];
  let reached = -Infinity;
  for (const type of order) {
    const [low, high] = receiverTypes[type].range;
    if (low >= reached) groups.push([]);
    groups[groups.length - 1].push(type);
    reached = Math.max(reached, high);
  }
  return groups;
}

export interface Group {
  readonly types: readonly number[];
  /** With a deadline or without. */
  readonly goals: readonly number[];
  readonly deadlines: readonly number[];
  /** Whether another group could see one of its deadlines, which lies where two ranges touch. */
  readonly isShared: boolean;
}

export function groupsOf(context: PlanningContext): Group[] {
  const { blocks, system, periods, goals } = context;
  const { starts, entries } = blocks.sees;
  const groups = typeGroups(system).map((types) => ({
    types,
    goals: [] as number[],
    deadlines: [] as number[],
    isShared: false,
  }));
  const byType = system.receiverTypes.map((_, type) =>
    groups.find(({ types }) => types.includes(type)),
  );
  const homes = new Array<(typeof groups)[number] | undefined>(goals.length);
  for (let block = 0; block < blocks.count; block++) {
    const group = byType[blocks.type[block]] as (typeof groups)[number];
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      const goal = entries[at];
      const home = (homes[goal] ??= group);
      if (home !== group && periods[goal] < Infinity) home.isShared = true;
    }
  }
  homes.forEach((home, goal) => {
    home?.goals.push(goal);
    if (periods[goal] < Infinity) home?.deadlines.push(goal);
  });
  return groups;
}

/** The state of a run at the start of a plan, which all groups share. */
export interface RunState {
  readonly context: PlanningContext;
  readonly pool: ReceiverPool;
  readonly due: Float64Array;
  readonly reserved: readonly Hold[];
  readonly random: Random;
}

export function problemOf(run: RunState, types: readonly number[], style: Style): Problem {
  const reserved = run.reserved.filter(({ window }) => types.includes(window.type));
  return { ...run, types, reserved, style };
}
