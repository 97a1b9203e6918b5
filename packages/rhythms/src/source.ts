// One source's recent sightings, and when its rhythm is sought again.
import { align, isRepeated, type Alignment, type Guess } from './alignment.js';
import { tally, type History } from './evidence.js';
import { Forecast } from './forecast.js';
import type { Listening } from './listening.js';
import { countUpTo, median } from './mathematics.js';
import { findRhythm, guessFrom, isTooLoose, type Finding } from './search.js';
import type { SourceSummary } from './types.js';

/** All that is stored of a source. The rest follows from this and its channel's listening. */
export interface SourceRecord {
  readonly name: string;
  /** When its recent transmissions began, ascending, and how long each lasted. */
  readonly times: number[];
  readonly lengths: number[];
  heard: number;
  /** How many sightings have come since its rhythm was last sought. */
  unsearched: number;
  rhythm?: Finding;
}

export interface Timing {
  readonly burstMs: number;
  readonly resolutionMs?: number;
}

export const MOST_SIGHTINGS = 48;
/** The fewest sightings that can show a rhythm, that make one sure, and that show that there is none. */
const [FEWEST, FEWEST_TO_BE_SURE, FEWEST_FOR_NONE] = [3, 4, 12];
const SURE = 0.999;
/** A rhythm with so many sightings is sought again only when something speaks against it. */
const SETTLED = 16;
/** If fewer of its times than this are heard, a rhythm may be a fraction of the true one. */
const DOUBTFUL_CHANCE = 0.7;
/** After so many sightings that a lost rhythm does not explain, the older ones are forgotten. */
const FRESH_START = 4;
/**
 * Rounding gives a deviation of 0.29 steps. But while the period is near a whole number of steps,
 * the sightings hide where in its step a time lies.
 */
const JITTER_IN_STEPS = 0.4;

export class Source {
  private cached?: { history: History; forecast?: Forecast };

  constructor(
    readonly record: SourceRecord,
    private readonly listening: Listening,
    private readonly timing: Timing,
  ) {}

  get lastMs(): number {
    return this.record.times[this.record.times.length - 1];
  }

  get isSure(): boolean {
    const { rhythm, times } = this.record;
    return rhythm !== undefined && rhythm.confidence >= SURE && times.length >= FEWEST_TO_BE_SURE;
  }

  get forMs(): number {
    return this.history.forMs;
  }

  get forecast(): Forecast | undefined {
    const { rhythm } = this.record;
    if (!rhythm) return undefined;
    const { history } = this;
    if (this.cached?.forecast) return this.cached.forecast;
    const alignment = this.aligned(rhythm);
    if (!alignment.phases.some(isRepeated)) return undefined;
    return (this.cached = { history, forecast: new Forecast(alignment, history) }).forecast;
  }

  /** The sightings that no sure rhythm explains, ascending. */
  get unforeseen(): readonly number[] {
    const { rhythm, times } = this.record;
    if (!rhythm || !this.isSure) return times;
    const strays = this.aligned(rhythm).phases.filter((phase) => !isRepeated(phase));
    return strays.map((phase) => phase.times[0]).reverse();
  }

  /** @returns Whether it told anything new. Call `learn` after the last that did. */
  add(atMs: number, forMs: number): boolean {
    const { record } = this;
    const { times, lengths } = record;
    const { burstMs } = this.timing;
    const at = countUpTo(times, atMs);
    if (at > 0 && atMs - times[at - 1] <= burstMs) return false;
    if (at < times.length && times[at] - atMs <= burstMs) {
      // A repeat was reported first.
      [times[at], lengths[at]] = [atMs, forMs];
    } else {
      // Among what is forgotten, it could not be told from a repeat.
      if (at === 0 && record.heard > times.length) return false;
      times.splice(at, 0, atMs);
      lengths.splice(at, 0, forMs);
      record.heard++;
      record.unsearched++;
      this.keepNewest(MOST_SIGHTINGS);
    }
    this.cached = undefined;
    return true;
  }

  learn(): void {
    const { record } = this;
    if (record.times.length < FEWEST) return;
    const alignment = record.rhythm && this.aligned(record.rhythm);
    let strays = 0;
    if (record.rhythm && alignment) {
      record.rhythm = { ...guessFrom(alignment), confidence: record.rhythm.confidence };
      const explained = alignment.phases.find(isRepeated)?.times[0] ?? -Infinity;
      strays = record.times.length - countUpTo(record.times, explained);
      if (strays >= FRESH_START && !this.forecast?.nextCycle(this.lastMs).length) {
        this.keepNewest(strays);
        delete record.rhythm;
      }
    }
    if (this.isSearchDue(alignment, strays > 0)) {
      let found = findRhythm(this.history, record.rhythm);
      if (!found && this.isSure && record.times.length > FEWEST_FOR_NONE) {
        // The source has changed, and its older sightings would hide what it does now.
        this.keepNewest(FEWEST_FOR_NONE);
        found = findRhythm(this.history);
      }
      if (found) record.rhythm = found;
      else delete record.rhythm;
      record.unsearched = 0;
    }
    this.cached = { history: this.history };
  }

  statusWith(isGoingOn: boolean): SourceSummary['status'] {
    if (this.isSure && this.forecast) return isGoingOn ? 'rhythmic' : 'lost';
    return this.record.times.length >= FEWEST_FOR_NONE ? 'irregular' : 'learning';
  }

  private get history(): History {
    if (this.cached) return this.cached.history;
    const { times, lengths } = this.record;
    const { burstMs, resolutionMs } = this.timing;
    const stepMs =
      resolutionMs ?? [1000, 100, 10].find((step) => times.every((time) => time % step === 0)) ?? 1;
    const { listening } = this;
    const leastJitterMs = JITTER_IN_STEPS * stepMs;
    this.cached = { history: { times, forMs: median(lengths), leastJitterMs, burstMs, listening } };
    return this.cached.history;
  }

  private aligned(guess: Guess): Alignment {
    return align(this.record.times, guess, this.history.leastJitterMs);
  }

  /** Searching is dear, and one more sighting among many changes little. */
  private isSearchDue(alignment: Alignment | undefined, isSurprised: boolean): boolean {
    const { times, unsearched } = this.record;
    const afterShare = (share: number): boolean => unsearched >= Math.floor(share * times.length);
    if (!alignment || !this.isSure)
      return afterShare(alignment || times.length < MOST_SIGHTINGS ? 1 / 6 : 1 / 3);
    if (isSurprised || isTooLoose(alignment)) return afterShare(1 / 8);
    return (
      afterShare(1 / 2) &&
      (times.length < SETTLED ||
        alignment.phases.length > 1 ||
        tally(alignment, this.history).chance < DOUBTFUL_CHANCE)
    );
  }

  private keepNewest(count: number): void {
    const { times, lengths } = this.record;
    for (const list of [times, lengths]) while (list.length > count) list.shift();
    this.cached = undefined;
  }
}
