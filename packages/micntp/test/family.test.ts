import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MultiInterval } from '@tuneplan/intervals';
import {
  belongsTo,
  classify,
  formatFamily,
  inferFamily,
  isSubfamily,
  parseFamily,
  solve,
} from '@tuneplan/micntp';
import { arbitraryInstance } from '@tuneplan/micntp/testing';
import { anyFamily, holds, onLine, refusal } from './support.js';

describe('notation', () => {
  test('prints what it reads, in both spellings', () => {
    fc.assert(
      fc.property(anyFamily(), (text) => {
        expect(text).toMatch(/^[ -~]+$/);
        expect(formatFamily(parseFamily(formatFamily(text, { unicode: true })))).toBe(text);
      }),
    );
  });

  test.each([
    ['(1-𝕀;cost|𝕀; separable, demand∈ℕ)', '(1-I; cost | I; demand in N, separable)'],
    ['  2–i | 1 - I; No  Containment ', '(2-I | 1-I; no containment)'],
    ['(I | I; binary, demand ∈ N)', '(I | I; demand in N, binary)'],
  ])('reads %s', (text, printed) => expect(formatFamily(text)).toBe(printed));

  test.each([
    ['(1-I; cots | 1-I)', 'did you mean "cost"?'],
    ['(1-I | 1-I; cost)', 'other side of the bar'],
    ['(0-I | 1-I)', 'expected the covers as 1-I'],
    ['(1-I | 1-I; binary)', 'goes with "demand in N"'],
    ['(1-I | 1-I; demand, demand in N)', 'got both'],
    ['(1-I | 1-I; size, size)', 'twice'],
    ['(1-I | 1-I', 'expected (covers | targets)'],
  ])('refuses %s', (text, reason) => expect(refusal(() => parseFamily(text))).toContain(reason));

  test('any text gives a family or a clear error', () => {
    const word = fc.constantFrom(
      '(',
      ')',
      '|',
      ';',
      ',',
      ' ',
      '1-I',
      '𝕀',
      '99999999999-I',
      'cost',
      'demand',
      '∈',
      'N',
      'binary',
    );
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: word })), (text) => {
        try {
          parseFamily(text);
        } catch (error) {
          expect(error.code).toBe('syntax');
        }
      }),
      { numRuns: 2000 },
    );
  });
});

describe('membership and inclusion', () => {
  test('no containment is inferred as the definition has it', () =>
    holds(
      '(I | I)',
      (instance) => {
        const isFree = (items) => {
          const sets = items.map(({ intervals }) => MultiInterval.of(intervals));
          return sets.every((set, i) => sets.every((other, j) => i === j || !other.contains(set)));
        };
        const { covers, targets } = inferFamily(instance);
        return (
          covers.noContainment === isFree(instance.covers) &&
          targets.noContainment === isFree(instance.targets)
        );
      },
      1000,
    ));

  test('an instance belongs to its own family', () => {
    const instances = anyFamily().chain((family) => arbitraryInstance(family));
    fc.assert(fc.property(instances, (instance) => belongsTo(instance, inferFamily(instance))));
  });

  test("a cover's intervals count after merging, and a target's before", () => {
    const intervals = [
      [0, 1],
      [1, 2],
    ];
    const family = inferFamily({
      covers: [{ id: 'c', intervals }],
      targets: [{ id: 't', intervals }],
    });
    expect(formatFamily(family)).toBe('(1-I; no containment | 2-I; no containment)');
  });

  test.each([
    ['(1-I; cost | 1-I; demand in N)', true],
    ['(I; cost, type | 3-I; demand in N, separable, size)', true],
    ['(1-I | 1-I; demand in N)', false],
    ['(1-I; cost | 1-I)', false],
    ['(1-I; cost | 1-I; demand)', false],
    ['(1-I; cost | 1-I; demand in N, binary)', false],
    ['(1-I; cost, no containment | 1-I; demand in N)', false],
  ])('Corollary 4.2: %s', (family, belongs) => {
    const instance = onLine(
      [
        [0, 9, 2],
        [1, 2],
      ],
      [[1, 2, 3]],
      { variables: 'integer' },
    );
    expect(belongsTo(instance, family)).toBe(belongs);
  });

  test.each([
    ['(1-I | 1-I)', '(2-I | 1-I)', true],
    ['(2-I; cost | 3-I)', '(I; cost | I)', true],
    ['(2-I | 1-I)', '(1-I | 2-I)', false],
    ['(I | 1-I)', '(9-I | 1-I)', false],
    ['(1-I | 1-I)', '(1-I; cost | 1-I)', false],
  ])('Definition 4.3: %s in %s', (inner, outer, is) => expect(isSubfamily(inner, outer)).toBe(is));
});

describe('classification', () => {
  test.each([
    ['(1-I | 1-I)', 'polynomial', 'greedy'],
    ['(1-I | I)', 'polynomial', 'greedy'],
    ['(1-I; cost | I)', 'polynomial', 'shortest-path'],
    ['(1-I; cost | 1-I; separable)', 'polynomial', 'shortest-path'],
    ['(1-I | 1-I; demand in N)', 'polynomial', 'greedy'],
    ['(1-I | 1-I; demand in N, binary)', 'polynomial', 'greedy'],
    ['(1-I; cost, no containment | I; demand in N)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; cost | 1-I; no containment, demand in N)', 'polynomial', 'consecutive-ones-lp'],
    ['(I; cost, type | I; demand, separable, size)', 'polynomial', 'lp'],
    ['(2-I; cost | 1-I; no containment)', 'NP-hard', 'portfolio'],
    ['(2-I; cost, type | 4-I; demand in N, size)', 'NP-hard', 'portfolio'],
    ['(3-I; no containment | 1-I; no containment)', 'NP-hard', 'portfolio'],
    ['(I | I)', 'NP-hard', 'portfolio'],
    ['(1-I; no containment | 2-I; no containment, separable)', 'NP-hard', 'portfolio'],
    ['(1-I; cost | 1-I; demand in N)', 'unknown', 'mip'],
    ['(1-I; cost | 2-I; no containment, demand in N)', 'unknown', 'mip'],
    ['(2-I; no containment | 1-I; no containment)', 'NP-hard', 'portfolio'],
    ['(1-I; type, no containment | 1-I; no containment)', 'NP-hard', 'portfolio'],
    ['(1-I | 1-I; size)', 'NP-hard', 'portfolio'],
    ['(1-I | 1-I; no containment, size)', 'polynomial', 'dynamic-program'],
    ['(1-I | 2-I; no containment, size)', 'unknown', 'portfolio'],
    ['(1-I; cost, no containment | I; size)', 'polynomial', 'dynamic-program'],
    ['(1-I; no containment | 1-I; demand in N, size)', 'unknown', 'portfolio'],
    ['(1-I; min, max | I; demand in N)', 'polynomial', 'greedy'],
    ['(1-I; cost, min, max | I)', 'polynomial', 'shortest-path'],
    ['(1-I | 1-I; demand in N, penalty)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; max | 1-I; demand in N, penalty)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; max, period | 1-I; demand in N)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; cost | 1-I; penalty)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; cost | 1-I; demand in N, penalty)', 'unknown', 'mip'],
    ['(1-I; cost, period | 1-I; penalty)', 'unknown', 'portfolio'],
    ['(1-I; cost, period | 1-I)', 'polynomial', 'shortest-path'],
    ['(1-I; period | 2-I)', 'unknown', 'portfolio'],
    ['(1-I; period | 1-I; demand in N)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; cost, no containment, period | 1-I; demand in N)', 'polynomial', 'consecutive-ones-lp'],
    ['(1-I; cost, period | 1-I; no containment, demand in N)', 'unknown', 'portfolio'],
    ['(1-I; no containment, limits | 1-I; no containment)', 'NP-hard', 'portfolio'],
    ['(I; limits | I; demand)', 'polynomial', 'lp'],
    ['(I; cost | I; penalty, minimize penalty)', 'polynomial', 'portfolio'],
  ])('%s is %s', (family, complexity, method) => {
    expect(classify(family)).toEqual({
      family,
      complexity,
      method,
      reason: expect.stringMatching(/^[^.]+\.$/),
    });
  });

  test('equal targets count as one, and the greater demand holds', async () => {
    const covers = [
      [0, 9, 3],
      [1, 2, 2],
      [5, 6, 2],
    ];
    const targets = [
      [1, 2, 1],
      [5, 6, 1],
      [1, 2, 4],
    ];
    const instance = onLine(covers, targets, { variables: 'integer' });
    expect(classify(instance).family).toBe('(1-I; cost | 1-I; no containment, demand in N)');
    expect(await solve(instance)).toMatchObject({ complexity: 'polynomial', objective: 9 });
    expect(inferFamily(instance).targets.noContainment).toBe(false);
  });

  test("a family's method accepts all its instances, and none is harder than the family", () => {
    const drawn = anyFamily().chain((family) =>
      fc.tuple(fc.constant(family), arbitraryInstance(family)),
    );
    const rank = ({ complexity }) => ['polynomial', 'unknown', 'NP-hard'].indexOf(complexity);
    return fc.assert(
      fc.asyncProperty(drawn, async ([family, instance]) => {
        const result = await solve(instance, { method: classify(family).method });
        expect(rank(result)).toBeLessThanOrEqual(rank(classify(family)));
      }),
      { numRuns: 250 },
    );
  });
});
