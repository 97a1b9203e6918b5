import { demand } from './checks.js';
import { sampleCount } from './formats.js';
import { heap, kernels, Scratch } from './kernels.js';
import { Transform, transformSizeFrom } from './transform.js';

/** Power by frequency, averaged over time. */
export interface Spectrum {
  /** Linear power in each bin, lowest frequency first. A full-scale tone's bins sum to 1. */
  power: Float64Array;
  /** How many transforms were averaged, which says how smooth noise is. */
  frames: number;
}

export interface AveragedSpectrum extends Spectrum {
  /** With `keepFrames`, each frame's own power in the same bins, DC spike and all. Otherwise empty. */
  history: Float32Array[];
}

export interface SpectrumOptions {
  /**
   * Takes out a receiver's DC spike, by filling the five bins in the middle from their neighbours.
   * A signal there is kept if it is lopsided, which a spike is not. It needs 16 bins or more.
   */
  removeDc?: boolean;
  /** Keeps every frame until `take`, to show how signals vary. It costs four bytes a sample. */
  keepFrames?: boolean;
}

const MAX_SIZE = 2 ** 20;
/** With fewer frames, the mean of a bin says too little about a constant offset. */
const FRAMES_FOR_OFFSET = 4;
/** A carrier a fifth of a bin off the centre is this much stronger on its own side. */
const LOPSIDED = 3;
/** Frames are kept in arrays of about so many bins, since each new array has a cost of its own. */
const SLAB_BINS = 2 ** 16;

const sumsRoom = /* @__PURE__ */ new Scratch();

/** A power in decibels, and −200 for none, so that it can always be printed. */
export function toDecibels(power: number): number {
  return 10 * Math.log10(Math.max(power, 1e-20));
}

/**
 * Averages the power spectra of consecutive frames, each under a Hann window.
 * Bin `k` is at `(k − size / 2) × sampleRate / size` from the centre.
 *
 * @example
 * const averager = new SpectrumAverager(1024);
 * for (const block of blocks) averager.add(block);
 * const spectrum = averager.take();
 */
export class SpectrumAverager {
  private readonly transform: Transform;
  private readonly window: Float32Array;
  /** A frame that has begun, of which `filled` numbers are there. */
  private readonly frame: Float32Array;
  /** In the order of the transform, which has the negative frequencies last. */
  private readonly sums: Float64Array;
  /** The complex sums of the three bins that a constant offset shows in, from low to high. */
  private readonly offsets = new Float64Array(6);
  private readonly removesDc: boolean;
  private history?: Float32Array[];
  private slab = new Float32Array();
  private filled = 0;
  private count = 0;

  /** @throws RangeError unless `size`, the number of bins, is a power of two from 4 to 2²⁰. */
  constructor(
    readonly size: number,
    { removeDc = false, keepFrames = false }: SpectrumOptions = {},
  ) {
    const least = removeDc ? 16 : 4;
    const holds = Number.isInteger(Math.log2(size)) && size >= least && size <= MAX_SIZE;
    demand(holds, 'size', `a power of two from ${least} to ${MAX_SIZE}`, size);
    this.removesDc = removeDc;
    if (keepFrames) this.history = [];
    this.transform = Transform.of(transformSizeFrom(size));
    // The squares of a Hann window average 3/8.
    const scale = 1 / (size * Math.sqrt(3 / 8));
    this.window = Float32Array.from(
      { length: size },
      (_, n) => scale * Math.sin((Math.PI * n) / size) ** 2,
    );
    this.frame = new Float32Array(2 * size);
    this.sums = new Float64Array(this.transform.size);
  }

  /** How many whole frames are in the average so far. */
  get frames(): number {
    return this.count;
  }

  /**
   * Takes the next samples. A frame may span several calls.
   * @throws RangeError if an I has no Q.
   */
  add(samples: Float32Array): void {
    const { frame, transform } = this;
    if (this.filled + 2 * sampleCount(samples) < frame.length) {
      frame.set(samples, this.filled);
      this.filled += samples.length;
      return;
    }
    const sumsAt = sumsRoom.room(2 * transform.size);
    const sums = new Float64Array(heap().buffer, sumsAt, transform.size);
    sums.set(this.sums);
    heap().set(this.window, transform.weights / 4);
    for (let at = 0; at < samples.length;) {
      const piece = samples.subarray(at, at + frame.length - this.filled);
      at += piece.length;
      if (piece.length === frame.length) {
        this.accumulate(piece, sumsAt);
      } else {
        frame.set(piece, this.filled);
        this.filled = (this.filled + piece.length) % frame.length;
        if (this.filled === 0) this.accumulate(frame, sumsAt);
      }
    }
    this.sums.set(sums);
  }

  /** Gives the average, if there was a whole frame, and starts afresh. An unfinished frame is dropped. */
  take(): AveragedSpectrum | undefined {
    const { sums, size, history = [], count: frames } = this;
    this.filled = 0;
    if (frames === 0) return undefined;
    const power = new Float64Array(size);
    for (let bin = 0; bin < size; bin++)
      power[bin] = sums[this.stride * (bin ^ (size >> 1))] / frames;
    const spectrum = { power, frames, history };
    if (this.removesDc) removeSpike(spectrum, this.offsets);
    sums.fill(0);
    this.offsets.fill(0);
    this.history &&= [];
    this.count = 0;
    return spectrum;
  }

  /** A frame that is too short for a transform is padded, which puts more bins between its own. */
  private get stride(): number {
    return this.transform.size / this.size;
  }

  private accumulate(frame: Float32Array, sumsAt: number): void {
    const { transform, offsets, size, stride } = this;
    const memory = heap();
    const input = transform.input / 4;
    memory.set(frame, input);
    if (stride > 1) memory.fill(0, input + frame.length, input + stride * frame.length);
    const result = transform.weighted(false);
    const address = transform.besides(result);
    kernels().toPowers(transform.size, result, address, sumsAt);
    if (this.history) {
      const all = memory.subarray(address / 4, address / 4 + transform.size);
      const powers = stride > 1 ? all.filter((_, bin) => bin % stride === 0) : all;
      if (this.slab.length === 0) this.slab = new Float32Array(Math.max(size, SLAB_BINS));
      const kept = this.slab.subarray(0, size);
      this.slab = this.slab.subarray(size);
      kept.set(powers.subarray(size / 2));
      kept.set(powers.subarray(0, size / 2), size / 2);
      this.history.push(kept);
    }
    if (this.removesDc) {
      // Bins −1, 0 and 1 are in the last quad and the first: four real parts, then the imaginary.
      [result / 4 + 2 * size - 5, result / 4, result / 4 + 1].forEach((at, k) => {
        offsets[2 * k] += memory[at];
        offsets[2 * k + 1] += memory[at + 4];
      });
    }
    this.count++;
  }
}

function removeSpike({ power, frames }: Spectrum, offsets: Float64Array): void {
  const middle = power.length / 2;
  if (frames >= FRAMES_FOR_OFFSET) {
    for (let k = 0; k < 3; k++) {
      const constant = (offsets[2 * k] ** 2 + offsets[2 * k + 1] ** 2) / frames ** 2;
      const bin = middle - 1 + k;
      power[bin] = (Math.max(0, power[bin] - constant) * frames) / (frames - 1);
    }
    const below = power[middle - 2] + power[middle - 1];
    const above = power[middle + 1] + power[middle + 2];
    if (Math.max(below, above) > LOPSIDED * Math.min(below, above)) return;
  }
  // The weaker side, so that a carrier just beside the spike is not smeared across it.
  power.fill(Math.min(power[middle - 3], power[middle + 3]), middle - 2, middle + 3);
}
