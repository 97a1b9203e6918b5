// The best prices for the density bound are the duals of a linear program: the least multiple of
// the receivers with which shares of blocks give every goal its load.
import { rowAt } from '@tuneplan/blocks';
import type { LinearSolver } from '@tuneplan/micntp';
import { smallest, sum } from '../collections.js';
import type { PlanningContext } from '../context.js';
import { densityAt, quickDensity, type Density } from '../density.js';
import { VERDICT } from '../tuning.js';

/** HiGHS only suggests prices. The bound is worked out from them here, so it is true regardless. */
export function bestDensity(
  solver: LinearSolver,
  context: PlanningContext,
  goals: readonly number[],
): Density {
  const quick = quickDensity(context, goals);
  const { blocks, system } = context;
  const rowOf = new Map(goals.map((goal, row) => [goal, row]));
  const receiversRow = (type: number): number => goals.length + 2 * type;
  const [starts, rows, values]: number[][] = [[0], [], []];
  const add = (row: number, value: number): void => {
    rows.push(row);
    values.push(value);
  };
  system.receiverTypes.forEach(({ perNode }, type) => {
    add(receiversRow(type), sum(perNode));
    add(receiversRow(type) + 1, smallest(perNode));
  });
  starts.push(rows.length);
  // A row asks for the goal's load on its best type, so that its entries are at most 1.
  const loads = goals.map((goal) =>
    smallest(system.receiverTypes.map((_, type) => context.load(goal, type))),
  );
  for (let block = 0; block < blocks.count; block++) {
    const type = blocks.type[block];
    for (const goal of rowAt(blocks.sees, block)) {
      const row = rowOf.get(goal);
      if (row !== undefined) add(row, loads[row] / context.load(goal, type));
    }
    if (rows.length === starts.at(-1)) continue;
    add(receiversRow(type), blocks.allNodes[block] ? -system.nodes : -1);
    if (blocks.allNodes[block]) add(receiversRow(type) + 1, -1);
    starts.push(rows.length);
  }
  if (rows.length > VERDICT.mostEntries) return quick;

  const rowLower = new Float64Array(receiversRow(system.receiverTypes.length));
  rowLower.set(loads);
  const costs = new Float64Array(starts.length - 1);
  costs[0] = 1;
  const columns = {
    starts: Int32Array.from(starts),
    rows: Int32Array.from(rows),
    values: Float64Array.from(values),
  };
  const { duals } = solver.minimize(
    { costs, rowLower, columns },
    { tolerance: 1e-9, presolve: false },
  );
  const prices = new Float64Array(context.goals.length);
  goals.forEach((goal, row) => (prices[goal] = duals[row] > 1e-12 ? duals[row] * loads[row] : 0));
  const exact = densityAt(context, prices);
  return exact.share > quick.share * (1 + 1e-9) ? exact : quick;
}
