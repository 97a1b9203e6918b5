/* General solvers that run in this process, on an instance's plain covering program. */
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  containmentMatrix,
  loadLinearSolver,
  type Instance,
  type LinearProgram,
} from '@tuneplan/micntp';
import { timed } from '../figures.js';

/** A peer's word on an instance, not yet checked. */
export interface Claimed {
  /** Of each cover. Absent without an answer. */
  amounts?: number[];
  proved: boolean;
  seconds: number;
}

/**
 * For an instance with no `min` or `max`. The covers are the first columns, and then comes what each
 * soft target lacks. The limits are the last rows.
 */
export function plainProgram(instance: Instance): LinearProgram & { columnUpper: Float64Array } {
  const { covers, targets, limits = [], minimize, variables } = instance;
  const matrix = containmentMatrix(instance);
  const counted = limits.map((limit) => limit.covers && new Set(limit.covers));
  const columns = covers.map(({ id, cost = 1 }, cover) => ({
    cost: minimize === 'penalty' ? 0 : cost,
    most: variables === 'integer' ? Infinity : 1,
    rows: [...matrix.rows.subarray(matrix.starts[cover], matrix.starts[cover + 1])],
    limits: limits.flatMap(({ by }, at) =>
      (counted[at]?.has(id) ?? true) ? { at, weight: by === 'cost' ? cost : 1 } : [],
    ),
  }));
  targets.forEach(({ penalty, demand = 1 }, row) => {
    if (penalty !== undefined)
      columns.push({ cost: penalty, most: demand, rows: [row], limits: [] });
  });
  const starts = new Int32Array(columns.length + 1);
  columns.forEach((own, at) => (starts[at + 1] = starts[at] + own.rows.length + own.limits.length));
  return {
    costs: Float64Array.from(columns, ({ cost }) => cost),
    columnUpper: Float64Array.from(columns, ({ most }) => most),
    rowLower: Float64Array.from([
      ...targets.map(({ demand = 1 }) => demand),
      ...limits.map(() => -Infinity),
    ]),
    rowUpper: Float64Array.from([...targets.map(() => Infinity), ...limits.map(({ max }) => max)]),
    columns: {
      starts,
      rows: Int32Array.from(
        columns.flatMap((own) => [...own.rows, ...own.limits.map(({ at }) => targets.length + at)]),
      ),
      values: Float64Array.from(
        columns.flatMap((own) => [
          ...own.rows.map(() => 1),
          ...own.limits.map(({ weight }) => weight),
        ]),
      ),
    },
  };
}

export async function runHighs(instance: Instance, timeLimit: number): Promise<Claimed> {
  const solver = await loadLinearSolver();
  const program = { ...plainProgram(instance), integer: true };
  const { result, ms } = await timed(() => solver.minimize(program, { timeLimit }));
  const amounts = result.objective < Infinity ? [...result.values] : undefined;
  return { amounts, proved: result.status === 'optimal', seconds: ms / 1000 };
}

/** For an instance with no limits. `folder` is one in which or-tools-wasm is installed. */
export async function runCpSat(
  instance: Instance,
  timeLimit: number,
  folder: string,
): Promise<Claimed> {
  const entry = createRequire(join(resolve(folder), 'index.js')).resolve('or-tools-wasm/cp-sat');
  const { CpModel, CpSolver, LinearExpr } = await import(pathToFileURL(entry).href);
  const { costs, columnUpper, rowLower, columns } = plainProgram(instance);
  const largestDemand = rowLower.reduce((a, b) => Math.max(a, b));
  const model = new CpModel();
  const terms = Array.from(rowLower, (): unknown[] => []);
  const variables = Array.from(columnUpper, (most, column) => {
    const variable: unknown = model.newIntVar(0, Math.min(most, largestDemand));
    const rows = columns.rows.subarray(columns.starts[column], columns.starts[column + 1]);
    for (const row of rows) terms[row].push(variable);
    return variable;
  });
  // Its own sums copy all terms for each one that they add.
  const sum = (members: unknown[], weight: (place: number) => number): unknown =>
    new LinearExpr(
      model,
      new Map(members.map((member, place) => [(member as { index: number }).index, weight(place)])),
    );
  terms.forEach((members, row) => {
    model.addLinearConstraint(
      sum(members, () => 1),
      rowLower[row],
      members.length * largestDemand,
    );
  });
  model.minimize(sum(variables, (column) => costs[column]));
  const solver = new CpSolver();
  const status = solver.statusName(
    await solver.solve(model, { numSearchWorkers: 1, maxTimeInSeconds: timeLimit }),
  );
  const answered = status === 'OPTIMAL' || status === 'FEASIBLE';
  return {
    amounts: answered ? variables.map((variable) => solver.value(variable)) : undefined,
    proved: status === 'OPTIMAL',
    seconds: solver.wallTime,
  };
}
