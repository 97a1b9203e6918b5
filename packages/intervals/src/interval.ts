import { IntervalError } from './error.js';

/** A closed interval with finite ends and `low <= high`. It is a point when the two are equal. */
export type Interval = readonly [low: number, high: number];

export function checkEnds(low: number, high: number, position: number): void {
  if (!Number.isFinite(low) || !Number.isFinite(high)) {
    refuse(position, `two finite numbers, got [${show(low)}, ${show(high)}]`);
  }
  if (low > high) refuse(position, `low <= high, got [${low}, ${high}]`);
}

export function checkInterval(interval: Interval, position: number): void {
  if (!Array.isArray(interval) || interval.length !== 2) {
    refuse(position, `a pair [low, high], got ${show(interval)}`);
  }
  checkEnds(interval[0], interval[1], position);
}

function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

function refuse(position: number, expectation: string): never {
  throw new IntervalError('invalid-input', `interval ${position}: expected ${expectation}`);
}
