/* What the tests of claims share: a claim with its false neighbours, and properties of methods. */
import fc from 'fast-check';
import { describe, test } from 'vitest';
import { parseFamily, solve } from '../src/index.js';
import { problemOf } from '../src/instance/problem.js';
import { solvers } from '../src/methods.js';
import { Run } from '../src/solvers/run.js';
import { forAll, matchesExhaustiveSearch } from '../src/testing/index.js';
import { expectRefuted } from './support.js';

/**
 * A property holds in a family for some runs, and as many runs refute each nearest false claim.
 * That is another family, or a family and another property. `effort` is the number of runs, or an
 * object with that and the generator's bounds.
 */
export function claim(name, family, property, effort, ...neighbours) {
  const { numRuns, ...bounds } = typeof effort === 'number' ? { numRuns: effort } : effort;
  describe(`${name}: ${family}`, () => {
    test('holds', () => fc.assert(forAll(family, property, bounds), { numRuns }));
    for (const neighbour of neighbours) {
      const [other, wrong = property, words = ''] = [neighbour].flat();
      test(`but not in ${other} ${words}`, () =>
        expectRefuted((parameters) => fc.check(forAll(other, wrong, bounds), parameters), numRuns));
    }
  });
}

/** The answer is the optimum, and it took no search, which would have reported a second time. */
function withoutSearch(solver) {
  return async (instance) => {
    let reports = 0;
    const isOptimal = matchesExhaustiveSearch(() =>
      solver(instance, (phase) => (reports += Number(phase === 'start'))),
    );
    return (await isOptimal(instance)) && reports <= 1;
  };
}

export const solvedBy = (method) =>
  withoutSearch((instance, report) =>
    solve(instance, { method, onProgress: ({ phase }) => report(phase) }),
  );

/** The same for a method that is told that every instance is in this family, and refuses none. */
export const solvedAsIf = (method, family) =>
  withoutSearch(async (instance, report) => {
    const problem = problemOf(instance);
    const runFor = () => new Run(1, Infinity, () => false, report);
    const { amounts } = await solvers[method](problem, parseFamily(family), runFor);
    if (amounts === undefined) return { status: 'infeasible', selection: {} };
    return { selection: Object.fromEntries(problem.covers.map(({ id }, at) => [id, amounts[at]])) };
  });
