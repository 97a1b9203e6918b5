// Resizes the parts of a loop so that its rates fall short by least. A part is a run of slots in
// which no receiver is retuned. This is a pattern search: each part in turn is made longer or
// shorter by a step, if that lowers the shortfall and breaks no deadline, and then the step is halved.
import { goalWeights } from '@tuneplan/model/internal';
import { largest, sum } from '../collections.js';
import type { PlanningContext } from '../context.js';
import { StepBudget } from '../step-budget.js';
import { BUDGET } from '../tuning.js';
import type { Window } from '../windows.js';
import type { Loop } from './loop.js';

export interface Sharing {
  /** Its goals keep their deadlines up to position `firstRate`, and ask for their rates from there on. */
  readonly context: PlanningContext;
  readonly firstRate: number;
  readonly trackShare?: number;
  /** The most slots of a loop. */
  readonly longest: number;
}

/** A window that is held from one part up to another, which may lie in the next lap. */
interface Stay {
  readonly from: number;
  readonly to: number;
  readonly lead: number;
}

/** The squared shortfall, which is Infinity if a deadline is late, and the hits of each rate. */
interface Measure {
  readonly squares: number;
  readonly hits: readonly number[];
}

export function shareOut(sharing: Sharing, loop: Loop): { loop: Loop; shortfall: number } {
  const { context, firstRate, longest } = sharing;
  const firsts = [...loop.keys()].filter(
    (slot) => slot === 0 || loop[slot].some((window, at) => window !== loop[slot - 1][at]),
  );
  const rows = firsts.map((slot) => loop[slot]);
  const lengths = firsts.map((slot, at) => (firsts[at + 1] ?? loop.length) - slot);
  const stays = staysByGoal(context, rows);
  const weights = goalWeights(context.goals.slice(firstRate), sharing.trackShare);
  const budget = new StepBudget(BUDGET.remedy);

  const rated = context.goals.slice(firstRate);
  const measure = (): Measure => {
    const ends = [0];
    for (let at = 0; at < 2 * lengths.length; at++)
      ends.push(ends[at] + lengths[at % lengths.length]);
    const lap = ends[lengths.length];
    budget.spend(10 * sum(stays.map(({ length }) => length + 1)));
    const all = stays.map((own) => hitsOf(own, ends, lap));
    const hits = all.slice(firstRate).map((each) => each.hits);
    const lacks = rated.map(
      ({ rate }, at) => weights[at] * Math.max(0, 1 - hits[at] / (rate * lap)) ** 2,
    );
    const isLate = all.some(({ gap }, goal) => goal < firstRate && gap > context.periods[goal]);
    return { squares: isLate || lap > longest ? Infinity : sum(lacks), hits };
  };
  let best = measure();
  // A slot that gives no rate a hit goes even if nothing is short.
  const isBetter = ({ squares, hits }: Measure, change: number): boolean =>
    hits.every((count, at) => count > 0 || best.hits[at] === 0) &&
    (squares < best.squares - LEAST_GAIN ||
      (change < 0 && squares <= best.squares && sum(hits) === sum(best.hits)));
  for (let step = 2 ** Math.floor(Math.log2(largest(lengths))); step >= 1 && !budget.isSpent;) {
    const before = best;
    for (let at = 0; at < lengths.length && !budget.isSpent; at++) {
      for (const change of lengths[at] > step ? [-step, step] : [step]) {
        lengths[at] += change;
        const now = measure();
        if (isBetter(now, change)) {
          best = now;
          break;
        }
        lengths[at] -= change;
      }
    }
    if (best === before) step /= 2;
  }
  const resized = rows.flatMap((row, at) => new Array<Loop[number]>(lengths[at]).fill(row));
  return { loop: resized, shortfall: Math.sqrt(best.squares) };
}

/** A smaller gain is not worth a longer loop. */
const LEAST_GAIN = 1e-7;

/** For each goal, the stays that see it, on one node or on all as it needs. */
function staysByGoal(context: PlanningContext, rows: Loop): Stay[][] {
  const { system, leads, needsAllNodes } = context;
  const nodeOf = [...Array(system.nodes).keys()].flatMap((node) =>
    new Array<number>(sum(system.receiverTypes.map(({ perNode }) => perNode[node]))).fill(node),
  );
  const stays = context.goals.map((): Stay[] => []);
  const holders = (window: Window, part: number): number[] =>
    nodeOf.flatMap((_, at) => (rows[part % rows.length][at] === window ? [at] : []));
  rows.forEach((row, from) => {
    for (const window of new Set(row)) {
      if (window === null) continue;
      const here = holders(window, from);
      const isOnAll = new Set(here.map((at) => nodeOf[at])).size === system.nodes;
      const teams = [...here.map((at) => [at]), ...(isOnAll && system.nodes > 1 ? [here] : [])];
      for (const team of teams) {
        const holds = (part: number): boolean =>
          team.every((at) => rows[part % rows.length][at] === window);
        let to = from + 1;
        while (to < from + rows.length && holds(to)) to++;
        const isUnbroken = to === from + rows.length;
        if (isUnbroken ? from > 0 : holds(from + rows.length - 1)) continue;
        for (const goal of window.sees) {
          if (needsAllNodes[goal] === +(team.length > 1))
            stays[goal].push({ from, to, lead: isUnbroken ? 1 : leads[window.type][goal] });
        }
      }
    }
  });
  return stays;
}

/** In one lap, given the slot at which each part of two laps starts. */
function hitsOf(
  stays: readonly Stay[],
  ends: readonly number[],
  lap: number,
): { hits: number; gap: number } {
  const runs = stays
    .map(({ from, to, lead }) => [ends[from] + lead - 1, ends[to]])
    .filter(([first, end]) => first < end)
    .map(([first, end]) => (first < lap ? [first, end] : [first - lap, end - lap]))
    .sort((a, b) => a[0] - b[0]);
  let reached = largest(runs.map(([, end]) => end)) - lap;
  let [hits, gap] = [0, runs.length > 0 ? 1 : Infinity];
  for (const [first, end] of runs) {
    gap = Math.max(gap, first - reached + 1);
    hits += Math.max(0, end - Math.max(first, reached));
    reached = Math.max(reached, end);
  }
  return { hits, gap };
}
