// Low-pass filters by the window method: an ideal filter's sinc, times a Kaiser window.

/** Kaiser's formulas are approximate, so this is a few decibels more than is promised. */
const REJECTION_DB = 78;

/** The modified Bessel function I₀, by its power series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The width of the transition, in cycles a sample, with `reach` samples on each side. */
export function transitionFor(reach: number, rejection = REJECTION_DB): number {
  return (rejection - 7.95) / 14.36 / (2 * reach);
}

/** The rejection in decibels that a filter of this reach and transition is designed for. */
export function rejectionFor(reach: number, transition: number): number {
  return Math.min(REJECTION_DB, 7.95 + 14.36 * 2 * reach * transition);
}

/** How many samples a filter needs on each side for a transition this wide, in cycles a sample. */
export function reachFor(transition: number): number {
  return Math.ceil(transitionFor(1) / transition);
}

/** The impulse response `time` samples from its middle, up to a constant factor. */
export function lowPassTap(
  time: number,
  cutoff: number,
  reach: number,
  rejection = REJECTION_DB,
): number {
  const beta = 0.1102 * (rejection - 8.7);
  const angle = 2 * Math.PI * cutoff * time;
  const sinc = angle === 0 ? 1 : Math.sin(angle) / angle;
  return sinc * bessel(beta * Math.sqrt(Math.max(0, 1 - (time / reach) ** 2)));
}
