// All times are milliseconds on one clock of the caller's choice.

export interface LearnerOptions {
  /**
   * Sightings of one source that begin at most this far apart are one transmission and its repeats.
   * So periods must be longer. The default is 2,000.
   */
  readonly burstMs?: number;
  /**
   * The step of the timestamps. By default it is 1,000, 100 or 10 for a source whose times are all
   * multiples of that, and otherwise 1.
   */
  readonly resolutionMs?: number;
  /** How many sources are remembered, on all channels together. The default is 4,096. */
  readonly maxSources?: number;
}

/** A transmission that was heard. */
export interface Sighting {
  readonly channel: string;
  /** What tells one source of a channel from another. The default is the empty text. */
  readonly source?: string;
  /** When it began. */
  readonly atMs: number;
  /** How long it lasted. The default is 0. */
  readonly forMs?: number;
}

/** A time in which a whole transmission on that channel could have been heard. */
export interface Listened {
  readonly channel: string;
  readonly fromMs: number;
  readonly toMs: number;
}

export interface Reports {
  readonly heard?: readonly Sighting[];
  readonly listened?: readonly Listened[];
}

export interface Prediction {
  readonly channel: string;
  readonly source: string;
  /** When the transmission is expected to begin. */
  readonly atMs: number;
  /** The standard deviation of that time. */
  readonly spreadMs: number;
  /** How long it is expected to last, without its repeats. */
  readonly forMs: number;
  /** The chance of hearing it, for one who listens throughout. */
  readonly probability: number;
  /** The source's `shareCaught`, for favouring those that have been missed. */
  readonly shareCaught: number;
}

export interface SourceSummary {
  readonly channel: string;
  readonly source: string;
  /**
   * - `learning`: it has been heard too seldom to tell. It may have tentative predictions.
   * - `rhythmic`: it keeps a rhythm.
   * - `lost`: it kept one, but has stayed away, or its times can no longer be told.
   * - `irregular`: it has been heard often enough, and has no rhythm.
   */
  readonly status: 'learning' | 'rhythmic' | 'lost' | 'irregular';
  /** How many of its transmissions have been heard in all, and when the latest began. */
  readonly heard: number;
  readonly lastMs: number;
  /**
   * The share of its recent transmissions that were heard. Without a rhythm, that is taken to be
   * the share of the time that its channel was listened to.
   */
  readonly shareCaught: number;
  /** The length of its cycle, if it is `rhythmic` or `lost`. */
  readonly periodMs?: number;
  /** If it is `rhythmic`: the gaps within its cycle, from `next` on. They sum to the period. */
  readonly gapsMs?: readonly number[];
  /** If it is `rhythmic`: its next transmission. */
  readonly next?: Prediction;
}

export interface ChannelSummary {
  readonly channel: string;
  /** Its yield: how many transmissions that no rhythm foretells a second of listening brings. */
  readonly yieldPerSecond: number;
  /** How much listening the yield rests on. With none, the yield is 0 and means nothing. */
  readonly listenedMs: number;
}

/** Plain JSON that every later release opens. Store it whole; its other fields are not for reading. */
export interface LearnerState {
  readonly format: 'tuneplan-rhythms';
  readonly version: 1;
  readonly [internal: string]: unknown;
}
