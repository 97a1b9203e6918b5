import type { Highs, HighsCallbackMap, InterruptCallbackEvent, Model, ModelData } from 'highs';
import { MicntpError } from '../error.js';
import type { LinearProgram, LinearSolution, MinimizeOptions } from './program.js';

const MAX_INT = 2 ** 31 - 1;

export function minimize(
  highs: Highs,
  program: LinearProgram,
  options: MinimizeOptions,
): LinearSolution {
  if (program.costs.length === 0) return withoutColumns(program);
  const model = highs.createModel();
  try {
    model.options.set(settingsFor(program, options));
    pass(model, modelData(program));
    const { modelStatus } = model.run(callbacksFor(highs, program, options));
    return readSolution(highs, model, program, statusOf(highs, modelStatus, program));
  } finally {
    model.dispose();
  }
}

/** HiGHS calls such a model empty, whatever its rows ask for. */
function withoutColumns({ rowLower, rowUpper }: LinearProgram): LinearSolution {
  const feasible = rowLower.every((lower, row) => lower <= 0 && (rowUpper?.[row] ?? 0) >= 0);
  const objective = feasible ? 0 : Infinity;
  return {
    status: feasible ? 'optimal' : 'infeasible',
    objective,
    bound: objective,
    values: new Float64Array(0),
    duals: new Float64Array(rowLower.length),
  };
}

function modelData(program: LinearProgram): ModelData {
  const { costs, rowLower, columns } = program;
  const numCols = costs.length;
  const numRows = rowLower.length;
  const entries = columns.starts[numCols];
  return {
    numCols,
    numRows,
    colCost: costs,
    colLower: new Float64Array(numCols),
    colUpper: program.columnUpper ?? new Float64Array(numCols).fill(Infinity),
    rowLower,
    rowUpper: program.rowUpper ?? new Float64Array(numRows).fill(Infinity),
    matrix: {
      format: 'csc',
      numCols,
      numRows,
      starts: columns.starts,
      indices: columns.rows.subarray(0, entries),
      values: columns.values?.subarray(0, entries) ?? new Float64Array(entries).fill(1),
    },
    ...(program.integer && { integrality: new Int32Array(numCols).fill(1) }),
  };
}

function pass(model: Model, data: ModelData): void {
  try {
    model.passModel(data);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new MicntpError('invalid-input', `not a linear program: ${reason}`, { cause });
  }
}

function settingsFor(
  { integer }: LinearProgram,
  { timeLimit, algorithm, tolerance, seed = 0, cutoff, nodeLimit, presolve }: MinimizeOptions,
): Record<string, string | number | boolean> {
  const settings: Record<string, string | number | boolean> = {
    output_flag: false,
    random_seed: seed % MAX_INT,
    // The default of 1e-4 would call an answer optimal that is not.
    mip_rel_gap: 0,
  };
  if (timeLimit !== undefined && timeLimit < Infinity) settings.time_limit = Math.max(0, timeLimit);
  if (tolerance !== undefined) {
    settings.primal_feasibility_tolerance = settings.dual_feasibility_tolerance = tolerance;
  }
  if (presolve === false) settings.presolve = 'off';
  if (!integer && algorithm === 'interior-point') settings.solver = 'ipm';
  if (integer && cutoff !== undefined) settings.objective_bound = cutoff;
  if (nodeLimit !== undefined) settings.mip_max_nodes = Math.min(nodeLimit, MAX_INT);
  return settings;
}

function callbacksFor(
  highs: Highs,
  { integer }: LinearProgram,
  { shouldStop, onSolution, onBound }: MinimizeOptions,
): HighsCallbackMap | undefined {
  if (!shouldStop && !onSolution && !onBound) return undefined;
  const { callbackType } = highs.constants;
  const poll = (event: InterruptCallbackEvent): undefined => {
    const bound = event.data.mip_dual_bound;
    if (integer && bound !== undefined && Number.isFinite(bound)) onBound?.(bound);
    if (shouldStop?.()) event.interrupt();
  };
  if (!integer) return { [callbackType.simplexInterrupt]: poll, [callbackType.ipmInterrupt]: poll };
  return {
    [callbackType.mipInterrupt]: poll,
    [callbackType.mipImprovingSolution]: ({ data }): undefined => {
      if (data.mip_solution) onSolution?.(data.mip_solution.map(whole));
    },
  };
}

function statusOf(highs: Highs, code: number, { costs }: LinearProgram): LinearSolution['status'] {
  const { modelStatus } = highs.constants;
  switch (code) {
    case modelStatus.optimal:
      return 'optimal';
    case modelStatus.infeasible:
      return 'infeasible';
    case modelStatus.unbounded:
      return 'unbounded';
    case modelStatus.unboundedOrInfeasible:
      return costs.some((cost) => cost < 0) ? 'unbounded' : 'infeasible';
    case modelStatus.timeLimit:
    case modelStatus.iterationLimit:
    case modelStatus.solutionLimit:
    case modelStatus.interrupted:
      return 'stopped';
    default:
      return 'failed';
  }
}

function readSolution(
  highs: Highs,
  model: Model,
  { costs, rowLower, integer }: LinearProgram,
  status: LinearSolution['status'],
): LinearSolution {
  const { feasible, none } = highs.constants.solutionStatus;
  const found = status === 'optimal' || model.info.get('primal_solution_status') === feasible;
  const priced = !integer && (found || model.info.get('dual_solution_status') !== none);
  const point = found || priced ? model.getSolution() : undefined;
  let values = point && found ? point.colValue : new Float64Array(costs.length);
  if (integer) values = values.map(whole);
  // HiGHS's own sum carries its rounding errors, such as 214.99999999997 for 215.
  const objective = found
    ? values.reduce((sum, x, column) => sum + x * costs[column], 0)
    : Infinity;
  let bound = -Infinity;
  if (status === 'optimal' || status === 'infeasible') bound = objective;
  else if (integer && status === 'stopped') bound = Number(model.info.get('mip_dual_bound'));
  const duals = point && priced ? point.rowDual : new Float64Array(rowLower.length);
  return { status, objective, bound, values, duals };
}

function whole(value: number): number {
  return Math.round(value) + 0;
}
