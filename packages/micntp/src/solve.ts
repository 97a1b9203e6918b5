import { didYouMean } from '@tuneplan/documents';
import { MicntpError } from './error.js';
import { classify, QUICK_COMPARISONS } from './family/classify.js';
import { familyOf } from './family/membership.js';
import { METHODS, type Method } from './family/method.js';
import { checkScope, preconditionsOf } from './family/scope.js';
import { isRecord } from './instance/fields.js';
import type { Instance } from './instance/instance.js';
import { problemOf, type Problem } from './instance/problem.js';
import { noSuchCover } from './instance/validate.js';
import { show } from './messages.js';
import { solvers, type RunFor } from './methods.js';
import {
  solvedResult,
  costOf,
  infeasibleResult,
  type Solution,
  type Solved,
  type SolveResult,
} from './result.js';
import { Run, type Guidance, type Phase } from './solvers/run.js';
import { tabledSide } from './solvers/sized.js';

export interface SolveOptions {
  /** By default, the fastest that is valid for the instance's family. */
  method?: Method;
  /** In seconds; there is none by default. The sweeps and the shortest path always finish. */
  timeLimit?: number;
  /** Stops once the answer is within this share of its objective from the bound: 0.01 is 1%. */
  gap?: number;
  /**
   * Amounts by cover id to begin from, such as an earlier `selection`. They need not be feasible.
   */
  start?: Readonly<Record<string, number>>;
  /** The same seed gives the same result, unless the search is stopped. 1 by default. */
  seed?: number;
  /** Stops the search, which then returns its best answer. No timer fires while HiGHS runs. */
  signal?: AbortSignal;
  /** Like `signal`, but asked also while HiGHS runs, so it can read a flag in shared memory. */
  shouldStop?: () => boolean;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  phase: Phase;
  seconds: number;
  objective: number;
  bound: number;
  /** The result that stopping now would give. */
  result(): Solved;
}

/**
 * Finds the cheapest amounts of covers that meet every target's demand. It runs on this thread;
 * `@tuneplan/micntp/parallel` runs it in workers.
 *
 * @returns A result whose `status` is `optimal`, `feasible` if the search was stopped first, or
 * `infeasible`. An instance with no answer is a result, and no error.
 * @throws MicntpError `invalid-input` or `limit-exceeded` for a bad instance or option,
 * `outside-family` if `options.method` is not valid for it, `solver-unavailable` if HiGHS does not
 * load, and `undecided` if a search within limits ends with neither an answer nor a proof of none.
 * @example
 * const { objective, selection } = await solve({
 *   covers: [
 *     { id: 'early', intervals: [[6, 14]], cost: 8 },
 *     { id: 'long', intervals: [[6, 22]], cost: 15 },
 *   ],
 *   targets: [{ id: 'lunch', intervals: [[12, 13]] }],
 * }); // 8, and { early: 1 }
 */
export function solve(instance: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  return solveGuided(instance, options, {});
}

/** The same, with more guidance for the search than the options can give. */
export async function solveGuided(
  instance: Instance,
  options: SolveOptions,
  extra: Guidance,
): Promise<SolveResult> {
  const started = performance.now();
  checkOptions(options);
  const { timeLimit = Infinity, gap, seed = 1, signal, shouldStop, onProgress } = options;
  const problem = problemOf(instance);
  const start = options.start && amountsOf(options.start, problem);
  const family = familyOf(problem, QUICK_COMPARISONS);
  const classification = classify(family);
  const isTooLarge =
    classification.method === 'dynamic-program' && tabledSide(problem, family) === undefined;
  const method = options.method ?? (isTooLarge ? 'portfolio' : classification.method);
  checkScope(`the method "${method}"`, family, preconditionsOf[method]);
  const summary = { ...classification, method, variables: problem.variables };

  const reportProgress = (phase: Phase, choice: Solution): void => {
    const objective = costOf(problem, choice);
    onProgress?.({
      phase,
      seconds: (performance.now() - started) / 1000,
      objective,
      bound: Math.min(choice.bound, objective),
      result: () => solvedResult(instance, problem, summary, choice),
    });
  };
  const isCancelled = (): boolean => signal?.aborted === true || shouldStop?.() === true;
  const runFor: RunFor = (restatement) =>
    new Run(
      seed,
      started + 1000 * timeLimit,
      isCancelled,
      onProgress && ((phase, answer) => reportProgress(phase, restatement?.lift(answer) ?? answer)),
      { gap, start: start && (restatement ? restatement.amountsFor?.(start) : start), ...extra },
    );
  const outcome = await solvers[method](problem, family, runFor);
  return 'uncovered' in outcome
    ? infeasibleResult(problem, summary, outcome)
    : solvedResult(instance, problem, summary, outcome);
}

function amountsOf(start: Readonly<Record<string, number>>, { covers }: Problem): Float64Array {
  const given = new Map(Object.entries(start));
  const amounts = Float64Array.from(covers, ({ id }) => given.get(id) ?? 0);
  for (const { id } of covers) given.delete(id);
  for (const id of given.keys()) {
    throw new MicntpError('invalid-input', `start: ${noSuchCover(id, covers)}`);
  }
  return amounts;
}

const OPTIONS = [
  'method',
  'timeLimit',
  'gap',
  'start',
  'seed',
  'signal',
  'shouldStop',
  'onProgress',
];

export function checkOptions(options: SolveOptions): void {
  const refuse = (reason: string): never => {
    throw new MicntpError('invalid-input', reason);
  };
  const { method, timeLimit, gap, start = {}, seed } = options;
  for (const key of Object.keys(options)) {
    if (!OPTIONS.includes(key)) refuse(`unknown option ${show(key)}; ${didYouMean(key, OPTIONS)}`);
  }
  if (method !== undefined && !METHODS.includes(method)) {
    refuse(`unknown method ${show(method)}; ${didYouMean(String(method), METHODS)}`);
  }
  if (timeLimit !== undefined && !(typeof timeLimit === 'number' && timeLimit >= 0)) {
    refuse(`timeLimit: expected 0 or more seconds, got ${show(timeLimit)}`);
  }
  if (gap !== undefined && !(typeof gap === 'number' && gap >= 0 && gap <= 1)) {
    refuse(`gap: expected a share from 0 to 1, such as 0.01 for 1%, got ${show(gap)}`);
  }
  if (!isRecord(start) || start instanceof Map) {
    refuse(`start: expected a plain object of amounts by cover id, got ${show(start)}`);
  }
  for (const [id, amount] of Object.entries(start)) {
    if (Number.isFinite(amount) && amount >= 0) continue;
    refuse(`start[${show(id)}]: expected an amount of 0 or more, got ${show(amount)}`);
  }
  if (seed !== undefined && !(Number.isSafeInteger(seed) && seed >= 0)) {
    refuse(`seed: expected a whole number of 0 or more, got ${show(seed)}`);
  }
}
