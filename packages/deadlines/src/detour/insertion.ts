// Gives one goal the looks that it lacks. Each comes as late as its deadline and the agenda allow,
// which takes the fewest. Where there is no room in time, the next comes as soon as there is.
import { rowAt } from '@tuneplan/blocks';
import { ALL_NODES } from '@tuneplan/construction';
import { sum } from '../collections.js';
import type { Hold, PlanningContext } from '../context.js';
import type { Problem } from '../problem.js';
import type { Window } from '../windows.js';
import type { Agenda, Span } from './agenda.js';

/** A gap that is too long. */
export interface Miss {
  readonly goal: number;
  /** The hit before it, or -1 if that is past; the slot in which the next was due; and the next. */
  readonly after: number;
  readonly due: number;
  readonly hit: number;
}

/** Where a goal may be looked at, and for how long that takes. */
interface Place extends Pick<Hold, 'window' | 'node'> {
  readonly lead: number;
}

/** Time for one look at every goal, and no more than the horizon. */
export function roundOf(
  context: PlanningContext,
  goals: readonly number[],
  horizon: number,
): number {
  return Math.min(horizon, sum(goals.map((goal) => context.leastLead(goal))));
}

/** The coming holds that reach over the horizon with no break of a round, and a round after them. */
function busyOver(holds: readonly Hold[], horizon: number, round: number): Span | undefined {
  let busy: Span | undefined;
  for (const { from, to } of holds
    .filter((hold) => hold.from > 0)
    .sort((a, b) => a.from - b.from)) {
    if (busy && from < busy[1]) busy[1] = Math.max(busy[1], to + round);
    else if (from < horizon) busy = [from, to + round];
  }
  return busy && busy[1] > horizon ? busy : undefined;
}

export class Inserter {
  private readonly places = new Map<number, Place[]>();
  /** Whether a reservation reaches past the horizon, so that a look due there may have to come early. */
  private readonly looksBeyond: boolean;
  private readonly busy?: Span;

  /** Looks that start before `horizon` are needed. `inUse` are the windows to try first. */
  constructor(
    private readonly problem: Problem,
    private readonly horizon: number,
    private readonly round: number,
    private readonly inUse: readonly Window[],
  ) {
    this.looksBeyond = problem.reserved.some(({ to }) => to > horizon / 2);
    this.busy = busyOver(problem.reserved, horizon, round);
  }

  /** Books what the goal lacks, and returns the gaps that are too long all the same. */
  complete(agenda: Agenda, goal: number): Miss[] {
    const { horizon, problem } = this;
    const period = problem.context.periods[goal];
    const runs = agenda.hitsOf(goal);
    const misses: Miss[] = [];
    for (let [at, last, due] = [0, -1, problem.due[goal]]; ; due = Math.max(due, last + period)) {
      if (runs[at]?.[0] <= due) {
        last = Math.max(last, runs[at++][1] - 1);
        continue;
      }
      if (last >= horizon || due === Infinity) return misses;
      let look = this.precaution(agenda, goal, last, due);
      if (!look && !this.looksBeyond && due >= 1.5 * horizon) return misses;
      look ??= this.latestLook(agenda, goal, last, due);
      if (look === undefined) {
        const next = runs[at]?.[0] ?? Infinity;
        look = this.earliestLook(agenda, goal, Math.max(0, due + 1), next);
        const hit = look ? look.to - 1 : next;
        misses.push({ goal, after: last, due, hit });
        if (hit >= horizon && look === undefined) return misses;
        last = hit;
      }
      if (look === undefined) continue;
      // Leaving such a window even for a slot would miss the deadline.
      if (look.to - look.from >= period && look.to < horizon) {
        const obstacle = agenda.obstacle(look.window, look.node, look.to, horizon);
        look = { ...look, to: Math.max(look.to, obstacle?.[0] ?? horizon) };
      }
      agenda.book(look);
      last = look.to - 1;
    }
  }

  /**
   * Past the horizon the other goals' looks are not booked, so a receiver that seems free there may
   * not be. A goal that can wait through a long reservation therefore has its look just before it.
   */
  private precaution(agenda: Agenda, goal: number, last: number, due: number): Hold | undefined {
    if (this.busy === undefined) return undefined;
    const [from, to] = this.busy;
    const period = this.problem.context.periods[goal];
    if (due < from || due >= to || from - 1 + period < to - this.round) return undefined;
    const look = this.latestLook(agenda, goal, last, from - 1);
    return look && look.to - 1 + period >= to - this.round ? look : undefined;
  }

  /** Of the looks that hit after `last` and by `due`, the one that gains most time for its length. */
  private latestLook(agenda: Agenda, goal: number, last: number, due: number): Hold | undefined {
    const since = Math.max(last, due - this.problem.context.periods[goal] - 1);
    let best: Hold | undefined;
    let most = -Infinity;
    for (const place of this.placesOf(goal)) {
      const { window, node, lead } = place;
      if ((due - since) / lead <= most) continue;
      const from = agenda.latestStart(place, lead, [last + 2 - lead, due + 1 - lead]);
      if (from === undefined || (from + lead - 1 - since) / lead <= most) continue;
      [best, most] = [{ window, node, from, to: from + lead }, (from + lead - 1 - since) / lead];
    }
    return best;
  }

  /** The look that hits soonest, from slot `first` on and before slot `next`. */
  private earliestLook(
    agenda: Agenda,
    goal: number,
    first: number,
    next: number,
  ): Hold | undefined {
    let best: Hold | undefined;
    for (const place of this.placesOf(goal)) {
      const { window, node, lead } = place;
      const end = best ? best.to - 1 : next;
      const from = agenda.earliestStart(place, lead, [first + 1 - lead, end - lead]);
      if (from !== undefined) best = { window, node, from, to: from + lead };
    }
    return best;
  }

  /** The windows in use that see the goal, and on each type the block that sees most beside it. */
  private placesOf(goal: number): Place[] {
    const known = this.places.get(goal);
    if (known) return known;
    const { context, types } = this.problem;
    const { blocks, blocksByGoal, leads, needsAllNodes, system } = context;
    const windows = new Set(this.inUse.filter(({ sees }) => sees.includes(goal)));
    const widest = new Map<number, number>();
    const size = (block = -1): number => (block < 0 ? 0 : rowAt(blocks.sees, block).length);
    for (const block of rowAt(blocksByGoal, goal)) {
      const type = blocks.type[block];
      if (types.includes(type) && size(block) > size(widest.get(type))) widest.set(type, block);
    }
    for (const block of widest.values()) windows.add(context.windowOf(block));
    const places = [...windows].flatMap((window) => {
      const { perNode } = system.receiverTypes[window.type];
      const nodes = context.nodesOf(ALL_NODES).filter((node) => perNode[node] > 0);
      const onAll = nodes.length === system.nodes ? [ALL_NODES] : [];
      const lead = leads[window.type][goal];
      return (needsAllNodes[goal] ? onAll : nodes).map((node) => ({ window, node, lead }));
    });
    this.places.set(goal, places);
    return places;
  }
}
