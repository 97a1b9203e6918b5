import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  belongsTo,
  classify,
  consecutiveOnes,
  dropContainedCovers,
  dropContainedTargets,
  formatFamily,
  parseFamily,
  replaceTargetsByHulls,
  solve,
} from '../src/index.js';
import {
  arbitraryInstance,
  exhaustiveOptimum,
  forAll,
  hasConsecutiveOnes,
  hasIntegralOptimum,
  hasProvingDuals,
  isTotallyUnimodular,
  keepsOptimum,
  matchesExhaustiveSearch,
  pairwiseMatrix,
} from '../src/testing/index.js';
import { claim, solvedAsIf, solvedBy } from './claims.js';
import { anyFamily, onLine } from './support.js';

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
  claim(
    'Theorem 4.4, a cover holds a run of targets',
    '(1-I | 1-I; no containment)',
    hasConsecutiveOnes('targets'),
    2000,
    '(1-I | 1-I)',
    '(1-I | 1-I; no containment, size)',
    '(1-I; type | 1-I; no containment)',
    '(1-I | 2-I; no containment)',
  );
  claim(
    'Theorem 4.5, a target lies in a run of covers',
    '(1-I; no containment | 1-I)',
    hasConsecutiveOnes('covers'),
    200,
    '(1-I | 1-I)',
    '(2-I; no containment | 1-I)',
  );
  for (const family of ['(1-I | 1-I; no containment)', '(1-I; no containment | 1-I)']) {
    claim('total unimodularity', family, isTotallyUnimodular, 200, '(1-I | 1-I)');
  }

  const orderedSide = (instance) =>
    ['targets', 'covers'].find((side) => hasConsecutiveOnes(side)(instance));
  claim(
    'the library finds an order exactly when the definition does',
    '(2-I | 1-I)',
    (instance) => consecutiveOnes(instance)?.side === orderedSide(instance),
    200,
    ['(1-I | 1-I)', (instance) => orderedSide(instance) !== undefined, 'that there always is one'],
  );
});

describe('reductions', () => {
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

  claim(
    'Theorem 4.6, contained targets can be dropped',
    '(I; cost | I)',
    (instance) =>
      keepsOptimum(dropContainedTargets)(instance) &&
      belongsTo(dropContainedTargets(instance), '(I; cost | I; no containment)'),
    1000,
    ...[
      '(1-I | 1-I; penalty)',
      '(1-I | 1-I; demand in N)',
      '(1-I | 1-I; size)',
      '(1-I; type | 1-I)',
      '(1-I | 2-I; separable)',
    ].map((family) => [family, regardless(dropContainedTargets, 'targets')]),
  );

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

  claim(
    'contained covers can be dropped',
    '(I | I; demand in N, separable)',
    (instance) =>
      keepsOptimum(dropContainedCovers)(instance) &&
      belongsTo(dropContainedCovers(instance), '(I; no containment | I; demand in N, separable)'),
    800,
    ...[
      '(1-I; cost | 1-I)',
      '(1-I; max | 1-I; demand in N)',
      '(1-I | 1-I; demand in N, binary)',
      '(1-I; limits | 1-I)',
    ].map((family) => [family, regardless(dropContainedCovers, 'covers')]),
  );

  const anyHulls = keepsOptimum((instance) => ({
    ...instance,
    targets: replaceTargetsByHulls({ covers: [], targets: instance.targets }).targets,
  }));
  for (const family of ['(1-I | I)', '(1-I; cost, type | I; demand in N)']) {
    claim(
      'hulls can replace targets',
      family,
      keepsOptimum(replaceTargetsByHulls),
      600,
      ['(2-I | I)', anyHulls],
      ['(1-I | I; separable)', anyHulls],
    );
  }

  const either = (describe) => (instance) =>
    JSON.stringify(describe({ ...instance, separable: true })) ===
    JSON.stringify(describe(instance));
  claim(
    'separability changes nothing',
    '(I; cost, type | 1-I; demand in N, size)',
    (instance) => either(pairwiseMatrix)(instance) && either(classify)(instance),
    200,
    ['(1-I | 2-I)', either(pairwiseMatrix)],
  );
});

describe('whole optima', () => {
  const NESTED = '(1-I; cost | 1-I; demand in N)';
  const BINARY = '(1-I; cost | 1-I; demand in N, binary)';
  const BOUNDED = '(1-I; cost, min, max | 1-I; demand in N, penalty)';
  for (const [name, family, ...neighbours] of [
    [
      'Theorem 4.7',
      '(1-I; cost | 1-I; no containment)',
      '(2-I | 1-I; no containment)',
      '(1-I; no containment, period | 1-I; no containment)',
    ],
    ['Corollary 4.8', '(1-I; cost | 1-I)', NESTED, '(1-I | 2-I; separable)'],
    [
      'Theorem 4.12',
      '(1-I; no containment | 1-I; demand in N)',
      NESTED,
      '(2-I; no containment | 1-I; demand in N)',
    ],
    [
      'Theorem 4.13',
      '(1-I | 1-I; no containment, demand in N)',
      NESTED,
      '(2-I | 1-I; no containment, demand in N)',
    ],
    ['with costs', '(1-I; cost, no containment | 1-I; demand in N)', NESTED],
    ['with costs', '(1-I; cost | 1-I; no containment, demand in N)', NESTED],
    ['with binary variables', '(1-I; cost, no containment | I; demand in N, binary)', BINARY],
    ['with binary variables', '(1-I; cost | 1-I; no containment, demand in N, binary)', BINARY],
    [
      'with bounds and penalties',
      '(1-I; cost, no containment, min, max | I; demand in N, penalty)',
      BOUNDED,
      '(1-I; cost, no containment, limits | 1-I; no containment, penalty)',
    ],
    [
      'with bounds and penalties',
      '(1-I; cost, min, max | 1-I; no containment, demand in N, penalty)',
      BOUNDED,
    ],
    ['at unit cost', '(1-I | 1-I; demand in N)', NESTED],
    ['at unit cost', '(1-I; min, max | I; demand in N, penalty)', BOUNDED],
    [
      'at unit cost',
      '(1-I | 1-I; demand in N, binary, penalty)',
      '(1-I; cost | 1-I; demand in N, binary, penalty)',
    ],
    [
      'with demands of 1',
      '(1-I; cost, min, max | I; penalty)',
      BOUNDED,
      '(1-I; cost, period | 1-I; penalty)',
    ],
  ]) {
    claim(name, family, hasIntegralOptimum, 300, ...neighbours);
  }

  /** A target that every cover contains sets the least total, and a limit the greatest. */
  function withTotal(instance, total) {
    const matrix = pairwiseMatrix(instance);
    const everywhere = { intervals: [[0, 0]] };
    const held = (cover) => instance.targets.filter((_, target) => matrix[target][cover]);
    return {
      variables: 'integer',
      measurable: Object.fromEntries(
        instance.covers.map(({ id }, at) => [id, held(at).map((target) => target.id)]),
      ),
      covers: instance.covers.map((cover) => ({ max: 3, ...cover, ...everywhere, type: cover.id })),
      targets: [
        ...instance.targets.map((target) => ({ ...target, ...everywhere, type: target.id })),
        { id: 'all', ...everywhere, demand: total },
      ],
      limits: [{ id: 'total', max: total }],
    };
  }

  /** The total is the linear program's, rounded up. A draw that has no answer does not count. */
  async function isWholeAtTotal(instance) {
    const { status, selection } = await solve({ ...instance, variables: 'continuous' });
    fc.pre(status !== 'infeasible');
    const total = Math.ceil(Object.values(selection).reduce((a, b) => a + b, -1e-6)) + 0;
    return hasIntegralOptimum(withTotal(instance, total));
  }

  for (const family of [
    '(1-I; cost, no containment, period | 1-I; demand in N)',
    '(1-I; max, period | 1-I; demand in N, penalty)',
  ]) {
    claim(
      'on a circle, once the total is fixed',
      family,
      isWholeAtTotal,
      400,
      '(1-I; cost, period | 1-I; demand in N)',
      [family, hasIntegralOptimum, 'at any total'],
    );
  }

  const withFractions = (property) => (instance) =>
    property({
      ...instance,
      targets: instance.targets.map((target, at) =>
        target.penalty === undefined
          ? target
          : { ...target, demand: target.demand + (1 + (at % 3)) / 4 },
      ),
    });
  const roundedUp = keepsOptimum((instance) => ({
    ...instance,
    targets: instance.targets.map((target) => ({ ...target, demand: Math.ceil(target.demand) })),
  }));
  const SOFT = '(1-I; cost, no containment, max | 1-I; demand in N, penalty)';
  claim(
    'with soft demands that are not whole',
    SOFT,
    withFractions(solvedBy('consecutive-ones-lp')),
    200,
    [SOFT, withFractions(hasIntegralOptimum), 'for the linear program as written'],
    [SOFT, withFractions(roundedUp), 'by rounding them up'],
  );

  test('every plain family that is left unknown for a fractional optimum has one', async () => {
    const families = new Set<string>();
    for (let flags = 0; flags < 2 ** 5; flags++) {
      const [cost, min, max, period, penalty] = [1, 2, 4, 8, 16].map((bit) => (flags & bit) > 0);
      for (const demand of ['none', 'integer', 'binary']) {
        const { covers, targets } = parseFamily('(1-I | 1-I)');
        families.add(
          formatFamily({
            covers: { ...covers, cost, min, max, period },
            targets: { ...targets, demand, penalty },
          }),
        );
      }
    }
    const unknown = [...families].filter((family) => classify(family).complexity === 'unknown');
    expect(unknown.length).toBeGreaterThan(20);
    for (const family of unknown) {
      expect(classify(family).reason).toContain('can be fractional');
      const { failed } = await fc.check(forAll(family, hasIntegralOptimum), {
        numRuns: 3000,
        endOnFailure: true,
      });
      expect(failed, family).toBe(true);
    }
  });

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

describe('continuous amounts and free covers', () => {
  async function pricesAddUp(instance) {
    const { objective, duals } = await solve(instance);
    const worth = instance.targets.reduce((sum, { id, demand }) => sum + demand * duals?.[id], 0);
    return objective === null || Math.abs(worth - objective) < 1e-6;
  }
  claim(
    'Corollary 4.11, the duals prove each optimum',
    '(I; cost, type | I; demand, separable, size)',
    hasProvingDuals,
    200,
    ['(I; cost, type | I; demand in N, separable, size)', hasProvingDuals],
  );
  claim(
    'the duals prove each optimum',
    '(I; cost, min, max, period | I; demand, penalty)',
    hasProvingDuals,
    200,
    ['(I; cost, max, period | I; demand, penalty)', pricesAddUp, 'without the bounds'],
  );

  const takingAll = matchesExhaustiveSearch((instance) => {
    if (exhaustiveOptimum(instance) === Infinity) return { status: 'infeasible', selection: {} };
    return { selection: Object.fromEntries(instance.covers.map(({ id, max = 3 }) => [id, max])) };
  });
  claim(
    'taking all is optimal',
    '(I; cost, min, max | I; demand in N, penalty, minimize penalty)',
    takingAll,
    100,
    '(I; cost, min, max | I; demand in N, penalty)',
    '(I; cost, limits | I; demand in N, penalty, minimize penalty)',
  );
});

describe('each polynomial method equals exhaustive search, and needs no search of its own', () => {
  const NESTED = '(1-I; cost | 1-I; demand in N)';
  for (const [method, family, ...neighbours] of [
    ['greedy', '(1-I | 1-I)', '(1-I; cost | 1-I)', '(2-I | 1-I)'],
    ['greedy', '(1-I | I)', '(1-I | I; separable)'],
    ['greedy', '(1-I | I; demand in N)', '(1-I; cost | I; demand in N)'],
    ['greedy', '(1-I | I; demand in N, binary)', '(1-I; cost | I; demand in N, binary)'],
    ['greedy', '(1-I; min, max | I; demand in N)', '(1-I; min, max | I; demand in N, penalty)'],
    ['shortest-path', '(1-I; cost | 1-I; separable)', '(1-I; cost | 2-I; separable)'],
    ['shortest-path', '(1-I; cost | I)', '(1-I; cost | I; size)'],
    ['shortest-path', '(1-I; cost, min, max | I)', '(1-I; cost, min, max | I; penalty)'],
    ['shortest-path', '(1-I; cost, period | 1-I)', '(1-I; cost, period | 1-I; size)'],
    [
      'shortest-path',
      '(1-I; cost, min, max, period | 1-I)',
      '(1-I; cost, min, max, period | 1-I; penalty)',
    ],
    ['dynamic-program', '(1-I; cost, no containment | 1-I; size)', '(1-I; cost | 1-I; size)'],
    [
      'dynamic-program',
      '(1-I; cost, no containment, min, max | I; size)',
      '(1-I; cost, no containment, min, max | I; size, penalty)',
    ],
    ['dynamic-program', '(1-I; cost | 1-I; no containment, size)', '(1-I; cost | 1-I; size)'],
    [
      'dynamic-program',
      '(1-I; cost, min, max | 1-I; no containment, size)',
      '(1-I; cost, min, max | 1-I; size)',
    ],
    ['consecutive-ones-lp', '(1-I; cost | I)', '(2-I; cost | I)'],
    ['consecutive-ones-lp', '(1-I; cost, min, max | I; penalty)', '(2-I; cost | 1-I; penalty)'],
    ['consecutive-ones-lp', '(1-I | I; demand in N)', NESTED],
    [
      'consecutive-ones-lp',
      '(1-I | I; demand in N, penalty)',
      '(1-I; cost | I; demand in N, penalty)',
    ],
    [
      'consecutive-ones-lp',
      '(1-I; min, max | I; demand in N, penalty)',
      '(1-I; cost, min, max | I; demand in N, penalty)',
    ],
    ['consecutive-ones-lp', '(1-I; cost, no containment | I; demand in N)', NESTED],
    ['consecutive-ones-lp', '(1-I; cost | 1-I; no containment, demand in N)', NESTED],
    [
      'consecutive-ones-lp',
      '(1-I; cost, no containment | 1-I; demand in N, binary)',
      '(1-I; cost | 1-I; demand in N, binary)',
    ],
    [
      'consecutive-ones-lp',
      '(1-I; cost | 1-I; no containment, demand in N, binary)',
      '(1-I; cost | 1-I; demand in N, binary)',
    ],
    [
      'consecutive-ones-lp',
      '(1-I; cost, min, max | 1-I; no containment, demand in N, penalty)',
      '(1-I; cost, min, max | 1-I; demand in N, penalty)',
    ],
    [
      'consecutive-ones-lp',
      '(1-I; period | 1-I; demand in N)',
      '(1-I; cost, period | 1-I; demand in N)',
    ],
    [
      'consecutive-ones-lp',
      '(1-I; min, max, period | 1-I; demand in N, penalty)',
      '(1-I; cost, period | 1-I; demand in N, penalty)',
    ],
    [
      'consecutive-ones-lp',
      '(1-I; cost, no containment, min, max, period | 1-I; demand in N, penalty)',
      '(1-I; cost, period | 1-I; demand in N, penalty)',
    ],
  ]) {
    const effort =
      method === 'dynamic-program' ? { numRuns: 600, maxCovers: 12, maxTargets: 12 } : 400;
    claim(
      method,
      family,
      solvedBy(method),
      effort,
      ...neighbours.map((other) => [other, solvedAsIf(method, family)]),
    );
  }
});

describe('each search equals exhaustive search', () => {
  const firstAnswer = matchesExhaustiveSearch((instance) =>
    solve(instance, { method: 'mip', timeLimit: 0 }).catch(() => ({
      status: 'infeasible',
      selection: {},
    })),
  );
  for (const [method, family] of [
    ['mip', '(1-I; cost | 1-I; demand in N)'],
    ['mip', '(2-I; cost, min, max, limits, period | 1-I; demand in N, penalty)'],
    ['mip', '(2-I; cost, limits | 1-I; penalty, minimize penalty)'],
    ['portfolio', '(2-I; cost | 1-I)'],
    ['portfolio', '(I | I)'],
    ['portfolio', '(1-I | 2-I; separable)'],
    ['portfolio', '(I; cost | I; demand in N, separable)'],
    ['portfolio', '(I; cost, min, max, period | I; demand in N, separable, size, penalty)'],
    ['portfolio', '(2-I; cost, min, max, limits, period | 1-I; demand in N, penalty)'],
    ['portfolio', '(2-I; cost, limits | 1-I; penalty, minimize penalty)'],
  ]) {
    // On fewer covers, a greedy answer is nearly always the best.
    const effort = {
      numRuns: 200,
      maxCovers: family.includes('in N') ? 7 : family.includes('cost') ? 12 : 14,
      maxTargets: 20,
    };
    claim(method, family, matchesExhaustiveSearch({ method }), effort, [
      family,
      firstAnswer,
      'for its first answer',
    ]);
  }

  const GENERAL = '(I; cost, type | I; demand in N, binary, separable, size)';
  for (const method of ['mip', 'portfolio']) {
    const ignoring = (change) =>
      matchesExhaustiveSearch((instance) => solve({ ...instance, ...change }, { method }));
    claim(
      method,
      GENERAL,
      matchesExhaustiveSearch({ method }),
      300,
      [GENERAL, ignoring({ measurable: undefined }), 'without the types'],
      [GENERAL, ignoring({ variables: 'integer' }), 'with covers taken twice'],
    );
  }

  test('and so does the method chosen for any family, with a proof', () => {
    const instances = anyFamily('none', 'integer', 'binary').chain((family) =>
      arbitraryInstance(family),
    );
    const proving = matchesExhaustiveSearch(async (instance) => {
      const result = await solve(instance);
      expect(result.status).not.toBe('feasible');
      return result;
    });
    return fc.assert(fc.asyncProperty(instances, proving), { numRuns: 750 });
  });
});
