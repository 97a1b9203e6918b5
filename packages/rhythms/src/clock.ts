// Follows a source's clock through its sightings, and says how well its next times can be told.
// A Kalman filter is run for each of several ways in which a clock may wander, and their forecasts
// are mixed by how well each foretold the sightings.
import type { Alignment, Phase } from './alignment.js';

/** The forecast for one phase. */
export interface Beat {
  /** Its time in the cycle of its newest sighting. */
  readonly atMs: number;
  /** The variance of a time, as coefficients of the powers of the cycles since `Clock.asOfMs`. */
  readonly variance: readonly number[];
}

export interface Clock {
  readonly periodMs: number;
  readonly asOfMs: number;
  readonly beats: readonly Beat[];
}

/** What one cycle adds to the variance of the phase and of the period, where the jitter's is 1. */
const WANDERS = [
  { phase: 0, period: 0, prior: 0.6 },
  { phase: 0.1, period: 0, prior: 0.1 },
  { phase: 3, period: 0, prior: 0.1 },
  { phase: 0, period: 1e-3, prior: 0.1 },
  { phase: 0, period: 0.1, prior: 0.05 },
  { phase: 0, period: 10, prior: 0.05 },
];
type Wander = (typeof WANDERS)[number];

/** The variance of what is not known at all. */
const UNKNOWN = 1e7;
/** The jitter is at first believed to be this share of the period, as after so many sightings. */
const [PRIOR_JITTER, PRIOR_FREEDOM] = [5e-4, 2];

interface Step {
  readonly time: number;
  readonly phase: number;
  /** How far the sighting lies from the alignment's straight line. */
  readonly error: number;
}

/** The state is what to add to the line: to each phase's time, and last to the period. */
interface Filtered {
  readonly state: number[];
  readonly covariance: number[];
  readonly jitterVariance: number;
  readonly logWeight: number;
}

function filter(
  steps: readonly Step[],
  phases: number,
  periodMs: number,
  wander: Wander,
  leastJitterMs: number,
): Filtered {
  const size = phases + 1;
  const rate = phases;
  const state = new Array<number>(size).fill(0);
  const gain = new Array<number>(size).fill(0);
  const covariance = new Array<number>(size * size).fill(0);
  for (let at = 0; at < size; at++) covariance[at * size + at] = UNKNOWN;
  let squares = PRIOR_FREEDOM * Math.max(leastJitterMs, PRIOR_JITTER * periodMs) ** 2;
  // A clock that wanders is not thereby believed to be worse from one sighting to the next.
  squares /= 1 + wander.phase + wander.period;
  let logWeight = Math.log(wander.prior) + (PRIOR_FREEDOM / 2) * Math.log(squares);
  let last = steps[0].time;

  for (const { time, phase, error } of steps) {
    const cycles = (time - last) / periodMs;
    last = time;
    const ofRate = covariance[rate * size + rate];
    const shared =
      cycles * (cycles * ofRate + wander.phase + (wander.period * cycles * cycles) / 3);
    for (let row = 0; row < phases; row++) {
      state[row] += cycles * state[rate];
      for (let column = 0; column < phases; column++) {
        const withRate = covariance[row * size + rate] + covariance[column * size + rate];
        covariance[row * size + column] += cycles * withRate + shared;
      }
    }
    for (let row = 0; row < phases; row++) {
      covariance[row * size + rate] += cycles * (ofRate + (wander.period * cycles) / 2);
      covariance[rate * size + row] = covariance[row * size + rate];
    }
    covariance[rate * size + rate] += wander.period * cycles;

    const surprise = error - state[phase];
    const variance = Math.max(0, covariance[phase * size + phase]) + 1;
    for (let row = 0; row < size; row++) gain[row] = covariance[row * size + phase];
    for (let row = 0; row < size; row++) {
      state[row] += (gain[row] * surprise) / variance;
      for (let column = 0; column < size; column++)
        covariance[row * size + column] -= (gain[row] * gain[column]) / variance;
    }
    squares += (surprise * surprise) / variance;
    logWeight -= Math.log(variance) / 2;
  }
  const freedom = PRIOR_FREEDOM + steps.length - size;
  // Coarse timestamps can stand still and then jump. That is jitter too, and no wandering.
  const scale = Math.max(squares / freedom, leastJitterMs ** 2);
  return {
    state,
    covariance,
    // Student's variance, which allows for the jitter being an estimate.
    jitterVariance: (scale * freedom) / Math.max(1, freedom - 2),
    logWeight: logWeight - (freedom * Math.log(scale) + squares / scale) / 2,
  };
}

/** @param phases Those of the alignment that are to be forecast. One must be repeated. */
export function followClock(
  { periodMs }: Alignment,
  phases: readonly Phase[],
  leastJitterMs: number,
): Clock {
  const onLine = ({ meanTime, meanCycle }: Phase, cycle: number): number =>
    meanTime + (cycle - meanCycle) * periodMs;
  const steps: Step[] = [];
  phases.forEach((each, phase) =>
    each.times.forEach((time, at) =>
      steps.push({ time, phase, error: time - onLine(each, each.cycles[at]) }),
    ),
  );
  steps.sort((a, b) => a.time - b.time);
  const asOfMs = steps[steps.length - 1].time;

  const runs = WANDERS.map((each) => filter(steps, phases.length, periodMs, each, leastJitterMs));
  const most = Math.max(...runs.map(({ logWeight }) => logWeight));
  const weights = runs.map(({ logWeight }) => Math.exp(logWeight - most));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (of: (run: Filtered, wander: Wander) => number): number =>
    runs.reduce((sum, run, at) => sum + weights[at] * of(run, WANDERS[at]), 0) / total;

  const [rate, size] = [phases.length, phases.length + 1];
  const rateShift = mean(({ state }) => state[rate]);
  const beats = phases.map((each, phase) => {
    const shift = mean(({ state }) => state[phase]);
    const within = (row: number, column: number): number =>
      mean((run) => run.jitterVariance * run.covariance[row * size + column]);
    // The filters' disagreement adds to their own doubt.
    const variance = [
      within(phase, phase) +
        mean((run) => run.jitterVariance) +
        mean(({ state }) => (state[phase] - shift) ** 2),
      2 * within(phase, rate) +
        mean((run, wander) => run.jitterVariance * wander.phase) +
        2 * mean(({ state }) => (state[phase] - shift) * (state[rate] - rateShift)),
      within(rate, rate) + mean(({ state }) => (state[rate] - rateShift) ** 2),
      mean((run, wander) => run.jitterVariance * wander.period) / 3,
    ];
    const cyclesAgo = (asOfMs - each.times[0]) / periodMs;
    return { atMs: onLine(each, 0) + shift - cyclesAgo * rateShift, variance };
  });
  return { periodMs: periodMs + rateShift, asOfMs, beats };
}

export function spreadAt({ periodMs, asOfMs }: Clock, { variance }: Beat, timeMs: number): number {
  const cycles = Math.abs(timeMs - asOfMs) / periodMs;
  const [constant, linear, square, cube] = variance;
  return Math.sqrt(
    Math.max(constant, constant + cycles * (linear + cycles * (square + cycles * cube))),
  );
}
