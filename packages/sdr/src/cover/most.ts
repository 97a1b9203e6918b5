// The greatest priority that N windows can receive. Let s(j) count the chosen centres among the
// first j candidates, and let u(i) be 1 if channel i is missed. The candidates that receive a
// channel are one or two runs [a, b), so:
//
//   minimise Σ priority(i) · u(i)   where   u(i) + Σ over its runs (s(b) − s(a)) ≥ 1,
//                                           0 = s(0) ≤ s(1) ≤ … ≤ N.
//
// A row has at most five entries, however dense the list. With one run a channel the matrix is a
// network matrix, so without a DC guard the linear relaxation is already whole.
import { loadLinearSolver, type LinearProgram } from '@tuneplan/micntp';
import type { Band } from '@tuneplan/model';
import { priorityOf, type Channel } from '../channel.js';
import { runsReceiving } from './candidates.js';
import type { WindowRule } from './window-rule.js';

interface Demand {
  readonly runs: readonly Band[];
  readonly weight: number;
}

export async function mostChannels(
  channels: readonly Channel[],
  candidates: readonly number[],
  rule: WindowRule,
  count: number,
  timeLimit: number,
): Promise<{ centres: number[]; proved: boolean }> {
  const lightest = channels.reduce(
    (least, channel) => Math.min(least, priorityOf(channel)),
    Infinity,
  );
  const demands = channels.map((channel) => ({
    runs: runsReceiving(candidates, channel, rule),
    weight: priorityOf(channel) / lightest,
  }));
  const size = candidates.length;
  const start = pointOf(chooseGreedily(demands, size, count), demands, size);
  const program = programOf(demands, size, count);
  const solver = await loadLinearSolver();
  const solution = solver.minimize(program, { timeLimit, start });

  const startCost = start.reduce((sum, value, column) => sum + value * program.costs[column], 0);
  const point = solution.objective <= startCost ? solution.values : start;
  const centres = candidates.filter((_, at) => point[at] - (at > 0 ? point[at - 1] : 0) > 0.5);
  return { centres, proved: solution.status === 'optimal' };
}

/** Column j is s(j + 1), and the u(i) follow. */
function programOf(demands: readonly Demand[], size: number, count: number): LinearProgram {
  const columns = Array.from({ length: size + demands.length }, () => new Map<number, number>());
  const add = (row: number, column: number, value: number): void => {
    if (column < 0) return;
    const sum = (columns[column].get(row) ?? 0) + value;
    if (sum === 0) columns[column].delete(row);
    else columns[column].set(row, sum);
  };
  const addRun = (row: number, [from, to]: Band): void => {
    add(row, to - 1, 1);
    add(row, from - 1, -1);
  };
  for (let at = 0; at < size; at++) addRun(at, [at, at + 1]);
  demands.forEach(({ runs }, at) => {
    for (const run of runs) addRun(size + at, run);
    add(size + at, size + at, 1);
  });

  const starts = new Int32Array(columns.length + 1);
  columns.forEach((column, at) => (starts[at + 1] = starts[at] + column.size));
  return {
    costs: Float64Array.from(columns, (_, at) => (at < size ? 0 : demands[at - size].weight)),
    columnUpper: new Float64Array(columns.length).fill(1).fill(count, 0, size),
    rowLower: new Float64Array(columns.length).fill(1, size),
    columns: {
      starts,
      rows: Int32Array.from(columns.flatMap((column) => [...column.keys()])),
      values: Float64Array.from(columns.flatMap((column) => [...column.values()])),
    },
    integer: true,
  };
}

/** The answer to fall back on: again and again, the candidate that adds the most. */
function chooseGreedily(demands: readonly Demand[], size: number, count: number): Set<number> {
  const chosen = new Set<number>();
  let missed = demands;
  while (chosen.size < count && missed.length > 0) {
    const steps = new Float64Array(size + 1);
    for (const { runs, weight } of missed) {
      for (const [from, to] of runs) {
        steps[from] += weight;
        steps[to] -= weight;
      }
    }
    let [best, bestGain, gain] = [0, 0, 0];
    for (let at = 0; at < size; at++) {
      if ((gain += steps[at]) > bestGain) [best, bestGain] = [at, gain];
    }
    chosen.add(best);
    missed = missed.filter(({ runs }) => !runs.some(([from, to]) => from <= best && best < to));
  }
  return chosen;
}

function pointOf(
  chosen: ReadonlySet<number>,
  demands: readonly Demand[],
  size: number,
): Float64Array {
  const before = [0];
  for (let at = 0; at < size; at++) before.push(before[at] + Number(chosen.has(at)));
  const missed = demands.map(({ runs }) =>
    Number(runs.every(([from, to]) => before[from] === before[to])),
  );
  return Float64Array.from([...before.slice(1), ...missed]);
}
