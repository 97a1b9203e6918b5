/*
 * What an instance's numbers mean, given that floating point holds few decimals exactly. A whole
 * number is taken at its word. Any other may be off in its last place, and gets the benefit of that
 * doubt: 0.4 − 0.1 is no longer than 0.3, and a demand of 50 × 1.1 is 55.
 */

/** An amount within this share of a whole number is that number. It allows for a few products. */
const AMOUNT_NOISE = 1e-14;

/** With continuous variables, a shortage below this share of a demand costs no penalty. */
export const SHORTAGE_NOISE = 1e-12;

/** How far a number may be from the one that was meant. */
export function noiseIn(value: number): number {
  return Number.isInteger(value) ? 0 : Number.EPSILON * Math.abs(value);
}

export function withoutNoise(amount: number): number {
  const whole = Math.round(amount);
  return Math.abs(amount - whole) <= AMOUNT_NOISE * amount ? whole : amount;
}

export function wholeAbove(amount: number): number {
  return Math.ceil(withoutNoise(amount));
}

export function wholeBelow(amount: number): number {
  return Math.floor(withoutNoise(amount));
}

/** The least that an interval's length may be. One with `high < low` goes round a circle. */
export function leastLength(low: number, high: number, period = 0): number {
  const turn = high < low ? period - noiseIn(period) : 0;
  return high - low + turn - noiseIn(low) - noiseIn(high);
}

/** The most that a size limit may be. */
export function greatestSize(limit: number | null | undefined): number {
  return typeof limit === 'number' ? limit + noiseIn(limit) : Infinity;
}

/** Whether whole amounts at these prices come to more than `max`. */
export function exceeds(terms: Iterable<[price: number, amount: number]>, max: number): boolean {
  let sum = -max;
  // What the additions lose (Neumaier's summation), less what the numbers may be off by.
  let correction = -2 * noiseIn(max);
  for (const [price, amount] of terms) {
    const term = price * amount;
    const next = sum + term;
    correction += Math.abs(sum) >= term ? sum - next + term : term - next + sum;
    if (!Number.isInteger(price) || term > 2 ** 53) correction -= 2 * Number.EPSILON * term;
    sum = next;
  }
  return sum + correction > 0;
}
