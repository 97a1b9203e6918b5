import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ascendingOrder, ContainmentIndex } from '@tuneplan/intervals';

const interval = fc
  .tuple(fc.integer({ min: -30, max: 30 }), fc.nat(40))
  .map(([low, length]) => [low, low + length]);
const query = fc.oneof(
  interval,
  fc.constantFrom([-Infinity, Infinity], [0, Infinity], [-Infinity, 0]),
);

test('the index finds what a scan finds', () => {
  fc.assert(
    fc.property(
      fc.array(interval, { maxLength: 300, size: 'max' }),
      query,
      (intervals, [low, high]) => {
        const scanned = [...intervals.keys()].filter(
          (i) => low <= intervals[i][0] && intervals[i][1] <= high,
        );
        const flat = { lows: intervals.map(([a]) => a), highs: intervals.map(([, b]) => b) };
        expect(new ContainmentIndex(intervals).inside(low, high)).toEqual(scanned);
        expect(new ContainmentIndex(flat).inside(low, high)).toEqual(scanned);
      },
    ),
    { numRuns: 400 },
  );
});

test('it finds the few short intervals among many that start inside and reach beyond', () => {
  const count = 50_000;
  const intervals = Array.from({ length: count }, (_, i) => [i, i % 20_000 === 7 ? i : 2 * count]);
  expect(new ContainmentIndex(intervals).inside(0, count)).toEqual([7, 20_007, 40_007]);
});

test('bad intervals and queries are refused', () => {
  expect(() => new ContainmentIndex([[1, 0]])).toThrow('interval 0: expected low <= high');
  expect(() => new ContainmentIndex({ lows: [1], highs: [] })).toThrow('two finite numbers');
  expect(() => new ContainmentIndex([]).inside(NaN, 1)).toThrow('expected low <= high');
});

test('the order is that of a stable sort, for few keys and for many', () => {
  const key = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer({ min: -5, max: 5 }),
    fc.constant(-0),
  );
  const keys = fc.oneof(fc.array(key), fc.array(key, { minLength: 600, maxLength: 700 }));
  fc.assert(
    fc.property(keys, (values) => {
      const sorted = [...values.keys()].sort(
        (a, b) => (values[a] > values[b]) - (values[a] < values[b]),
      );
      expect([...ascendingOrder(values)]).toEqual(sorted);
    }),
    { numRuns: 60 },
  );
});
