import type { Emitter } from '@tuneplan/model';
import {
  AutomaticGain,
  ChannelExtractor,
  encodeSamples,
  type SampleFormat,
} from '@tuneplan/signal';
import { seesEmitter } from './looks.js';
import { countOf, samplesOf, type SampleConsumer, type SampleRun, type Stay } from './samples.js';

export interface ChannelFeedOptions {
  /** A track's emitters. The channel is centred on the first that a stay sees. */
  readonly emitters: readonly Emitter[];
  readonly sampleRate: number;
  /** `cu8` is amplified, so that a weak signal is not lost in its last bit. The others are not. */
  readonly format: SampleFormat;
  /** The width that passes unchanged: by default 0.8 of the lower rate, and at most 0.95. */
  readonly bandwidth?: number;
  /** Precedes the samples of each stay, with the time of the first and the frequency at zero. */
  readonly begin?: (start: { time: number; frequency: number }) => void;
  /** Is given whole samples, which are its own to keep. */
  readonly write: (bytes: Uint8Array) => void;
  /** Follows the last samples of each stay. */
  readonly pause?: () => void;
}

interface Filter {
  readonly extractor: ChannelExtractor;
  readonly gain: AutomaticGain;
}

interface Source extends Filter {
  readonly stay: Stay;
  readonly removesSpike: boolean;
}

const WIDEST_SHARE = 0.95;

/** The channels of a window share one conversion of each run. */
const converted = new WeakMap<SampleRun, Float32Array>();

function sharedSamplesOf(run: SampleRun): Float32Array {
  const samples = converted.get(run) ?? samplesOf(run);
  converted.set(run, samples);
  return samples;
}

function withoutMean(samples: Float32Array): Float32Array {
  let [sumI, sumQ] = [0, 0];
  for (let at = 0; at < samples.length; at += 2) {
    sumI += samples[at];
    sumQ += samples[at + 1];
  }
  const [meanI, meanQ] = [(2 * sumI) / samples.length, (2 * sumQ) / samples.length];
  const rest = new Float32Array(samples.length);
  for (let at = 0; at < samples.length; at += 2) {
    rest[at] = samples[at] - meanI;
    rest[at + 1] = samples[at + 1] - meanQ;
  }
  return rest;
}

/**
 * One track's channel, from every stay that sees it: shifted to zero, filtered and resampled. Where
 * several receivers see it at once, one of them is used.
 *
 * @example
 * const { emitters } = planner.scenario.tracks[0];
 * const write = (bytes) => decoder.stdin.write(bytes);
 * const feed = new ChannelFeed({ emitters, sampleRate: 250_000, format: 'cu8', write });
 * await reception.play({ consumers: [feed] });
 */
export class ChannelFeed implements SampleConsumer {
  /** By input rate. */
  private readonly filters = new Map<number, Filter>();
  private source?: Source;
  private fed?: { readonly receiver: number; readonly until: number };

  constructor(private readonly options: ChannelFeedOptions) {}

  /** @throws RangeError if the rate, the format or the bandwidth is not valid. */
  take(run: SampleRun): void {
    const { stay, time } = run;
    const until = time + (1000 * countOf(run)) / stay.sampleRate;
    // After a change of receivers, what the last one has given must not be given again.
    const repeatedMs = this.fed && this.fed.receiver !== stay.receiver ? this.fed.until - time : 0;
    const repeated = 2 * Math.max(0, Math.round((repeatedMs * stay.sampleRate) / 1000));
    if (repeated >= 2 * countOf(run)) return;
    const source = (this.source ??= this.open(stay, time + Math.max(0, repeatedMs)));
    if (source?.stay !== stay) return;
    const samples = source.removesSpike ? withoutMean(sharedSamplesOf(run)) : sharedSamplesOf(run);
    this.fed = { receiver: stay.receiver, until };
    this.write(source, source.extractor.process(samples.subarray(repeated)));
  }

  endStay(stay: Stay): void {
    const { source } = this;
    if (source?.stay !== stay) return;
    this.source = undefined;
    this.write(source, source.extractor.flush());
    this.options.pause?.();
  }

  private open(stay: Stay, time: number): Source | undefined {
    const emitter = this.options.emitters.find((one) => seesEmitter(stay.bands, one));
    if (emitter === undefined) return undefined;
    const [low, high] = emitter.band;
    const offset = (low + high) / 2 - stay.center;
    const filter = this.filterFor(stay.sampleRate);
    filter.extractor.reset(offset);
    this.options.begin?.({ time, frequency: (low + high) / 2 });
    // Inside the emitter's own band, what looks like the DC spike may be the signal.
    const isBeside = stay.center < low || stay.center > high;
    const removesSpike = isBeside && Math.abs(offset) < this.options.sampleRate / 2;
    return { ...filter, stay, removesSpike };
  }

  private filterFor(inputRate: number): Filter {
    const known = this.filters.get(inputRate);
    if (known) return known;
    const { sampleRate, bandwidth } = this.options;
    const extractor = new ChannelExtractor({
      inputRate,
      outputRate: sampleRate,
      bandwidth: bandwidth && Math.min(bandwidth, WIDEST_SHARE * inputRate),
    });
    const gain = new AutomaticGain({ sampleRate, maxGain: extractor.noiseGain });
    this.filters.set(inputRate, { extractor, gain });
    return { extractor, gain };
  }

  private write({ gain }: Filter, samples: Float32Array): void {
    if (samples.length === 0) return;
    const { format, write } = this.options;
    write(encodeSamples(format === 'cu8' ? gain.apply(samples) : samples, format));
  }
}
