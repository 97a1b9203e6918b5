import type { Classification } from './family/classify.js';
import type { Instance } from './instance/instance.js';
import type { Problem } from './instance/problem.js';
import { dot } from './solvers/covering.js';
import type { Answer } from './solvers/run.js';

export interface Solved extends Classification {
  /** `optimal` is proved. `feasible` is the best that was found before the search stopped. */
  status: 'optimal' | 'feasible';
  objective: number;
  /** No answer costs less. */
  bound: number;
  /** The amount of each cover that is used, by id. */
  selection: Record<string, number>;
  /** Always empty. */
  uncovered: string[];
  /** For continuous variables: what one more unit of each target's demand would cost, by id. */
  duals?: Record<string, number>;
}

export interface Infeasible extends Classification {
  status: 'infeasible';
  objective: null;
  bound: null;
  /** Always empty. */
  selection: Record<string, number>;
  /** The ids of the targets that even all covers together cannot meet. */
  uncovered: string[];
  duals?: undefined;
}

export type SolveResult = Solved | Infeasible;

export function costOf({ costs }: Problem, { amounts }: Answer): number {
  return dot(costs, amounts);
}

export function answered(
  instance: Instance,
  problem: Problem,
  heading: Classification,
  answer: Answer,
): Solved {
  const { amounts, duals } = answer;
  const objective = costOf(problem, answer);
  const bound = Math.min(answer.bound, objective);
  const selection: Record<string, number> = {};
  for (let cover = 0; cover < amounts.length; cover++) {
    if (amounts[cover] > 0) put(selection, problem.covers[cover].id, amounts[cover]);
  }
  const status = bound === objective ? 'optimal' : 'feasible';
  const result: Solved = { status, objective, bound, ...heading, selection, uncovered: [] };
  if (duals !== undefined) {
    const byId = (result.duals = {});
    for (const { id } of instance.targets) put(byId, id, 0);
    problem.targets.forEach(({ id }, target) => put(byId, id, duals[target]));
  }
  return result;
}

export function infeasible(problem: Problem, heading: Classification, unmet: number[]): Infeasible {
  const uncovered = unmet.toSorted((a, b) => a - b).map((target) => problem.targets[target].id);
  return {
    status: 'infeasible',
    objective: null,
    bound: null,
    ...heading,
    selection: {},
    uncovered,
  };
}

/** Assigning to `__proto__` would set the prototype, and not a key. */
function put(record: Record<string, number>, id: string, value: number): void {
  if (id !== '__proto__') record[id] = value;
  else
    Object.defineProperty(record, id, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}
