// Finds the cycle that best explains a history. A period must divide the time between two
// sightings of one phase, so the candidates are recent gaps, and sums of them, over whole numbers.
import { align, isRepeated, type Alignment, type Guess } from './alignment.js';
import { Scales, type History } from './evidence.js';

export interface Finding extends Guess {
  /** The chance that the source has this rhythm, and not another or none. */
  readonly confidence: number;
}

/** Gaps are taken that end at one of the newest sightings, or are among the shortest. */
const [NEWEST_ENDS, SHORTEST_GAPS] = [3, 2];
/** The most gaps that a cycle may have. */
const MOST_GAPS = 8;
/** How many cycles may lie in one gap, and in a sum of gaps. */
const [CYCLES_IN_GAP, CYCLES_IN_SUM] = [24, 3];
/** A fraction of a gap is not tried if it was listened for in vain so often within that gap. */
const REFUTED = 4;
/** The jitters to start from, as shares of the usual gap: a crystal's, and a loose timer's. */
const [TIGHT, LOOSE] = [3e-4, 6e-3];
/** With more jitter than this share of the period, it is no rhythm. */
const MOST_JITTER = 1 / 12;
/** How much likelier a random source is believed to be than a rhythmic one, as a logarithm. */
const SCEPTICISM = 1.5;
/** A candidate that is this far behind in evidence makes no difference. */
const NEGLIGIBLE = 7;
const LEAST_CONFIDENCE = 0.2;
/** However much is known, a guess stays open to a change of the period or of the jitter. */
const MOST_CYCLES = 30;
const [LEAST_FREEDOM, MOST_FREEDOM] = [4, 16];

function guessesFor(history: History, standing?: Guess): Guess[] {
  const { times, leastJitterMs, burstMs, forMs, listening } = history;
  const spanOf = (end: number, gaps: number): { fromMs: number; spanMs: number; most: number } => ({
    fromMs: times[end - gaps],
    spanMs: times[end] - times[end - gaps],
    most: gaps === 1 ? CYCLES_IN_GAP : CYCLES_IN_SUM,
  });
  const gaps = times.slice(1).map((_, at) => spanOf(at + 1, 1));
  gaps.sort((a, b) => a.spanMs - b.spanMs);
  const spans = gaps.slice(0, SHORTEST_GAPS);
  for (let end = times.length - 1; end >= Math.max(1, times.length - NEWEST_ENDS); end--)
    for (let count = 1; count <= Math.min(end, MOST_GAPS); count++) spans.push(spanOf(end, count));

  // All start from the same jitters, or a shorter period would gain by a narrower start alone.
  const usualMs = gaps[gaps.length >> 1].spanMs;
  const tight = Math.max(leastJitterMs, Math.min(TIGHT * usualMs, standing?.jitterMs ?? Infinity));
  const jitters = LOOSE * usualMs > 3 * tight ? [tight, LOOSE * usualMs] : [tight];
  const guesses: Guess[] = standing ? [standing] : [];
  const tried = new Set<number>();
  for (const { fromMs, spanMs, most } of spans) {
    for (let cycles = 1; cycles <= most && spanMs / cycles > burstMs; cycles++) {
      const periodMs = spanMs / cycles;
      const between = {
        atMs: fromMs + periodMs,
        periodMs,
        count: cycles - 1,
        spreadMs: tight,
        forMs,
      };
      if (tried.has(periodMs) || listening.covered(between, REFUTED) === REFUTED) continue;
      tried.add(periodMs);
      for (const jitterMs of jitters) {
        const guess = { periodMs, cycles, jitterMs, freedom: LEAST_FREEDOM };
        if (!isTooLoose(guess)) guesses.push(guess);
      }
    }
  }
  return guesses;
}

export function isTooLoose({ jitterMs, periodMs }: Guess | Alignment): boolean {
  return jitterMs > MOST_JITTER * periodMs;
}

/** The guess that leads back to an alignment, also after a few more sightings. */
export function guessFrom({ periodMs, jitterMs, phases }: Alignment): Guess {
  const spans = phases.filter(isRepeated).map(({ cycles }) => -cycles[cycles.length - 1]);
  const joined = phases.reduce((count, { times }) => count + times.length - 1, 0);
  return {
    periodMs,
    jitterMs,
    cycles: Math.min(MOST_CYCLES, Math.max(1, ...spans)),
    freedom: Math.min(MOST_FREEDOM, Math.max(LEAST_FREEDOM, joined >> 1)),
  };
}

/** Whether one period is about a whole number of times the other, so that they agree on many times. */
function areHarmonic(a: number, b: number): boolean {
  const ratio = Math.max(a, b) / Math.min(a, b);
  return Math.abs(ratio - Math.round(ratio)) < 0.004 * ratio;
}

/** Many guesses lead to one alignment. */
function areAlike(a: Alignment, b: Alignment): boolean {
  return (
    a.phases.length === b.phases.length &&
    Math.abs(a.periodMs - b.periodMs) < 1e-4 * a.periodMs &&
    a.phases.every(({ times }, at) => times.length === b.phases[at].times.length)
  );
}

/** @param standing The rhythm that was found before, which competes with the rest. */
export function findRhythm(history: History, standing?: Guess): Finding | undefined {
  const scales = new Scales(history);
  const candidates = guessesFor(history, standing)
    .map((guess) => {
      const alignment = align(history.times, guess, history.leastJitterMs);
      return { alignment, atMost: scales.ofTimes(alignment) - SCEPTICISM };
    })
    .filter(({ alignment, atMost }) => atMost > -NEGLIGIBLE && !isTooLoose(alignment))
    .sort((a, b) => b.atMost - a.atMost);

  const weighed: { alignment: Alignment; evidence: number }[] = [];
  let most = 0;
  for (const { alignment, atMost } of candidates) {
    if (atMost < most - NEGLIGIBLE) break;
    if (weighed.some((each) => areAlike(each.alignment, alignment))) continue;
    const evidence = atMost + scales.ofSilences(alignment);
    weighed.push({ alignment, evidence });
    most = Math.max(most, evidence);
  }
  const [best] = weighed.sort((a, b) => b.evidence - a.evidence);
  if (!best) return undefined;

  const periods = [best.alignment.periodMs];
  let oddsAgainst = Math.exp(-best.evidence);
  for (const { alignment, evidence } of weighed) {
    if (periods.some((period) => areHarmonic(period, alignment.periodMs))) continue;
    periods.push(alignment.periodMs);
    oddsAgainst += Math.exp(evidence - best.evidence);
  }
  const confidence = 1 / (1 + oddsAgainst);
  return confidence < LEAST_CONFIDENCE ? undefined : { ...guessFrom(best.alignment), confidence };
}
