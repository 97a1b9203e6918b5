import { ChannelExtractor } from './channel-extractor.js';
import { demand, demandRate } from './checks.js';
import { sampleCount } from './formats.js';

export const MODULATIONS = ['fm', 'am'] as const;

export type Modulation = (typeof MODULATIONS)[number];

export interface DemodulatorOptions {
  modulation: Modulation;
  /** Samples of audio a second, a whole number. */
  audioRate: number;
  /** The channel's width in hertz. In FM, a deviation of that much is full scale. */
  bandwidth: number;
}

/** The share of its rate over which a channel is flat. */
const FLAT_SHARE = 0.8;
/** An AM carrier's level is the mean of about so long, which is long against the lowest tones. */
const CARRIER_SECONDS = 0.05;
/** What AM gives at full depth. */
const AM_LEVEL = 0.5;

/**
 * Turns a channel into audio, with no squelch and no de-emphasis, as decoders want it.
 *
 * @example
 * const fm = new Demodulator({ modulation: 'fm', audioRate: 22_050, bandwidth: 12_500 });
 * const channel = new ChannelExtractor({ inputRate, outputRate: fm.channelRate, bandwidth: 12_500 });
 * write(fm.process(channel.process(block)));
 */
export class Demodulator {
  /** The rate of the samples to give it: the least multiple of the audio's that holds the channel. */
  readonly channelRate: number;
  private readonly detect: (samples: Float32Array) => Float32Array;
  private readonly decimator?: ChannelExtractor;
  private previous = [0, 0];
  private carrier = { level: 0, samples: 0 };

  /** @throws RangeError if an option is out of range. */
  constructor({ modulation, audioRate, bandwidth }: DemodulatorOptions) {
    demand(MODULATIONS.includes(modulation), 'modulation', 'fm or am', modulation);
    demandRate('audioRate', audioRate);
    demand(bandwidth > 0 && bandwidth <= 1e9, 'bandwidth', 'from 0 to 10⁹ Hz', bandwidth);
    const rate = (this.channelRate = audioRate * Math.ceil(bandwidth / FLAT_SHARE / audioRate));
    const scale = rate / (2 * Math.PI * bandwidth);
    this.detect = (samples) =>
      modulation === 'fm' ? this.frequencies(samples, scale) : this.depths(samples);
    if (rate > audioRate)
      this.decimator = new ChannelExtractor({ inputRate: rate, outputRate: audioRate });
  }

  /**
   * Takes the next samples, and gives the audio that they complete: one number a sample.
   * @throws RangeError if an I has no Q.
   */
  process(samples: Float32Array): Float32Array {
    const audio = this.detect(samples);
    if (!this.decimator) return audio;
    const pairs = new Float32Array(samples.length);
    for (let at = 0; at < audio.length; at++) pairs[2 * at] = audio[at];
    return realParts(this.decimator.process(pairs));
  }

  /** Ends the stream: gives the rest of the audio, and resets. */
  flush(): Float32Array {
    this.previous = [0, 0];
    this.carrier = { level: 0, samples: 0 };
    return realParts(this.decimator?.flush() ?? new Float32Array());
  }

  private frequencies(samples: Float32Array, scale: number): Float32Array {
    const audio = new Float32Array(sampleCount(samples));
    let [lastI, lastQ] = this.previous;
    for (let at = 0; at < audio.length; at++) {
      const i = samples[2 * at];
      const q = samples[2 * at + 1];
      // Adding zero clears the sign of −0, which would make silence half a turn.
      audio[at] = scale * Math.atan2(q * lastI - i * lastQ, i * lastI + q * lastQ + 0);
      lastI = i;
      lastQ = q;
    }
    this.previous = [lastI, lastQ];
    return audio;
  }

  private depths(samples: Float32Array): Float32Array {
    const audio = new Float32Array(sampleCount(samples));
    const { carrier } = this;
    const longest = Math.max(1, CARRIER_SECONDS * this.channelRate);
    for (let at = 0; at < audio.length; at++) {
      const envelope = Math.sqrt(samples[2 * at] ** 2 + samples[2 * at + 1] ** 2);
      carrier.samples = Math.min(longest, carrier.samples + 1);
      carrier.level += (envelope - carrier.level) / carrier.samples;
      // A carrier that comes on would otherwise clip until the mean has caught up.
      if (envelope * AM_LEVEL > carrier.level * (1 + AM_LEVEL)) carrier.samples = 1;
      audio[at] = carrier.level > 0 ? AM_LEVEL * (envelope / carrier.level - 1) : 0;
    }
    return audio;
  }
}

function realParts(pairs: Float32Array): Float32Array {
  const parts = new Float32Array(pairs.length / 2);
  for (let at = 0; at < parts.length; at++) parts[at] = pairs[2 * at];
  return parts;
}
