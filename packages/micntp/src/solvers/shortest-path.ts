/*
 * The shortest path for (1-I; cost | 1-I). Drop the targets that lie in others. The rest are in the
 * same order by both ends, so each cover holds a run of them. Let d(k) be the least cost of the
 * first k targets. Some cover holds target k, and if its run starts at target s,
 *
 *     d(k + 1) = min over those covers of d(s) + cost.
 *
 * A heap holds d(s) + cost for each cover whose run has started. Each cover enters and leaves it
 * once, so the time is O(n log n).
 */
import { pick, sortedHulls } from '../instance/interval-sets.js';
import { maximalRanks } from '../instance/nesting.js';
import type { Problem } from '../instance/problem.js';
import { Heap } from './heap.js';
import type { Meter } from './meter.js';
import { PROVED, type Outcome } from './run.js';
import { sweepOnce } from './sweep.js';

export function shortestPath(problem: Problem, meter: Meter): Outcome {
  const covers = sortedHulls(problem.coverSets);
  const targets = sortedHulls(problem.targetSets);
  const costs = pick(problem.costs, covers.order);
  const maximal = maximalRanks(targets);
  meter.chargeSort(costs.length + targets.order.length);
  meter.operations += targets.order.length;

  const open = new Heap(costs.length, meter);
  const runStart = new Int32Array(costs.length);
  const lastCover = new Int32Array(maximal.length);
  let distance = 0;
  let next = 0;
  for (let step = 0; step < maximal.length; step++, meter.operations++) {
    const low = targets.lows[maximal[step]];
    const high = targets.highs[maximal[step]];
    for (; next < costs.length && covers.lows[next] <= low; next++, meter.operations++) {
      runStart[next] = step;
      if (covers.highs[next] >= high) open.push(next, distance + costs[next]);
    }
    while (open.size > 0 && covers.highs[open.top] < high) open.pop();
    // The sweep names every target that nothing contains, the dropped ones included.
    if (open.size === 0) return sweepOnce(problem, meter);
    lastCover[step] = open.top;
    distance = open.topKey;
  }

  const amounts = new Float64Array(costs.length);
  for (let step = maximal.length; step > 0; step = runStart[lastCover[step - 1]]) {
    amounts[covers.order[lastCover[step - 1]]] = 1;
    meter.operations++;
  }
  return { amounts, bound: PROVED };
}
