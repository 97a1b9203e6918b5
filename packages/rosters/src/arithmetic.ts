import type { Interval } from '@tuneplan/intervals';

/** Fifteen digits hide the noise in a sum of decimals. */
export function sumOf(a: number, b: number): number {
  return Number.isInteger(a + b) ? a + b : Number((a + b).toPrecision(15));
}

/** The least and the greatest. */
export function extentOf(values: readonly number[]): Interval {
  return values.reduce<Interval>(
    ([least, most], value) => [Math.min(least, value), Math.max(most, value)],
    [Infinity, -Infinity],
  );
}
