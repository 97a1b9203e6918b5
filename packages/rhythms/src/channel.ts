import type { Expected } from './forecast.js';
import { Listening } from './listening.js';
import { countUpTo } from './mathematics.js';
import { Source, type SourceRecord, type Timing } from './source.js';
import type { ChannelSummary, Prediction, SourceSummary } from './types.js';

/** All that is stored of a channel. */
export interface ChannelRecord {
  readonly name: string;
  readonly edges: number[];
  readonly earlierShare: number;
  /** Whether no listening has been reported, so that the edges are those of its sightings. */
  readonly isAssumed: boolean;
  /** The newest sighting of any source that was forgotten to make room. */
  readonly forgottenMs?: number;
  readonly sources: readonly SourceRecord[];
}

/** The yield is that of so much of the latest listening. */
const YIELD_MS = 3_600_000;

/** The sources that are heard together, and the listening that they share. */
export class Channel {
  readonly name: string;
  readonly sources = new Map<string, Source>();
  private readonly listening: Listening;
  private isAssumed: boolean;
  private forgottenMs?: number;

  constructor(
    record: ChannelRecord,
    private readonly timing: Timing,
  ) {
    this.name = record.name;
    this.listening = new Listening(record.edges, record.earlierShare);
    this.isAssumed = record.isAssumed;
    this.forgottenMs = record.forgottenMs;
    for (const source of record.sources)
      this.sources.set(source.name, new Source(source, this.listening, timing));
  }

  /** It shares its lists with the channel. */
  get record(): ChannelRecord {
    const { name, isAssumed, forgottenMs } = this;
    const { edges, earlierShare } = this.listening;
    const sources = [...this.sources.values()].map(({ record }) => record);
    return { name, edges, earlierShare, isAssumed, forgottenMs, sources };
  }

  listen(fromMs: number, toMs: number): void {
    if (this.isAssumed) this.listening.clear();
    this.isAssumed = false;
    this.listening.add(fromMs, toMs);
  }

  /** @returns The source, if it has something new to learn from. */
  hear(name: string, atMs: number, forMs: number): Source | undefined {
    const { listening, timing } = this;
    if (this.isAssumed) {
      const [first = atMs, last = atMs] = listening.edges;
      listening.add(Math.min(first, atMs), Math.max(last, atMs + Math.max(1, forMs)));
    }
    let source = this.sources.get(name);
    if (!source) {
      const record = { name, times: [], lengths: [], heard: 0, unsearched: 0 };
      this.sources.set(name, (source = new Source(record, listening, timing)));
    }
    return source.add(atMs, forMs) ? source : undefined;
  }

  forget(source: Source): void {
    this.sources.delete(source.record.name);
    this.forgottenMs = Math.max(this.forgottenMs ?? -Infinity, source.lastMs);
  }

  predict(fromMs: number, toMs: number, into: Prediction[]): void {
    for (const source of this.sources.values()) {
      const { forecast } = source;
      let shareCaught: number | undefined;
      forecast?.forEachIn(fromMs, toMs, (expected) => {
        shareCaught ??= forecast.shareCaught(fromMs);
        into.push(this.prediction(source, expected, shareCaught));
      });
    }
  }

  describe(source: Source, nowMs: number): SourceSummary {
    const { name, heard, times } = source.record;
    const forecast = source.isSure ? source.forecast : undefined;
    const cycle = forecast?.nextCycle(nowMs) ?? [];
    const summary = {
      channel: this.name,
      source: name,
      status: source.statusWith(cycle.length > 0),
      heard,
      lastMs: source.lastMs,
      shareCaught: forecast?.shareCaught(nowMs) ?? this.shareListened(times[0], nowMs),
    };
    if (!forecast) return summary;
    const { periodMs } = forecast;
    if (cycle.length === 0) return { ...summary, periodMs };
    const offsets = cycle
      .map(({ atMs }) => (atMs - cycle[0].atMs) % periodMs)
      .sort((a, b) => a - b);
    const gapsMs = offsets.map((offset, at) => (offsets[at + 1] ?? periodMs) - offset);
    const next = this.prediction(source, cycle[0], summary.shareCaught);
    return { ...summary, periodMs, gapsMs, next };
  }

  summary(): ChannelSummary {
    const { listening } = this;
    const fromMs = Math.max(listening.startOfLast(YIELD_MS), this.forgottenMs ?? -Infinity);
    const listenedMs = listening.timeBetween(fromMs, Infinity);
    let perMs = 0;
    for (const source of listenedMs > 0 ? this.sources.values() : []) {
      const { times, heard } = source.record;
      if (source.lastMs < fromMs) continue;
      // A busy source is remembered for less long.
      const sinceMs = heard > times.length ? Math.max(fromMs, times[0]) : fromMs;
      const { unforeseen } = source;
      const count = unforeseen.length - countUpTo(unforeseen, sinceMs);
      const timeMs = listening.timeBetween(sinceMs, Infinity);
      if (timeMs > 0) perMs += count / timeMs;
    }
    return { channel: this.name, yieldPerSecond: 1000 * perMs, listenedMs };
  }

  private shareListened(fromMs: number, toMs: number): number {
    if (this.isAssumed || toMs <= fromMs) return 1;
    return Math.min(1, this.listening.timeBetween(fromMs, toMs) / (toMs - fromMs));
  }

  private prediction(
    { record, forMs }: Source,
    { atMs, spreadMs, probability }: Expected,
    shareCaught: number,
  ): Prediction {
    return {
      channel: this.name,
      source: record.name,
      atMs,
      spreadMs,
      forMs,
      probability: probability * (record.rhythm?.confidence ?? 0),
      shareCaught,
    };
  }
}
