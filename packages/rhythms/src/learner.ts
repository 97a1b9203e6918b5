import { Channel } from './channel.js';
import { checkReports, nameAt, numberAt, settingsFrom, type Settings } from './checks.js';
import type { Source } from './source.js';
import { fromState, toState } from './state.js';
import type {
  ChannelSummary,
  LearnerOptions,
  LearnerState,
  Prediction,
  Reports,
  SourceSummary,
} from './types.js';

/** When room is short, a source counts as heard so much later for each sighting, or for a rhythm. */
const [GRACE_A_SIGHTING_MS, GRACE_OF_A_RHYTHM_MS] = [600_000, 86_400_000];
/** The share of the sources that go at once, so that they are seldom sorted. */
const SHARE_FORGOTTEN = 1 / 16;

function keptUntil({ lastMs, isSure, record }: Source): number {
  return lastMs + (isSure ? GRACE_OF_A_RHYTHM_MS : GRACE_A_SIGHTING_MS * (record.times.length - 1));
}

/**
 * Learns when sources send, from when they were heard and when they were listened for.
 * The same calls of `observe` and `forget` give the same answers; asking changes nothing.
 *
 * @example
 * const learner = new RhythmLearner();
 * learner.observe({ listened: [{ channel, fromMs, toMs }], heard: [{ channel, source, atMs }] });
 * for (const { channel, atMs, spreadMs } of learner.predict(toMs, toMs + 5000)) beThere();
 */
export class RhythmLearner {
  private readonly settings: Settings;
  private readonly byName = new Map<string, Channel>();
  private sourceCount = 0;

  /** @throws RangeError if an option is not valid. */
  constructor(options: LearnerOptions = {}) {
    this.settings = settingsFrom('options', options);
  }

  /**
   * A learner that goes on exactly as the one that made the state would have.
   * @throws RangeError if the state is damaged, or from a later release.
   */
  static restore(state: LearnerState): RhythmLearner {
    const { options, channels } = fromState(state);
    const learner = new RhythmLearner(options);
    for (const record of channels) {
      learner.byName.set(record.name, new Channel(record, options));
      learner.sourceCount += record.sources.length;
    }
    return learner;
  }

  /**
   * Takes reports, which may be late, out of order or given twice. A channel whose listening is
   * never reported counts as listened to from its first sighting to its last.
   *
   * @throws RangeError that names the first report that is not valid. Nothing has then changed.
   */
  observe(reports: Reports): void {
    checkReports(reports);
    for (const { channel, fromMs, toMs } of reports.listened ?? [])
      this.channel(channel).listen(fromMs, toMs);
    const changed = new Set<Source>();
    const heard = (reports.heard ?? []).toSorted((a, b) => a.atMs - b.atMs);
    for (const { channel: name, source = '', atMs, forMs = 0 } of heard) {
      const channel = this.channel(name);
      if (!channel.sources.has(source)) this.sourceCount++;
      const taught = channel.hear(source, atMs, forMs);
      if (taught) changed.add(taught);
    }
    for (const source of changed) source.learn();
    if (this.sourceCount > this.settings.maxSources) this.makeRoom();
  }

  /**
   * The transmissions that may be under way in a span of time, give or take four spreads, in order.
   * Those that have been heard are left out.
   */
  predict(fromMs: number, toMs: number): Prediction[] {
    numberAt('toMs', toMs, numberAt('fromMs', fromMs));
    const predictions: Prediction[] = [];
    for (const channel of this.byName.values()) channel.predict(fromMs, toMs, predictions);
    return predictions.sort((a, b) => a.atMs - b.atMs);
  }

  /** What is known at this time of each source that is remembered, channel by channel. */
  sources(nowMs: number): SourceSummary[] {
    numberAt('nowMs', nowMs);
    return [...this.byName.values()].flatMap((channel) =>
      [...channel.sources.values()].map((source) => channel.describe(source, nowMs)),
    );
  }

  /** What listening to each channel brings besides the predictions, by its latest hour of listening. */
  channels(): ChannelSummary[] {
    return [...this.byName.values()].map((channel) => channel.summary());
  }

  /** Drops all that is known of a channel, if anything is. */
  forget(channel: string): void {
    this.sourceCount -= this.byName.get(nameAt('channel', channel))?.sources.size ?? 0;
    this.byName.delete(channel);
  }

  /** The whole state, for `RhythmLearner.restore`. */
  snapshot(): LearnerState {
    const channels = [...this.byName.values()].map(({ record }) => record);
    return toState({ options: this.settings, channels });
  }

  private channel(name: string): Channel {
    let channel = this.byName.get(name);
    if (!channel) {
      const record = { name, edges: [], earlierShare: 0, isAssumed: true, sources: [] };
      this.byName.set(name, (channel = new Channel(record, this.settings)));
    }
    return channel;
  }

  private makeRoom(): void {
    const kept = Math.ceil(this.settings.maxSources * (1 - SHARE_FORGOTTEN));
    const all = [...this.byName.values()].flatMap((channel) =>
      [...channel.sources.values()].map((source) => ({
        channel,
        source,
        until: keptUntil(source),
      })),
    );
    for (const { channel, source } of all.sort((a, b) => b.until - a.until).slice(kept))
      channel.forget(source);
    this.sourceCount = kept;
  }
}
