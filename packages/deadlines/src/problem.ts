import type { Random } from '@tuneplan/model';
import { groupBy } from './collections.js';
import type { Hold, PlanningContext } from './context.js';
import type { ReceiverPool } from './receivers.js';

/**
 * What a timetable should be like. A `sparse` one looks no more often than it must, and leaves the
 * rest to rates. A `dense` one has a short frame, which can be slowed down to make stays long. A
 * `short` one has about the shortest frame there is.
 */
export type Style = 'sparse' | 'dense' | 'short';

/** The deadlines of a group of receiver types, in the present state. */
export interface Problem {
  readonly context: PlanningContext;
  readonly types: readonly number[];
  readonly pool: ReceiverPool;
  /** For each goal, the last slot in which its next hit is in time. */
  readonly due: Float64Array;
  /** The receivers that user requests take. A timetable fits beside those that hold to Infinity. */
  readonly reserved: readonly Hold[];
  readonly style: Style;
  readonly random: Random;
}

/**
 * What a new timetable must honour: the looks that are under way, and each goal's due slot once
 * they have ended.
 */
export interface Commitments {
  /** Those looks, which pin their receivers. */
  readonly pins: readonly Hold[];
  readonly due: Float64Array;
}

/** The receivers' pins that some of these goals count on, and that no user request displaces. */
export function commitmentsFor(problem: Problem, goals: readonly number[]): Commitments {
  const { pool, types, reserved, context } = problem;
  const wanted = new Set(goals);
  const pins: Hold[] = [];
  for (const { type, node, window, pinnedUntil } of pool.receivers) {
    if (window === null || pinnedUntil <= 0 || !types.includes(type)) continue;
    if (!window.sees.some((goal) => wanted.has(goal))) continue;
    const rivals = [...reserved, ...pins].filter(
      (hold) => hold.node === node && hold.window.type === type && hold.window !== window,
    );
    const size = context.system.receiverTypes[type].perNode[node];
    const isFull = (slot: number): boolean => {
      const there = rivals.filter(({ from, to }) => from <= slot && slot < to);
      return new Set(there.map((hold) => hold.window)).size >= size;
    };
    let to = pinnedUntil;
    for (const { from } of rivals) if (from < to && isFull(from)) to = from;
    if (to > 0) pins.push({ window, node, from: 0, to });
  }
  return commitmentsFrom(problem, pins);
}

export function commitmentsFrom(
  { context, pool, due }: Problem,
  pins: readonly Hold[],
): Commitments {
  const { leads, periods, needsAllNodes, system } = context;
  const later = due.slice();
  for (const [window, holds] of groupBy(pins, (pin) => pin.window)) {
    const stays = holds.map(({ node, to }) => [pool.holder(window, node)?.since ?? 0, to]);
    const onAll = [
      Math.max(...stays.map(([since]) => since)),
      Math.min(...stays.map(([, to]) => to)),
    ];
    for (const goal of window.sees) {
      if (needsAllNodes[goal] && holds.length < system.nodes) continue;
      for (const [since, to] of needsAllNodes[goal] ? [onAll] : stays) {
        const firstHit = Math.max(0, since + leads[window.type][goal] - 1);
        if (firstHit < to && firstHit <= later[goal])
          later[goal] = Math.max(later[goal], to - 1 + periods[goal]);
      }
    }
  }
  return { pins, due: later };
}
