import { quote } from '@tuneplan/documents';
import { TuneplanError } from './error.js';

/** Largest first: the symbol, its length in milliseconds, and the names that people write. */
const TIME_UNITS: readonly (readonly [string, number, RegExp])[] = [
  ['h', 3_600_000, /^(h|hrs?|hours?)$/],
  ['min', 60_000, /^(m|mins?|minutes?)$/],
  ['s', 1000, /^(s|secs?|seconds?)$/],
  ['ms', 1, /^(ms|msecs?|milliseconds?)$/],
  ['us', 0.001, /^([uµμ]s|microseconds?)$/],
];
const DURATION = /^(\d{1,15}(?:\.\d{0,30})?|\.\d{1,30})\s*([a-zµμ]+)$/;

/** Keeps 1.1 s from becoming 1100.0000000000002 ms. */
function withoutNoise(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

/**
 * Milliseconds from text such as `"300 ms"`, `"2 s"`, `"15 min"` or `"7 h"`.
 * @throws TuneplanError for anything else, a bare number included.
 */
export function durationMs(text: string): number {
  const [, amount, name = ''] = DURATION.exec(text.trim().toLowerCase()) ?? [];
  // Days are read, and never written.
  if (/^(d|days?)$/.test(name)) return withoutNoise(Number(amount) * 86_400_000);
  const unit = TIME_UNITS.find(([, , names]) => names.test(name));
  if (unit) return withoutNoise(Number(amount) * unit[1]);
  throw new TuneplanError(
    'invalid-input',
    `expected a duration with its unit, such as "300 ms", "2 s" or "15 min", got ${quote(text)}`,
  );
}

/** Exact and readable, such as `1.5 s`, `90 s` or `7 h`. `durationMs` reads it back. */
export function formatDuration(milliseconds: number): string {
  const [symbol, length] =
    TIME_UNITS.find(([, length]) =>
      length > 1000 ? milliseconds > length && milliseconds % length === 0 : milliseconds >= length,
    ) ?? TIME_UNITS[3];
  const amount = withoutNoise(milliseconds / length);
  // Smaller numbers would be printed with an exponent.
  return `${amount > 0 && amount < 1e-6 ? amount.toFixed(20) : amount} ${symbol}`;
}

/** How many slots a time lasts, without the rounding error that would cost or add a whole one. */
export function slotsIn(milliseconds: number, slotMs: number): number {
  return withoutNoise(milliseconds / slotMs);
}
