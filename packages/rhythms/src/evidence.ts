// How much likelier a source's sightings and silences are under a rhythm than under none.
// All figures here are natural logarithms of densities, in the same unit of time.
import { isRepeated, type Alignment, type Phase } from './alignment.js';
import type { Listening } from './listening.js';
import { logBeta, logGamma, median } from './mathematics.js';

/** What is known of one source. */
export interface History {
  /** When its recent transmissions began, ascending. */
  readonly times: readonly number[];
  readonly forMs: number;
  /** What the timestamps' step alone makes of the jitter. */
  readonly leastJitterMs: number;
  readonly burstMs: number;
  readonly listening: Listening;
}

/** The chance of hearing a transmission is at first believed as after so many hits and misses. */
const [PRIOR_HITS, PRIOR_MISSES] = [1.5, 0.5];
/** The cost of each phase after the first, and of a phase that begins, ends or pauses. */
const [FURTHER_PHASE, CHANGE] = [1.5, 4];
/** Strays are at first believed to be this share of the sightings, with this shape of a gamma. */
const [STRAY_SHARE, STRAY_SHAPE] = [0.1, 0.5];
/** Rates are taken to be spread evenly over this many powers of e. */
const RATE_RANGE = 10;
/** Gaps that differ by less than about this share of their length are a rhythm's. */
const LEAST_GAP_SCATTER = 0.12;
/** No more misses in a row are counted. */
const MOST_MISSES = 100;

/** How often a phase was listened for in vain, in `count` cycles from the cycle `first` on. */
function missesOf(
  { meanTime, meanCycle }: Phase,
  { periodMs, jitterMs }: Alignment,
  { listening, forMs }: History,
  first: number,
  count: number,
): number {
  const atMs = meanTime + (first - meanCycle) * periodMs;
  return listening.covered({ atMs, periodMs, count, spreadMs: jitterMs, forMs }, MOST_MISSES);
}

/** The misses of a phase from the source's oldest sighting up to its own. */
export function missesBefore(phase: Phase, alignment: Alignment, history: History): number {
  const oldest = phase.times.length - 1;
  const count = Math.floor((phase.times[oldest] - history.times[0]) / alignment.periodMs);
  return missesOf(phase, alignment, history, phase.cycles[oldest] - count, count);
}

/** Hits and misses after each phase's oldest sighting, and up to its newest. */
export interface Tally {
  readonly hits: readonly number[];
  readonly misses: readonly number[];
  /** Runs of misses so long that the source must have been away. They count only in part. */
  readonly pauses: number;
  /** The chance of hearing a transmission that is listened for, over all phases. */
  readonly chance: number;
}

const sum = (values: readonly number[]): number => values.reduce((all, each) => all + each, 0);

export function tally(alignment: Alignment, history: History): Tally {
  const runs = alignment.phases.map((phase) =>
    phase.cycles.slice(1).map((cycle, newer) => {
      const skipped = phase.cycles[newer] - cycle - 1;
      return skipped === 0 ? 0 : missesOf(phase, alignment, history, cycle + 1, skipped);
    }),
  );
  const all = ([] as number[]).concat(...runs);
  const longest = 5 + 6 * median(all);
  const misses = runs.map((each) => sum(each.map((run) => Math.min(run, longest))));
  return {
    hits: runs.map(({ length }) => length),
    misses,
    pauses: all.filter((run) => run > longest || run === MOST_MISSES).length,
    chance: (all.length + PRIOR_HITS) / (all.length + sum(misses) + PRIOR_HITS + PRIOR_MISSES),
  };
}

/** The time that was listened to between sightings, from `afterMs` past each. */
function listenedGaps({ times, listening, burstMs }: History, afterMs: number): number[] {
  const least = Math.max(1, burstMs / 4);
  return times
    .slice(1)
    .map((time, at) => Math.max(least, listening.timeBetween(times[at] + afterMs, time)));
}

/** The density of the sightings under the likeliest of three laws that have no rhythm. */
function withoutRhythm(history: History): number {
  const count = history.times.length;
  const logSpan = (gaps: number[]): number => Math.log((sum(gaps) * count) / gaps.length);
  // A steady rate, but for the time in which a sighting would be taken for a repeat.
  const steady =
    logGamma(count) -
    count * logSpan(listenedGaps(history, history.burstMs)) -
    Math.log(RATE_RANGE);

  const gaps = listenedGaps(history, 0);
  const logs = gaps.map(Math.log);
  const common = -sum(logs) - logSpan(gaps);
  // Clusters, with gaps of any order of magnitude.
  const clustered = common - logs.length * Math.log(Math.max(...logs) - Math.min(...logs) + 3);
  // Gaps that are alike, but each drawn afresh.
  const mean = sum(logs) / logs.length;
  const squares = sum(logs.map((each) => (each - mean) ** 2));
  const variance = Math.max(LEAST_GAP_SCATTER ** 2, squares / logs.length);
  const alike =
    common -
    ((logs.length - 1) / 2) * Math.log(2 * Math.PI * variance) -
    squares / (2 * variance) -
    Math.log(RATE_RANGE * logs.length);
  return Math.max(steady, clustered, alike);
}

/** Weighs rhythms for one history. */
export class Scales {
  private readonly logListened: number;
  private readonly withoutRhythm: number;

  constructor(private readonly history: History) {
    const gaps = listenedGaps(history, 0);
    this.logListened = Math.log((sum(gaps) * history.times.length) / gaps.length);
    this.withoutRhythm = withoutRhythm(history);
  }

  /** The evidence of the times alone. Silences can only lessen it. */
  ofTimes({ phases, periodMs, logDensity }: Alignment): number {
    const repeated = phases.filter(isRepeated);
    if (repeated.length === 0) return -Infinity;
    const count = this.history.times.length;
    const strays = count - sum(repeated.map(({ times }) => times.length));
    const rate = STRAY_SHAPE / (STRAY_SHARE * count);
    const ofStrays =
      logGamma(strays + STRAY_SHAPE) -
      logGamma(STRAY_SHAPE) +
      STRAY_SHAPE * Math.log(rate) -
      (strays + STRAY_SHAPE) * Math.log1p(rate) -
      strays * this.logListened;
    const ofPhases = FURTHER_PHASE - repeated.length * (Math.log(periodMs) + FURTHER_PHASE);
    return logDensity + ofPhases + ofStrays - this.withoutRhythm;
  }

  /** What the silences add. This is what refutes a fraction of the true period. */
  ofSilences(alignment: Alignment): number {
    const { history } = this;
    const { hits, misses, pauses, chance } = tally(alignment, history);
    const newest = history.times[history.times.length - 1];
    const absent = (count: number): number => Math.max(count * Math.log1p(-chance), -CHANGE);
    let evidence =
      logBeta(sum(hits) + PRIOR_HITS, sum(misses) + PRIOR_MISSES) -
      logBeta(PRIOR_HITS, PRIOR_MISSES) -
      pauses * CHANGE;
    for (const phase of alignment.phases.filter(isRepeated)) {
      const later = Math.floor((newest - phase.times[0]) / alignment.periodMs);
      evidence +=
        Math.log(chance) +
        absent(missesBefore(phase, alignment, history)) +
        absent(missesOf(phase, alignment, history, 1, later));
    }
    return evidence;
  }
}
