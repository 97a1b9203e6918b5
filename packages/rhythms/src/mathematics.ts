/** The logarithm of the gamma function, by Stirling's series, for x above 0. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 6; x++) product *= x;
  return (x - 0.5) * Math.log(x) - x + 0.9189385332 + 1 / (12 * x) - Math.log(product);
}

export function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** The logarithm of Student's density at an error, for a squared scale and 3 or more degrees of freedom. */
export function logStudent(error: number, variance: number, freedom: number): number {
  const tail = ((freedom + 1) / 2) * Math.log1p((error * error) / (freedom * variance));
  return -0.5 * Math.log(2 * Math.PI * variance) - 1 / (4 * freedom) - tail;
}

/** The chance that a normal value is below `z` standard deviations, to within 0.01. */
export function chanceBelow(z: number): number {
  return z > 5 ? 1 : z < -5 ? 0 : 1 / (1 + Math.exp(-1.702 * z));
}

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** How many of the ascending values are at most `limit`. */
export function countUpTo(values: readonly number[], limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
