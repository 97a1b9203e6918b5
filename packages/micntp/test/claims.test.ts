import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  belongsTo,
  classify,
  consecutiveOnes,
  dropContainedCovers,
  dropContainedTargets,
  fromSetCover,
  replaceTargetsByHulls,
  solve,
} from '@tuneplan/micntp';
import {
  arbitraryInstance,
  countOperations,
  exhaustiveOptimum,
  fromVertexCover,
  hasConsecutiveOnes,
  hasIntegralOptimum,
  hasProvingDuals,
  isTotallyUnimodular,
  keepsOptimum,
  matchesExhaustiveSearch,
  pairwiseMatrix,
} from '@tuneplan/micntp/testing';
import { anyFamily, fails, holds, onLine, seeded } from './support.js';

const solvedBy = (method) => matchesExhaustiveSearch({ method });

describe('generators', () => {
  test('stay inside their family', () => {
    const drawn = anyFamily().chain((family) =>
      fc.tuple(fc.constant(family), arbitraryInstance(family)),
    );
    fc.assert(
      fc.property(drawn, ([family, instance]) => belongsTo(instance, family)),
      { numRuns: 1000 },
    );
  });

  test('often make instances that need several covers, and some infeasible ones', () => {
    const optima = fc.sample(arbitraryInstance('(1-I | 1-I)'), 500).map(exhaustiveOptimum);
    expect(optima.filter((optimum) => optimum >= 2 && optimum < Infinity).length).toBeGreaterThan(
      150,
    );
    expect(optima.filter((optimum) => optimum === Infinity).length).toBeGreaterThan(10);
  });
});

describe('consecutive ones', () => {
  test('Theorem 4.4: a cover holds a run of targets', () =>
    holds('(1-I | 1-I; no containment)', hasConsecutiveOnes('targets')));

  test('Theorem 4.5: a target lies in a run of covers', () =>
    holds('(1-I; no containment | 1-I)', hasConsecutiveOnes('covers')));

  test.each(['(1-I | 1-I; no containment)', '(1-I; no containment | 1-I)'])(
    '%s is totally unimodular',
    (family) => holds(family, isTotallyUnimodular),
  );

  test('the library finds an order exactly when the definition does', () =>
    holds('(2-I | 1-I)', (instance) => {
      const side = ['targets', 'covers'].find((name) => hasConsecutiveOnes(name)(instance));
      return consecutiveOnes(instance)?.side === side;
    }));
});

describe('reductions', () => {
  test('Theorem 4.6: contained targets can be dropped', () =>
    holds(
      '(I; cost | I)',
      (instance) =>
        keepsOptimum(dropContainedTargets)(instance) &&
        belongsTo(dropContainedTargets(instance), '(I; cost | I; no containment)'),
    ));

  test('Theorem 4.6: of two equal targets one stays', () => {
    const twins = onLine(
      [[0, 2]],
      [
        [0, 1],
        [0, 1],
      ],
    );
    expect(dropContainedTargets(twins).targets).toHaveLength(1);
  });

  test.each(['(1-I | I)', '(1-I; cost, type | I; demand in N)'])(
    'hulls can replace targets in %s',
    (family) => holds(family, keepsOptimum(replaceTargetsByHulls)),
  );

  test('contained covers can be dropped at unit cost', () =>
    holds(
      '(I | I; demand in N, separable)',
      (instance) =>
        keepsOptimum(dropContainedCovers)(instance) &&
        belongsTo(dropContainedCovers(instance), '(I; no containment | I; demand in N, separable)'),
    ));

  test('separability changes nothing for single intervals', () =>
    holds('(I; cost, type | 1-I; demand in N, size)', (instance) => {
      expect(pairwiseMatrix({ ...instance, separable: true })).toEqual(pairwiseMatrix(instance));
      expect(classify({ ...instance, separable: true })).toEqual(classify(instance));
      return true;
    }));
});

describe('integral optima', () => {
  test.each([
    ['Theorem 4.7', '(1-I; cost | 1-I; no containment)'],
    ['Corollary 4.8', '(1-I; cost | 1-I)'],
    ['Theorem 4.12', '(1-I; no containment | 1-I; demand in N)'],
    ['Theorem 4.13', '(1-I | 1-I; no containment, demand in N)'],
    ['at unit cost', '(1-I | 1-I; demand in N)'],
    ['with costs', '(1-I; cost, no containment | 1-I; demand in N)'],
    ['with costs', '(1-I; cost | 1-I; no containment, demand in N)'],
    ['with binary variables', '(1-I; cost, no containment | I; demand in N, binary)'],
    ['with binary variables', '(1-I; cost | 1-I; no containment, demand in N, binary)'],
  ])('%s: %s', (_, family) => holds(family, hasIntegralOptimum, 400));

  test('Corollary 4.11: the duals prove every continuous optimum', () =>
    holds('(I; cost, type | I; demand, separable, size)', hasProvingDuals).then(() =>
      holds('(I; cost | I; demand)', hasProvingDuals),
    ));

  test('the known fractional instance costs 2.5 in fractions and 3 in whole numbers', async () => {
    const steps = [
      [0, 6, 1],
      [2, 8, 1],
      [4, 10, 1],
    ];
    const instance = onLine([[0, 10, 2], ...steps], [[4.5, 5.5, 2], ...steps]);
    expect(await solve(instance)).toMatchObject({ objective: 2.5, method: 'lp' });
    const whole = await solve({ ...instance, variables: 'integer' });
    expect(whole).toMatchObject({
      status: 'optimal',
      objective: 3,
      method: 'mip',
      complexity: 'unknown',
    });
  });
});

describe('each method equals exhaustive search', () => {
  test.each([
    ['greedy', '(1-I | 1-I)'],
    ['greedy', '(1-I | I)'],
    ['greedy', '(1-I | I; demand in N)'],
    ['greedy', '(1-I | I; demand in N, binary)'],
    ['shortest-path', '(1-I; cost | 1-I; separable)'],
    ['shortest-path', '(1-I; cost | I)'],
    ['consecutive-ones-lp', '(1-I; cost | I)'],
    ['consecutive-ones-lp', '(1-I | I; demand in N)'],
    ['consecutive-ones-lp', '(1-I; cost, no containment | I; demand in N)'],
    ['consecutive-ones-lp', '(1-I; cost | 1-I; no containment, demand in N)'],
    ['consecutive-ones-lp', '(1-I; cost, no containment | 1-I; demand in N, binary)'],
    ['consecutive-ones-lp', '(1-I; cost | 1-I; no containment, demand in N, binary)'],
    ['mip', '(1-I; cost | 1-I; demand in N)'],
    ['mip', '(I; cost, type | I; demand in N, binary, separable, size)'],
    ['portfolio', '(2-I; cost | 1-I)'],
    ['portfolio', '(I | I)'],
    ['portfolio', '(1-I | 2-I; separable)'],
    ['portfolio', '(I; cost | I; demand in N, separable)'],
    ['portfolio', '(I; cost, type | I; demand in N, binary, separable, size)'],
  ])('%s on %s', (method, family) => holds(family, solvedBy(method), 300));

  test('and so does the method chosen for any family, with a proof', () => {
    const instances = anyFamily('none', 'integer', 'binary').chain((family) =>
      arbitraryInstance(family),
    );
    const proving = matchesExhaustiveSearch(async (instance) => {
      const result = await solve(instance);
      expect(result.status).not.toBe('feasible');
      return result;
    });
    return fc.assert(fc.asyncProperty(instances, proving), { numRuns: 1500 });
  });
});

describe('hardness reductions keep the optimum', () => {
  /** The source problem, solved on bit masks without any interval. */
  const cheapestUnion = (masks, costs, goal) => {
    let best = Infinity;
    for (let chosen = 0; chosen < 1 << masks.length; chosen++) {
      const members = [...masks.keys()].filter((i) => (chosen >> i) & 1);
      if (members.reduce((union, i) => union | masks[i], 0) !== goal) continue;
      best = Math.min(
        best,
        members.reduce((sum, i) => sum + costs[i], 0),
      );
    }
    return best;
  };
  const maskOf = (members) => members.reduce((mask, member) => mask | (1 << member), 0);
  const optimumOf = async (instance) => (await solve(instance)).objective ?? Infinity;
  const ROWS = 6;
  const row = fc.nat(ROWS - 1);
  const many = { maxLength: 9, size: 'max' };

  test('Theorem 4.9: shifts of two blocks', () => {
    const block = fc
      .tuple(row, row)
      .map(([a, b]) => [...Array(ROWS).keys()].slice(Math.min(a, b), Math.max(a, b) + 1));
    const shift = fc.record({
      rows: fc.tuple(block, block).map((blocks) => blocks.flat()),
      cost: fc.nat(9),
    });
    return fc.assert(
      fc.asyncProperty(fc.array(shift, many), async (columns) => {
        const instance = fromSetCover({ rowCount: ROWS, columns });
        const masks = columns.map(({ rows }) => maskOf(rows));
        expect(belongsTo(instance, '(2-I; cost | 1-I; no containment)')).toBe(true);
        expect(await optimumOf(instance)).toBe(
          cheapestUnion(
            masks,
            columns.map(({ cost }) => cost),
            2 ** ROWS - 1,
          ),
        );
      }),
    );
  });

  test('set cover with sets of three', () => {
    const triple = fc.uniqueArray(row, { minLength: 3, maxLength: 3 });
    return fc.assert(
      fc.asyncProperty(fc.uniqueArray(triple, { ...many, selector: maskOf }), async (sets) => {
        const instance = fromSetCover({ rowCount: ROWS, columns: sets.map((rows) => ({ rows })) });
        expect(belongsTo(instance, '(3-I; no containment | 1-I; no containment)')).toBe(true);
        expect(await optimumOf(instance)).toBe(
          cheapestUnion(
            sets.map(maskOf),
            sets.map(() => 1),
            2 ** ROWS - 1,
          ),
        );
      }),
    );
  });

  test('vertex cover', () => {
    const edge = fc.uniqueArray(row, { minLength: 2, maxLength: 2 });
    return fc.assert(
      fc.asyncProperty(fc.uniqueArray(edge, { ...many, selector: maskOf }), async (edges) => {
        const instance = fromVertexCover(ROWS, edges);
        const masks = Array.from({ length: ROWS }, (_, v) =>
          maskOf([...edges.keys()].filter((e) => edges[e].includes(v))),
        );
        expect(belongsTo(instance, '(1-I; no containment | 2-I; no containment, separable)')).toBe(
          true,
        );
        expect(await optimumOf(instance)).toBe(
          cheapestUnion(
            masks,
            masks.map(() => 1),
            2 ** edges.length - 1,
          ),
        );
      }),
    );
  });
});

describe('the same generators refute false claims', () => {
  const eitherOrder = (instance) =>
    ['covers', 'targets'].some((side) => hasConsecutiveOnes(side)(instance));
  /** Runs a reduction on the bare intervals, where it does not refuse. */
  const regardless = (reduce, side) =>
    keepsOptimum((instance) => {
      const bare = (items) => items.map(({ id, intervals }) => ({ id, intervals }));
      const kept = reduce({ covers: bare(instance.covers), targets: bare(instance.targets) })[side];
      return {
        ...instance,
        [side]: instance[side].filter(({ id }) => kept.some((item) => item.id === id)),
      };
    });

  test.each([
    ['consecutive ones', '(1-I | 1-I)', eitherOrder],
    ['consecutive ones', '(1-I | 1-I; no containment, size)', hasConsecutiveOnes('targets')],
    ['consecutive ones', '(1-I; type | 1-I; no containment)', hasConsecutiveOnes('targets')],
    ['consecutive ones', '(1-I | 2-I; no containment)', hasConsecutiveOnes('targets')],
    ['total unimodularity', '(1-I | 1-I)', isTotallyUnimodular],
    ['integrality', '(2-I | 1-I)', hasIntegralOptimum],
    ['integrality', '(1-I | 2-I; separable)', hasIntegralOptimum],
    ['integrality', '(1-I; cost | 1-I; demand in N)', hasIntegralOptimum],
    ['dropping targets', '(1-I | 1-I; demand in N)', regardless(dropContainedTargets, 'targets')],
    ['dropping targets', '(1-I | 1-I; size)', regardless(dropContainedTargets, 'targets')],
    ['dropping targets', '(1-I; type | 1-I)', regardless(dropContainedTargets, 'targets')],
    ['dropping targets', '(1-I | 2-I; separable)', regardless(dropContainedTargets, 'targets')],
    [
      'dropping covers',
      '(1-I | 1-I; demand in N, binary)',
      regardless(dropContainedCovers, 'covers'),
    ],
    ['dropping covers', '(1-I; cost | 1-I)', regardless(dropContainedCovers, 'covers')],
  ])('%s in %s', (_, family, property) => fails(family, property));

  test('a solver that takes every cover', () =>
    fails(
      '(1-I | 1-I)',
      matchesExhaustiveSearch(async (instance) => {
        const result = await solve(instance);
        if (result.status === 'infeasible') return result;
        return { selection: Object.fromEntries(instance.covers.map(({ id }) => [id, 1])) };
      }),
    ));
});

describe('operations grow as n log n', () => {
  /** Each cover holds a fixed share of the targets, so the matrix has about n² entries. */
  function dense(count, { cost, variables }) {
    const random = seeded(count);
    const covers = Array.from({ length: count }, (_, i) => [
      i - count / 4,
      i + random() * count * 0.25,
      cost && 1 + random() * 99,
    ]);
    const targets = Array.from({ length: count }, (_, i) => [
      i,
      i + 0.5,
      variables && 1 + Math.floor((random() * count) / 10),
    ]);
    return onLine(covers, targets, { variables });
  }

  test.each([
    ['greedy', {}],
    ['greedy', { variables: 'integer' }],
    ['greedy', { variables: 'binary' }],
    ['shortest-path', { cost: true }],
  ])('%s %o', async (method, kind) => {
    const [small, large] = [500, 32_000];
    const perUnit = async (n) =>
      (await countOperations(dense(n, kind), method)) / (n * Math.log2(n));
    expect((await solve(dense(small, kind))).method).toBe(method);
    expect(await perUnit(large)).toBeLessThan(1.1 * (await perUnit(small)));
    expect(await perUnit(large)).toBeLessThan(8);
  });
});
