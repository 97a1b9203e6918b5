// A problem cut down to what an exhaustive search has to tell apart.
import { rowAt } from '@tuneplan/blocks';
import { ALL_NODES } from '@tuneplan/construction';
import { groupBy, largest, smallest } from '../collections.js';
import type { Problem } from '../problem.js';
import { SEARCH } from '../tuning.js';
import type { Window } from '../windows.js';

/** A deadline, standing for every goal that is kept whenever it is. */
interface Requirement {
  readonly period: number;
  readonly due: number;
  /** On how many nodes its window must be at once. */
  readonly nodesNeeded: number;
  /** For each choice, its lead there, or 0 where that does not see it. */
  readonly leads: readonly number[];
}

/** A window that a machine may hold. A choice is a position in the list of these. */
interface CandidateWindow {
  readonly window: Window;
  readonly requirements: readonly number[];
  /** The lengths of stay at which it begins to serve something, ascending. */
  readonly leads: readonly number[];
}

/** What holds one window at a time: a receiver, or one of every node in lockstep. */
interface Machine {
  readonly type: number;
  /** `ALL_NODES` where one machine stands for a receiver of every node. */
  readonly node: number;
  /** Machines of a bank are neighbours, and share this number. */
  readonly bank: number;
  /** The choice that it holds, or -1, and since when. */
  readonly holds: number;
  readonly since: number;
}

export interface SearchProblem {
  readonly requirements: readonly Requirement[];
  readonly choices: readonly CandidateWindow[];
  readonly machines: readonly Machine[];
  readonly reserved: readonly { choice: number; bank: number; from: number; to: number }[];
}

/** The window of every block that sees one of the goals. Undefined if there are far too many. */
export function everyWindow(
  { context, types }: Problem,
  goals: readonly number[],
): Window[] | undefined {
  const blocks = new Set<number>();
  for (const goal of goals) {
    for (const block of rowAt(context.blocksByGoal, goal))
      if (types.includes(context.blocks.type[block])) blocks.add(block);
    if (blocks.size > SEARCH.mostWindows) return undefined;
  }
  return [...blocks].map((block) => context.windowOf(block));
}

/** Has a solution exactly when the goals can be kept with these windows. Undefined if too large. */
export function searchProblemOf(
  problem: Problem,
  goals: readonly number[],
  candidates: readonly Window[],
): SearchProblem | undefined {
  const { context, types, pool, reserved, due } = problem;
  const { needsAllNodes, periods, system } = context;
  // Tracks alone gain nothing from nodes that differ: every node can copy the one with fewest
  // receivers.
  const inLockstep = reserved.length === 0 && goals.every((goal) => needsAllNodes[goal]);
  const receivers = pool.receivers.filter(({ type }) => types.includes(type));
  const wanted = new Set(goals);
  const seen = (window: Window): number[] => window.sees.filter((goal) => wanted.has(goal));
  const held = receivers.flatMap(({ window }) =>
    window && seen(window).length > 0 ? [window] : [],
  );
  const given = new Set([...held, ...reserved.map(({ window }) => window)]);
  const all = [...new Set([...given, ...candidates])];
  if (all.length > SEARCH.mostWindows) return undefined;
  const goalsSeen = all.map((window) => new Set(seen(window)));
  const windows = all.filter(
    (window, at) =>
      given.has(window) ||
      !all.some(
        ({ type }, other) =>
          type === window.type &&
          (goalsSeen[other].size > goalsSeen[at].size ||
            (goalsSeen[other].size === goalsSeen[at].size && other < at)) &&
          seen(window).every((goal) => goalsSeen[other].has(goal)),
      ),
  );

  const kept = windows.map((window) => goalsSeen[all.indexOf(window)]);
  const requirements = withoutImplied(
    goals.map((goal) => ({
      period: periods[goal],
      due: due[goal],
      nodesNeeded: needsAllNodes[goal] && !inLockstep ? system.nodes : 1,
      leads: windows.map(({ type }, at) => (kept[at].has(goal) ? context.leads[type][goal] : 0)),
    })),
  );
  if (requirements === undefined) return undefined;
  const choices = windows.map((window, at): CandidateWindow => {
    const own = [...requirements.keys()].filter(
      (requirement) => requirements[requirement].leads[at] > 0,
    );
    const leads = new Set(own.map((requirement) => requirements[requirement].leads[at]));
    if (reserved.some((seat) => seat.window === window)) leads.add(1);
    return { window, requirements: own, leads: [...leads].sort((a, b) => a - b) };
  });

  const machines = inLockstep
    ? types.flatMap((type) => lockstepMachines(problem, type, windows))
    : receivers.map(({ type, node, window, since }) => {
        const holds = window ? windows.indexOf(window) : -1;
        return { type, node, bank: context.bank(type, node), holds, since };
      });
  if (machines.length > SEARCH.mostMachines) return undefined;
  return {
    requirements,
    choices,
    machines,
    reserved: reserved.map(({ window, node, from, to }) => {
      return { choice: windows.indexOf(window), bank: context.bank(window.type, node), from, to };
    }),
  };
}

function lockstepMachines(
  { context, pool }: Problem,
  type: number,
  windows: readonly Window[],
): Machine[] {
  const everywhere = windows.filter(
    (window) => window.type === type && pool.heldSince(window, true) < Infinity,
  );
  return Array.from({ length: smallest(context.system.receiverTypes[type].perNode) }, (_, at) => ({
    type,
    node: ALL_NODES,
    bank: type,
    holds: windows.indexOf(everywhere[at]),
    since: at < everywhere.length ? pool.heldSince(everywhere[at], true) : 0,
  }));
}

/** Leaves out each requirement that is met whenever another is. Undefined if too many remain. */
function withoutImplied(all: readonly Requirement[]): Requirement[] | undefined {
  const implies = (a: Requirement, b: Requirement): boolean =>
    a.period <= b.period &&
    a.due <= b.due &&
    a.nodesNeeded >= b.nodesNeeded &&
    a.leads.every((lead, at) => lead === 0 || (b.leads[at] > 0 && b.leads[at] <= lead));
  const distinct = groupBy(
    all,
    (requirement) =>
      `${requirement.period} ${requirement.due} ${requirement.nodesNeeded} ${requirement.leads.join()}`,
  );
  if (distinct.size > SEARCH.mostWindows) return undefined;
  const requirements = [...distinct.values()].map(([first]) => first);
  const left = requirements.filter(
    (requirement) =>
      !requirements.some((other) => other !== requirement && implies(other, requirement)),
  );
  return left.length > SEARCH.mostRequirements ||
    largest(left.map(({ leads }) => largest(leads))) > SEARCH.longest
    ? undefined
    : left;
}
