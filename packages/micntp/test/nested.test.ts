// The polynomial methods for nested intervals, at sizes that exhaustive search cannot reach.
import { expect, test } from 'vitest';
import { classify, solve } from '../src/index.js';
import { problemOf } from '../src/instance/problem.js';
import { dot } from '../src/solvers/covering.js';
import { roundedOutward } from '../src/solvers/outward.js';
import { Residual } from '../src/solvers/residual.js';
import { Run } from '../src/solvers/run.js';
import { assertValid } from '../src/testing/index.js';
import { seeded } from './support.js';

function drawn(seed, count, cover, target, rest = {}) {
  const random = seeded(seed);
  const below = (most) => Math.floor(most * random());
  const list = (prefix, length, longest, fields) =>
    Array.from({ length }, (_, at) => {
      const low = below(count);
      return {
        id: `${prefix}${at}`,
        intervals: [[low, low + below(longest)]],
        ...fields(below, at),
      };
    });
  return { covers: list('c', 3 * count, 30, cover), targets: list('t', count, 8, target), ...rest };
}

async function expectOptimum(instance, method) {
  let reports = 0;
  const result = await solve(instance, { onProgress: () => reports++ });
  const { objective } = await solve(instance, { method: 'mip' });
  expect(result).toMatchObject({ complexity: 'polynomial', method, status: 'optimal' });
  expect(result.objective).toBeCloseTo(objective, 6);
  expect(reports, 'a search would report again').toBeLessThanOrEqual(1);
  assertValid(instance, result);
}

const seeds = [1, 2, 3, 4, 5, 6];
const capped = [
  (below) => ({ max: 1 + below(2) }),
  (below) => ({ demand: 1 + below(6), penalty: (1 + below(20)) / 8 }),
];

test.each(seeds)('costs and penalties agree with HiGHS %i', (seed) =>
  expectOptimum(
    drawn(
      seed,
      150,
      (below) => ({ cost: 1 + below(300) / 7 }),
      (below) => ({ penalty: below(90) / 7 }),
    ),
    'consecutive-ones-lp',
  ),
);

test.each(seeds)('unit costs with a max and penalties agree with HiGHS %i', (seed) =>
  expectOptimum(
    drawn(seed, 60, ...capped, { variables: 'integer', period: seed % 2 ? 60 : undefined }),
    'consecutive-ones-lp',
  ),
);

test.each([undefined, 40])(
  'any fractions at unit cost round at no cost, with a period of %s',
  async (period) => {
    for (const seed of seeds) {
      const residual = new Residual(
        problemOf(drawn(seed, 40, ...capped, { variables: 'integer', period })),
      );
      const { covering, coverCount } = residual;
      // Quarters of the covers, in a whole total.
      const random = seeded(seed);
      const point = covering.upper.map((most, column) =>
        column < coverCount && most > 0 && random() < 0.3 ? 0.25 : 0,
      );
      while (point.reduce((a, b) => a + b) % 1 > 0) point[point.indexOf(0.25)] = 0;
      const fractional = residual.withSlack(point);
      const whole = await roundedOutward(residual, fractional, new Run(1, Infinity, () => false));
      expect(covering.isMetBy(whole)).toBe(true);
      expect(
        whole.every((amount, at) => Number.isInteger(amount) && amount <= covering.upper[at]),
      ).toBe(true);
      expect(dot(covering.costs, whole)).toBeLessThanOrEqual(dot(covering.costs, fractional));
    }
  },
);

const sized = (seed, count) => {
  const instance = drawn(
    seed,
    count,
    (below) => ({ cost: 3 + below(9) }),
    (below, at) => ({ intervals: [[at, at + 1]], size: [4 + below(40)] }),
  );
  const dear = instance.targets.map(({ id, intervals }) => ({ id, intervals, cost: 12 }));
  return { ...instance, covers: [...instance.covers, ...dear] };
};

test.each(seeds)('size limits on ordered targets agree with HiGHS %i', (seed) =>
  expectOptimum(sized(seed, 120), 'dynamic-program'),
);

test('too many such targets go to the portfolio, or are refused', async () => {
  const instance = sized(1, 601);
  expect(classify(instance).method).toBe('dynamic-program');
  expect(await solve(instance, { gap: 0.5 })).toMatchObject({ method: 'portfolio' });
  await expect(solve(instance, { method: 'dynamic-program' })).rejects.toThrow(
    'at most 600 targets',
  );
});
