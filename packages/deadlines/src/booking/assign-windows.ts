// Assigns each goal one window to be seen through. That turns deadlines into tasks that compete for
// receivers and for nothing else.
//
// It is a greedy set cover: the most demanding unassigned goal takes the window that serves most of
// the others for its cost. Goals that ask no more of that window are assigned to it at no cost.
import { rowAt } from '@tuneplan/blocks';
import { groupBy, largest, smallest, sum } from '../collections.js';
import type { Commitments, Problem } from '../problem.js';
import type { StepBudget } from '../step-budget.js';
import { WINDOW_CHOICE } from '../tuning.js';
import type { Window } from '../windows.js';

/** A window that must be held for `length` slots, with starts at most `period` slots apart. */
export interface Task {
  readonly window: Window;
  readonly onAllNodes: boolean;
  readonly length: number;
  readonly period: number;
  readonly latestStart: number;
}

/** Leaving such a window even for a slot would miss the deadline. */
export function isPermanent({ length, period }: Pick<Task, 'length' | 'period'>): boolean {
  return length >= period;
}

/** The one series of looks that keeps all these goals. */
export function taskFor(
  { context }: Problem,
  { due }: Commitments,
  window: Window,
  onAllNodes: boolean,
  goals: readonly number[],
): Task {
  const leads = context.leads[window.type];
  const length = largest(goals.map((goal) => leads[goal]));
  let [period, latestStart] = [Infinity, Infinity];
  for (const goal of goals) {
    // A look that is longer than a goal's lead hits it more than once, which shortens its gap.
    period = Math.min(period, context.periods[goal] + length - leads[goal]);
    latestStart = Math.min(latestStart, due[goal] - leads[goal] + 1);
  }
  return { window, onAllNodes, length, period, latestStart };
}

/** A block, or a window that is in use. */
interface Candidate {
  readonly type: number;
  readonly onAllNodes: boolean;
  readonly sees: ArrayLike<number>;
  readonly source: number | Window;
  readonly preference: number;
}

/**
 * `inUse` are windows to stay with if they are nearly as good. `noise` varies the choice, for when
 * an earlier one led nowhere.
 */
export function assignWindows(
  problem: Problem,
  goals: readonly number[],
  commitments: Commitments,
  inUse: readonly Window[],
  noise: number,
  budget: StepBudget,
): Task[] {
  const { context, types, pool, reserved, random } = problem;
  const { blocks, blocksByGoal, leads, periods, needsAllNodes, system } = context;
  const free = system.receiverTypes.map(({ perNode }) => [...perNode]);
  for (const { window, node, to } of reserved) if (to === Infinity) free[window.type][node]--;
  const [onAny, onAll] = [free.map(sum), free.map((counts) => smallest(counts))];
  const used = free.map(() => 0);
  // What each goal would cost in a window of its own; 0 once it is assigned.
  const unassignedCost = new Float64Array(periods.length);
  const loads = new Float64Array(periods.length);
  for (const goal of goals) {
    loads[goal] = smallest(types.map((type) => context.load(goal, type)));
    unassignedCost[goal] = loads[goal] * (needsAllNodes[goal] ? system.nodes : 1);
  }
  const knownWindows = groupBy(
    [...new Set([...inUse, ...reserved.map(({ window }) => window)])].flatMap((window) =>
      window.sees.filter((goal) => unassignedCost[goal] > 0).map((goal) => ({ goal, window })),
    ),
    ({ goal }) => goal,
  );
  const userWindows = new Set(reserved.map(({ window }) => window));

  const candidatesFor = (goal: number): Candidate[] => {
    const onAllNodes = needsAllNodes[goal] === 1;
    const windows = (knownWindows.get(goal) ?? [])
      .map(({ window }) => window)
      .filter(({ type }) => !onAllNodes || !system.receiverTypes[type].perNode.includes(0));
    const known = windows.map((window) => {
      const preference = userWindows.has(window)
        ? WINDOW_CHOICE.userPreference
        : WINDOW_CHOICE.inUsePreference;
      return { type: window.type, onAllNodes, sees: window.sees, source: window, preference };
    });
    // A goal that cannot wait for a lead has to stay where it is.
    const stays = known.filter(
      ({ type, source }) =>
        leads[type][goal] - 1 > problem.due[goal] && pool.heldSince(source, onAllNodes) < 0,
    );
    if (stays.length > 0 && loads[goal] === 1) return stays;
    const candidates: Candidate[] = known;
    for (const block of rowAt(blocksByGoal, goal)) {
      const type = blocks.type[block];
      if (!types.includes(type)) continue;
      const sees = rowAt(blocks.sees, block);
      const all = blocks.allNodes[block] === 1 && system.nodes > 1;
      candidates.push({ type, onAllNodes: all, sees, source: block, preference: 1 });
    }
    return candidates;
  };

  const tasks: Task[] = [];
  const lowOf = (goal: number): number => context.goals[goal].emitters[0].band[0];
  // Among equals, working up from the lowest frequency leaves no stragglers.
  const order = goals.toSorted(
    (a, b) => loads[b] - loads[a] || needsAllNodes[b] - needsAllNodes[a] || lowOf(a) - lowOf(b),
  );
  for (const first of order) {
    if (unassignedCost[first] === 0) continue;
    const period = periods[first];
    const isServedBy = (goal: number, { type, onAllNodes }: Candidate): boolean => {
      if (unassignedCost[goal] === 0 || (needsAllNodes[goal] === 1 && !onAllNodes)) return false;
      const [length, lead] = [leads[type][first], leads[type][goal]];
      return length >= period || (lead <= length && period + lead - length <= periods[goal]);
    };
    // A user request's window brings a receiver of its own.
    const costOf = ({ type, onAllNodes, source }: Candidate): number =>
      context.load(first, type) /
      ((onAllNodes ? onAll : onAny)[type] + +userWindows.has(source as Window));

    let best: Candidate | undefined;
    let bestScore = 0;
    for (const candidate of candidatesFor(first)) {
      const { sees, type, preference } = candidate;
      let gain = 0;
      for (let at = 0; at < sees.length; at++)
        if (unassignedCost[sees[at]] > 0 && isServedBy(sees[at], candidate))
          gain += unassignedCost[sees[at]];
      budget.spend(sees.length + 10);
      const cost = costOf(candidate);
      const price = Math.exp(WINDOW_CHOICE.crowdingPrice * Math.min(2, used[type] + cost));
      const perturbation = noise > 0 ? 1 + noise * random.fraction() : 1;
      const score = (gain * preference * perturbation) / (cost * price);
      if (score > bestScore) [best, bestScore] = [candidate, score];
    }
    if (best === undefined) continue;

    const { type, onAllNodes, source } = best;
    const window = typeof source === 'number' ? context.windowOf(source) : source;
    const chosen = best;
    const served = window.sees.filter((goal) => isServedBy(goal, chosen));
    for (const goal of served) unassignedCost[goal] = 0;
    used[type] += costOf(best);
    tasks.push(taskFor(problem, commitments, window, onAllNodes, served));
    // Goals that ask more of this window can still share its receiver.
    for (const goal of window.sees) {
      if (unassignedCost[goal] > 0)
        knownWindows.set(goal, [...(knownWindows.get(goal) ?? []), { goal, window }]);
    }
  }
  return tasks;
}
