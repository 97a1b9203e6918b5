// Sorts a source's sightings into phases: the places in a cycle at which it sends. A plain period
// has one phase, and unequal gaps have several. A restart ends one phase and begins another.
import { logStudent } from './mathematics.js';

/** A cycle to try. */
export interface Guess {
  readonly periodMs: number;
  /** Over how many cycles the period was measured, which says how exact it is. */
  readonly cycles: number;
  /** The scatter of sightings that is expected at first, and as how many sightings that counts. */
  readonly jitterMs: number;
  readonly freedom: number;
}

/** Sightings that lie whole cycles apart, newest first. One that is alone is a stray. */
export interface Phase {
  readonly times: number[];
  /** The cycle of each, counted from the newest, so 0 or less. */
  readonly cycles: number[];
  meanTime: number;
  meanCycle: number;
  /** Its part of the alignment's `logDensity`. */
  logDensity: number;
  /** For a stray: whether an older one lies whole cycles before it. */
  hasTwin: boolean;
}

export interface Alignment {
  readonly periodMs: number;
  readonly jitterMs: number;
  /** In the order of their newest sightings, newest first. */
  readonly phases: readonly Phase[];
  /** The log density of each sighting that joined a phase, given the newer ones, summed. */
  readonly logDensity: number;
}

/** How many strays a cycle is expected to have. A sighting joins a phase where that is likelier. */
const STRAYS_A_CYCLE = 0.05;
const MOST_OPEN_PHASES = 12;
/** Periods are taken to be spread evenly over this many powers of e. */
const PERIOD_RANGE = 7;
/** A guess under which none of this many sightings pair up is given up. */
const PATIENCE = 14;
/** A phase with so many sightings is well known, and a pair at most so many cycles apart is near. */
const [WELL_KNOWN, NEAR_PAIR] = [8, 2];

export function isRepeated({ times }: Phase): boolean {
  return times.length > 1;
}

function strayAt(time: number, hasTwin = false): Phase {
  return { times: [time], cycles: [0], meanTime: time, meanCycle: 0, logDensity: 0, hasTwin };
}

/** Of many strays, two lie whole cycles apart by chance. Beside a well-known phase, it takes a third. */
function withoutChancePairs(phases: Phase[]): Phase[] {
  const isChance = ({ cycles }: Phase): boolean => cycles.length === 2 && cycles[1] < -NEAR_PAIR;
  if (!phases.some(isChance) || phases.every(({ times }) => times.length < WELL_KNOWN))
    return phases;
  return phases
    .flatMap((phase) =>
      isChance(phase) ? phase.times.map((time, at) => strayAt(time, at === 0)) : phase,
    )
    .sort((a, b) => b.times[0] - a.times[0]);
}

/**
 * Goes from the newest sighting to the oldest, and refits the period and the jitter by least
 * squares after each. So the period is exact enough by the time that it must bridge a long gap.
 */
export function align(times: readonly number[], guess: Guess, leastJitterMs: number): Alignment {
  const phases: Phase[] = [];
  const open: Phase[] = [];
  const logStrayDensity = Math.log(STRAYS_A_CYCLE / guess.periodMs);
  let { periodMs, freedom } = guess;
  let cycleSquares = guess.cycles ** 2 / 2;
  let errorSquares = freedom * guess.jitterMs ** 2;
  let logDensity = 0;
  const variance = (): number => Math.max(errorSquares / freedom, leastJitterMs ** 2);

  for (let at = times.length - 1; at >= 0; at--) {
    const time = times[at];
    const isFirstPair = freedom === guess.freedom;
    if (isFirstPair && phases.length === PATIENCE) break;
    const scatter = variance();
    let best: Phase | undefined;
    let bestDensity = logStrayDensity;
    let cycle = 0;
    let error = 0;
    let leverage = 0;
    for (const phase of open) {
      const nearest = Math.round((time - phase.meanTime) / periodMs + phase.meanCycle);
      if (nearest >= phase.cycles[phase.cycles.length - 1]) continue;
      const distance = nearest - phase.meanCycle;
      const off = time - phase.meanTime - distance * periodMs;
      const widening = 1 + 1 / phase.times.length + distance ** 2 / cycleSquares;
      // Too far off to be worth a logarithm, or so far away that the cycle is in doubt.
      if (off ** 2 > 150 * scatter * widening || 25 * scatter * widening > periodMs ** 2) continue;
      const density = logStudent(off, scatter * widening, freedom);
      if (density <= bestDensity) continue;
      best = phase;
      bestDensity = density;
      cycle = nearest;
      error = off;
      leverage = widening;
    }

    if (!best) {
      const phase = strayAt(time);
      phases.push(phase);
      if (open.length === MOST_OPEN_PHASES) {
        const stray = open.findIndex((each) => !isRepeated(each));
        open.splice(Math.max(0, stray), 1);
      }
      open.push(phase);
      continue;
    }
    const distance = cycle - best.meanCycle;
    // Any one gap fits some period, so it is no evidence.
    if (isFirstPair) logDensity -= Math.log(-distance * periodMs * PERIOD_RANGE);
    else best.logDensity += bestDensity;
    best.times.push(time);
    best.cycles.push(cycle);
    const count = best.times.length;
    const weight = (count - 1) / count;
    cycleSquares += weight * distance ** 2;
    periodMs += (weight * distance * error) / cycleSquares;
    best.meanCycle += distance / count;
    best.meanTime += (time - best.meanTime) / count;
    errorSquares += error ** 2 / leverage;
    freedom++;
  }
  const kept = withoutChancePairs(phases);
  for (const phase of kept) logDensity += phase.logDensity;
  return { periodMs, jitterMs: Math.sqrt(variance()), phases: kept, logDensity };
}
