import { expect, test } from 'vitest';
import { deviation, estimate } from '../src/statistics.js';

test.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [4, 2.776],
  [9, 2.262],
  [30, 2.042],
  [120, 1.98],
])("with %i degrees of freedom an interval has the tables' t of %f", (freedom, t) => {
  const samples = Array.from({ length: freedom + 1 }, (_, at) => at * at);
  const { mean, low, high } = estimate(samples) as { mean: number; low: number; high: number };
  expect(((high - mean) * Math.sqrt(samples.length)) / deviation(samples)).toBeCloseTo(t, 3);
  expect(mean - low).toBeCloseTo(high - mean);
});

test('the deviation is that of a sample', () => {
  expect(deviation([1, 3, 5])).toBe(2);
  expect(deviation([7])).toBe(0);
});

test('one sample has no interval, and none has no mean', () => {
  expect(estimate([null, 3])).toEqual({ mean: 3, low: null, high: null });
  expect(estimate([null])).toBeNull();
});

test('an interval stays within what is possible', () => {
  expect(estimate([0.2, 0.8], [0, 1])).toEqual({ mean: 0.5, low: 0, high: 1 });
});
