// Deadlines come first, but a timetable that ignored rates could leave no gap long enough for a
// dwell. So it is asked to leave some, and does if it can.
import { rowAt } from '@tuneplan/blocks';
import type { Task } from './booking/assign-windows.js';
import type { Hints } from './booking/booker.js';
import { groupBy, largest } from './collections.js';
import type { Hold } from './context.js';
import type { Problem } from './problem.js';
import { RATES } from './tuning.js';

/** `goals` are those of the problem's types that ask for a rate. */
export function roomForRates(
  { context, pool, types }: Problem,
  goals: readonly number[],
  planLength: number,
): Pick<Hints, 'stays' | 'gaps'> {
  const { blocks, blocksByGoal, leads, needsAllNodes } = context;
  const waiting = new Set(goals.filter((goal) => context.leastLead(goal) > 1));
  // A stay that is cut short of its first hit is lost, which matters only if it is long.
  const stays = pool.receivers.flatMap(({ type, node, window, since }): Hold[] => {
    if (!window || !types.includes(type)) return [];
    const lead = largest(window.sees.map((goal) => (waiting.has(goal) ? leads[type][goal] : 0)));
    return lead > planLength / 2 && since + lead > 0
      ? [{ window, node, from: 0, to: since + lead }]
      : [];
  });
  const visits = [...waiting].map((goal) => {
    const block = rowAt(blocksByGoal, goal).find((each) =>
      types.includes(blocks.type[each]),
    ) as number;
    return { goal, block, lead: leads[blocks.type[block]][goal] };
  });
  const kinds = groupBy(visits, ({ goal, block }) => 2 * blocks.type[block] + needsAllNodes[goal]);
  const gaps = [...kinds.values()].map((own): Task => {
    const { goal, block, lead } = own.reduce((a, b) => (b.lead > a.lead ? b : a));
    const period = Math.round(lead / Math.min(RATES.mostForGaps, context.goals[goal].rate));
    return {
      window: context.windowOf(block),
      onAllNodes: needsAllNodes[goal] === 1,
      length: Math.floor(RATES.gapOverLead * lead),
      period,
      latestStart: period,
    };
  });
  return { stays, gaps };
}
