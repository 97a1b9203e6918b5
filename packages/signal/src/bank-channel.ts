import { demand, demandRate } from './checks.js';
import { DownConverter, SHARPEST } from './down-converter.js';
import { blockSizeAt, type Blocks } from './filter-bank.js';
import { HalfBand } from './half-band.js';
import { Resampler } from './resampler.js';
import type { Stage } from './stage.js';
import { isTransformSize, transformSizeFrom } from './transform.js';

export interface ChannelOptions {
  /** Samples a second, a whole number. */
  inputRate: number;
  /** Samples a second, a whole number. It may be above the input's. */
  outputRate: number;
  /** The channel's frequency minus the input's centre, in hertz. 0 by default. */
  offset?: number;
  /** The width that passes unchanged, in hertz: by default 0.8 of the lower rate, at most 0.95. */
  bandwidth?: number;
  /** Whether a channel that reaches beyond half the input rate goes on at the other edge, as it does by default. If not, it is empty there. */
  wrap?: boolean;
}

/** The stop band begins this many times as far out as the pass band ends. */
const SHAPE_FACTOR = 1.25;
const WIDEST_SHARE = 0.95;
/** A transition of so many times the narrowest gets the full rejection. */
const ROOMY = 1.1;
/** A rate that is to be resampled is at least this many times the width inside the stop band. */
const HEADROOM = 1.5;

/** How often a rate can be halved and still hold everything within `edge` of zero. */
function halvingsAbove(rate: number, edge: number): number {
  return Math.max(0, Math.floor(Math.log2(rate / (HEADROOM * 2 * edge))));
}

/**
 * One channel of a `FilterBank`: shifted to zero, filtered and at its own rate, as exactly as a
 * `ChannelExtractor` does it. It may start at any blocks, and must then be given all that follow.
 */
export class BankChannel {
  /** The factor that brings white noise back to the amplitude that it had before the filter. */
  readonly noiseGain: number;

  private readonly inputRate: number;
  private readonly outputRate: number;
  private readonly block: number;
  private readonly converter: DownConverter;
  private readonly halfBands: HalfBand[] = [];
  /** Absent where the converter alone gives the rate and the filter. */
  private readonly resampler?: Resampler;
  private readonly stages: Stage[] = [];
  private offset = 0;
  /** Output samples that are due and not yet given, times the input rate. Absent before any. */
  private owed?: number;

  /** @throws RangeError if a rate, the bandwidth or the offset is out of range. */
  constructor({ inputRate, outputRate, offset = 0, bandwidth, wrap = true }: ChannelOptions) {
    demandRate('inputRate', inputRate);
    demandRate('outputRate', outputRate);
    const lower = Math.min(inputRate, outputRate);
    const width = bandwidth ?? lower / SHAPE_FACTOR;
    const widest = WIDEST_SHARE * lower;
    demand(width >= 0.5 && width <= widest, 'bandwidth', `from 0.5 to ${widest} Hz`, bandwidth);
    const stop = Math.min(SHAPE_FACTOR * width, lower) / 2;
    const pass = width / 2;

    // The converter does all the filtering if it is sharp enough. If not, it clears the way for it.
    const block = blockSizeAt(inputRate);
    const bin = inputRate / block;
    const isSharpEnough = stop - pass >= SHARPEST * bin;
    const [flat, edge] = isSharpEnough ? [pass, stop] : [stop, stop + ROOMY * SHARPEST * bin];
    const exact = (block * outputRate) / inputRate;
    const isExact = isSharpEnough && exact <= block && isTransformSize(exact);
    const size = isExact ? exact : Math.min(block, transformSizeFrom((HEADROOM * 2 * edge) / bin));
    this.converter = new DownConverter(block, size, [flat / bin, edge / bin], wrap);

    if (!isExact) {
      let rate = size * bin;
      for (let left = halvingsAbove(rate, stop); left > 0; left--, rate /= 2) {
        this.halfBands.push(new HalfBand(stop / rate));
      }
      // After a sharp converter, only the images around multiples of the rate are left to remove.
      const unwanted = isSharpEnough ? rate - stop : stop;
      const up = outputRate * block * 2 ** this.halfBands.length;
      this.resampler = new Resampler(up, inputRate * size, pass / rate, unwanted / rate);
      this.stages = [...this.halfBands, this.resampler];
    }
    this.block = block;
    this.inputRate = inputRate;
    this.outputRate = outputRate;
    this.noiseGain = Math.sqrt(inputRate / (pass + stop));
    this.reset(offset);
  }

  /**
   * Gives the output that the blocks complete, in a new array. After the last ones it resets.
   * @param into An array to use again in place of a new one, if it is long enough.
   * @throws RangeError if they are from a bank of another rate.
   */
  process({ inputRate, taken, held, bins, areLast }: Blocks, into?: Float32Array): Float32Array {
    demand(inputRate === this.inputRate, "The bank's rate", `${this.inputRate}`, inputRate);
    const { converter, resampler } = this;
    this.owed = (this.owed ?? held * this.outputRate) + taken * this.outputRate;
    const due = Math.ceil(this.owed / inputRate);
    const length = 2 * converter.hop * bins.length;
    let output =
      into && into.length >= length ? into.subarray(0, length) : new Float32Array(length);
    converter.convert(bins, output);
    if (resampler) {
      this.decimate(output);
      while (areLast && resampler.ready < due) this.decimate(new Float32Array(2 * converter.hop));
      output = resampler.drain(due);
    } else if (output.length > 2 * due) {
      output = output.slice(0, 2 * due);
    }
    this.owed -= (output.length / 2) * inputRate;
    if (areLast) this.reset();
    return output;
  }

  /**
   * Forgets all earlier input, as after a retune, and optionally moves to another offset.
   * @throws RangeError if the offset is beyond half the input rate.
   */
  reset(offset: number = this.offset): void {
    const edge = this.inputRate / 2;
    demand(Math.abs(offset) <= edge, 'offset', `within ±${edge} Hz`, offset);
    this.offset = offset;
    this.converter.reset((offset * this.block) / this.inputRate);
    this.owed = undefined;
    for (const stage of this.stages) stage.reset();
  }

  private decimate(samples: Float32Array): void {
    const [first] = this.stages;
    const at = first.extend(samples.length);
    first.input.set(samples, at);
    this.halfBands.forEach((stage, k) => stage.drainInto(this.stages[k + 1]));
  }
}
