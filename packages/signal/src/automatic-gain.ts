import { demand, demandRate } from './checks.js';
import { sampleCount } from './formats.js';
import { heap, kernels, Scratch } from './kernels.js';

export interface GainOptions {
  /** Samples a second. */
  sampleRate: number;
  /** The factor on the amplitude while nothing is strong. */
  maxGain: number;
}

/** The largest magnitude that comes out. */
const CEILING = 0.95;
/** Long against the gaps of on-off keying, and against the syllables of AM speech. */
const RELEASE_SECONDS = 0.25;
const PIECE = 8192;

const scratch = /* @__PURE__ */ new Scratch();

/**
 * Amplifies a channel so that it fits an integer format. Filtering takes most of the noise away, and
 * what is left of a weak signal can be smaller than the last bit of `cu8`. The gain is `maxGain`,
 * falls at once where that would clip, and recovers by 35 dB a second.
 *
 * @example
 * const gain = new AutomaticGain({ sampleRate: 250_000, maxGain: channel.noiseGain });
 * const bytes = encodeSamples(gain.apply(channel.process(block)), 'cu8');
 */
export class AutomaticGain {
  private readonly maxGain: number;
  private readonly recovery: number;
  private gain: number;

  /** @throws RangeError if the rate or the gain is not positive. */
  constructor({ sampleRate, maxGain }: GainOptions) {
    demandRate('sampleRate', sampleRate);
    demand(maxGain > 0 && maxGain < Infinity, 'maxGain', 'a positive number', maxGain);
    this.maxGain = maxGain;
    this.gain = maxGain;
    this.recovery = Math.exp(1 / (RELEASE_SECONDS * sampleRate));
  }

  /** Scales the samples in place, and gives them back. */
  apply(samples: Float32Array): Float32Array {
    for (let at = 0, end = 2 * sampleCount(samples); at < end; at += PIECE) {
      const piece = samples.subarray(at, at + PIECE);
      this.follow(piece, this.gain === this.maxGain ? this.scaleWeakStart(piece) : 0);
    }
    return samples;
  }

  /** At full gain no sample waits for the one before, so SIMD can do it. Gives where that ends. */
  private scaleWeakStart(samples: Float32Array): number {
    const { maxGain } = this;
    const address = scratch.room(PIECE);
    heap().set(samples, address / 4);
    const loudest = (CEILING / maxGain) ** 2;
    const done = 2 * kernels().scaleWhileWeak(samples.length / 2, address, maxGain, loudest);
    samples.set(heap().subarray(address / 4, address / 4 + done));
    return done;
  }

  private follow(samples: Float32Array, start: number): void {
    const { maxGain, recovery } = this;
    let gain = this.gain;
    for (let at = start; at < samples.length; at += 2) {
      const i = samples[at];
      const q = samples[at + 1];
      const power = i * i + q * q;
      gain *= recovery;
      if (gain > maxGain) gain = maxGain;
      if (power * gain * gain > CEILING * CEILING) gain = CEILING / Math.sqrt(power);
      samples[at] = i * gain;
      samples[at + 1] = q * gain;
    }
    this.gain = gain;
  }
}
