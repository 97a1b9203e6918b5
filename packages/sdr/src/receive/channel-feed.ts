import type { Emitter } from '@tuneplan/model';
import {
  AutomaticGain,
  BankChannel,
  Demodulator,
  encodeAudio,
  encodeSamples,
  FilterBank,
  type Blocks,
  type Modulation,
  type SampleFormat,
} from '@tuneplan/signal';
import { StayBlocks, type FilterBanks } from './filter-banks.js';
import { seesEmitter } from './looks.js';
import { countOf, type SampleConsumer, type SampleRun, type Stay } from './samples.js';

export interface ChannelFeedOptions {
  /** A track's emitters. The channel is centred on the first that a stay sees. */
  readonly emitters: readonly Emitter[];
  /** Centres the channel here instead. A stay that does not reach it is passed over. */
  readonly frequency?: number;
  readonly sampleRate: number;
  /** `cu8` is amplified, so that a weak signal is not lost in its last bit. The others are not. */
  readonly format: SampleFormat;
  /** Gives audio in place of I and Q, as signed 16-bit mono whatever the `format`. */
  readonly modulation?: Modulation;
  /**
   * The width that passes unchanged: by default 0.8 of the lower rate, and at most 0.95. For audio
   * it is by default that of the widest emitter, and at least 12.5 kHz.
   */
  readonly bandwidth?: number;
  /** Shares most of the work with the other feeds that have the same. */
  readonly banks?: FilterBanks;
  /** Precedes the samples of each stay, with the time of the first and the frequency at zero. */
  readonly begin?: (start: { time: number; frequency: number }) => void;
  /** Is given whole samples, which are its own to keep. */
  readonly write: (bytes: Uint8Array) => void;
  /** Follows the last samples of each stay. */
  readonly pause?: () => void;
}

interface Filter {
  readonly channel: BankChannel;
  readonly encode: (samples: Float32Array, areLast: boolean) => Uint8Array[];
}

const [USUAL_SHARE, WIDEST_SHARE] = [0.8, 0.95];
const NARROWEST_AUDIO = 12_500;

/** Where a channel's samples lie until they are encoded. Every feed uses it in turn. */
let room: Float32Array | undefined;

/** The width that a feed passes, if the receiver's rate allows. */
export function feedWidth(
  options: Pick<ChannelFeedOptions, 'emitters' | 'sampleRate' | 'modulation' | 'bandwidth'>,
): number {
  const { emitters, sampleRate, modulation, bandwidth } = options;
  const widths = emitters.map(({ band }) => band[1] - band[0]);
  return (
    bandwidth ?? (modulation ? Math.max(NARROWEST_AUDIO, ...widths) : USUAL_SHARE * sampleRate)
  );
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
  private source?: { readonly filter: Filter; readonly blocks: StayBlocks };
  private fed?: { readonly receiver: number; readonly until: number };

  constructor(private readonly options: ChannelFeedOptions) {}

  /** @throws RangeError if the rate, the format or the bandwidth is not valid. */
  take(run: SampleRun): void {
    const { stay, time } = run;
    const count = countOf(run);
    // After a change of receivers, what the last one has given must not be given again.
    const repeatedMs = this.fed && this.fed.receiver !== stay.receiver ? this.fed.until - time : 0;
    const repeated = Math.max(0, Math.round((repeatedMs * stay.sampleRate) / 1000));
    if (repeated >= count) return;
    if (!this.source) this.open(run, repeated);
    const { source } = this;
    if (source?.blocks.stay !== stay) return;
    this.fed = { receiver: stay.receiver, until: time + (1000 * count) / stay.sampleRate };
    this.write(source.filter, source.blocks.of(run, repeated));
  }

  endStay(stay: Stay): void {
    const { source } = this;
    if (source?.blocks.stay !== stay) return;
    this.source = undefined;
    this.write(source.filter, source.blocks.end());
    this.options.pause?.();
  }

  private open(run: SampleRun, skipped: number): void {
    const { stay, time } = run;
    const { emitters, banks, begin } = this.options;
    const emitter = emitters.find((one) => seesEmitter(stay.bands, one));
    if (emitter === undefined) return;
    const [low, high] = emitter.band;
    const { frequency = (low + high) / 2 } = this.options;
    if (Math.abs(frequency - stay.center) > stay.sampleRate / 2) return;
    const filter = this.filterFor(stay.sampleRate);
    filter.channel.reset(frequency - stay.center);
    // Inside the emitter's own band, what looks like the DC spike may be the signal.
    const removeDc = stay.center < low || stay.center > high;
    // A shared bank holds samples from before this run, which another receiver may have given.
    const isHandover = run.offset > 0 && this.fed !== undefined;
    const blocks =
      banks && skipped === 0 && !isHandover
        ? banks.join(run, removeDc)
        : new StayBlocks(stay, new FilterBank(stay.sampleRate, { removeDc }));
    this.source = { filter, blocks };
    const first = skipped - blocks.of(run, skipped).held;
    begin?.({ time: time + (1000 * first) / stay.sampleRate, frequency });
  }

  private filterFor(inputRate: number): Filter {
    const filter = this.filters.get(inputRate) ?? createFilter(inputRate, this.options);
    this.filters.set(inputRate, filter);
    return filter;
  }

  private write({ channel, encode }: Filter, blocks: Blocks): void {
    const samples = channel.process(blocks, room);
    if (samples.length > (room?.length ?? 0)) room = samples;
    for (const bytes of encode(samples, blocks.areLast))
      if (bytes.length > 0) this.options.write(bytes);
  }
}

function createFilter(inputRate: number, options: ChannelFeedOptions): Filter {
  const { sampleRate, format, modulation } = options;
  const channelAt = (outputRate: number, width?: number): BankChannel => {
    const bandwidth = width && Math.min(width, WIDEST_SHARE * inputRate);
    return new BankChannel({ inputRate, outputRate, bandwidth, wrap: false });
  };
  if (modulation) {
    const bandwidth = feedWidth(options);
    const audio = new Demodulator({ modulation, audioRate: sampleRate, bandwidth });
    return {
      channel: channelAt(audio.channelRate, bandwidth),
      encode: (samples, areLast) =>
        [audio.process(samples), ...(areLast ? [audio.flush()] : [])].map(encodeAudio),
    };
  }
  const channel = channelAt(sampleRate, options.bandwidth);
  const gain = new AutomaticGain({ sampleRate, maxGain: channel.noiseGain });
  return {
    channel,
    encode: (samples) => [encodeSamples(format === 'cu8' ? gain.apply(samples) : samples, format)],
  };
}
