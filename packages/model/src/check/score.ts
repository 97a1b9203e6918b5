// The score of a run of H slots. A goal is due floor(rate × H) hits, and
//   shortfall = sqrt(Σ weight × max(0, 1 - hits / due)²).
import type { Goal } from '../goals.js';

/**
 * How one goal fared. If it changed during the run, `rate` and `priority` are its means, and the
 * other fields of the goal are its latest.
 */
export interface GoalScore extends Goal {
  /** Its rate summed over its lifetime, and rounded down. */
  readonly due: number;
  /** The number of slots in which it was realized. */
  readonly hits: number;
  /** The most slots from one hit to the next, counting from slot -1 and up to slot H. */
  readonly longestGap: number;
  /** In how many slots it was asked for and could be served. The checker always gives it. */
  readonly lifetime?: number;
  /**
   * For a goal with a deadline: its longest gap as the deadline counts it, which allows for the
   * lead before the first hit, and whether that is longer than its period.
   */
  readonly deadlineGap?: number;
  readonly late?: boolean;
}

/** How well a run served its goals. */
export interface Score {
  /** 0 is everything served, 1 is nothing. */
  readonly shortfall: number;
  /** How many goals are due a hit and have none. */
  readonly starved: number;
  /** The 99th percentile of longest gap times rate; 1 is a metronome. */
  readonly wait: number;
}

/** How many hits a goal of this rate is due in so many slots. */
export function dueHits(rate: number, slots: number): number {
  return Math.floor(rate * slots + 1e-9);
}

export const DEFAULT_TRACK_SHARE = 0.5;

/** As a callback of `map` and its like, a function gets an index and a list, and no share. */
function trackShareIn([second, third]: readonly unknown[]): number {
  return second === undefined || third !== undefined ? DEFAULT_TRACK_SHARE : (second as number);
}

/**
 * Each goal's weight in the score: rate times priority, and times width for a sub-survey, scaled so that tracks sum to `trackShare`
 * and sub-surveys to the rest of 1. When there is only one kind, it has all.
 */
export function goalWeights(goals: readonly Goal[], trackShare?: number): Float64Array;
export function goalWeights(goals: readonly Goal[], ...rest: unknown[]): Float64Array {
  const trackShare = trackShareIn(rest);
  const weights = new Float64Array(goals.length);
  let [tracks, surveys] = [0, 0];
  goals.forEach(({ kind, rate, priority, emitters }, at) => {
    const { band } = emitters[0];
    if (kind === 'track') tracks += weights[at] = rate * priority;
    else surveys += weights[at] = rate * priority * (band[1] - band[0]);
  });
  const [ofTracks, ofSurveys] = tracks > 0 && surveys > 0 ? [trackShare, 1 - trackShare] : [1, 1];
  goals.forEach(({ kind }, at) => {
    const weight = weights[at];
    if (weight === 0) return;
    weights[at] = kind === 'track' ? (ofTracks * weight) / tracks : (ofSurveys * weight) / surveys;
  });
  return weights;
}

/**
 * The score of any list of goals, such as the tracks alone among a result's `goals`.
 * @param trackShare The tracks' part of the weight; the default is a half.
 */
export function scoreGoals(goals: readonly GoalScore[], trackShare?: number): Score;
export function scoreGoals(goals: readonly GoalScore[], ...rest: unknown[]): Score {
  // A goal weighs by what it was owed, so one that lived half as long weighs half.
  const longest = goals.reduce((most, { lifetime = 0 }) => Math.max(most, lifetime), 0);
  const weighted = goals.map((goal) => {
    const { priority, lifetime = longest } = goal;
    return lifetime === longest ? goal : { ...goal, priority: (priority * lifetime) / longest };
  });
  const weights = goalWeights(weighted, trackShareIn(rest));
  const waits: number[] = [];
  let [squares, starved] = [0, 0];
  goals.forEach(({ due, hits, longestGap, rate }, at) => {
    if (due === 0) return;
    squares += weights[at] * Math.max(0, 1 - hits / due) ** 2;
    if (hits === 0) starved++;
    waits.push(longestGap * rate);
  });
  waits.sort((a, b) => a - b);
  const wait = waits[Math.floor(0.99 * (waits.length - 1))] ?? 0;
  return { shortfall: Math.min(1, Math.sqrt(squares)), starved, wait };
}
