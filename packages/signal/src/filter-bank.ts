// The shared half of filtering by overlap-save. A stream is cut into blocks that overlap, and each is
// transformed once. A channel then takes its own bins of each block, and transforms only those back.
import { demandRate } from './checks.js';
import { sampleCount } from './formats.js';
import { heap, kernels } from './kernels.js';
import { isTransformSize, Transform, transformSizeFrom } from './transform.js';

/** The transformed blocks that some samples have completed. */
export interface Blocks {
  readonly inputRate: number;
  /** How many samples of the stream were taken. */
  readonly taken: number;
  /** How many earlier ones lay past the last block's middle. A channel that starts here starts with those. */
  readonly held: number;
  /** Each block's bins. The bank uses the memory again in its next call. */
  readonly bins: readonly Float32Array[];
  /** Whether the stream ends with these. */
  readonly areLast: boolean;
}

export interface FilterBankOptions {
  /** Takes a receiver's DC offset out of the stream, by following its mean. */
  removeDc?: boolean;
}

/** The usual rates are whole numbers of such bins, so that most channels need no resampler. */
const BIN_HERTZ = 125;
const BLOCK = { least: 1024, most: 2 ** 18 };
/** The share at each end of a block that is spoilt by wrapping around. A filter reaches that far. */
export const MARGIN_SHARE = 1 / 8;
/** The DC offset is the mean of about so many samples. */
const MEAN_SAMPLES = 2 ** 17;

export function blockSizeAt(inputRate: number): number {
  let size = inputRate / BIN_HERTZ;
  while (size < BLOCK.least || (size % 16 !== 0 && isTransformSize(4 * size))) size *= 2;
  return transformSizeFrom(Math.min(size, BLOCK.most));
}

/**
 * The transform that the channels of one stream share, which is most of their work.
 *
 * @example
 * const bank = new FilterBank(2_400_000);
 * const channels = offsets.map((offset) => new BankChannel({ inputRate: 2_400_000, outputRate: 24_000, offset }));
 * for (const samples of pieces) {
 *   const blocks = bank.process(samples);
 *   channels.forEach((channel, at) => write(at, channel.process(blocks)));
 * }
 */
export class FilterBank {
  private readonly transform: Transform;
  /** The start of the next block, of which `filled` numbers are there. */
  private readonly pending: Float32Array;
  private filled = 0;
  private readonly store: Float32Array[] = [];
  private readonly removesDc: boolean;
  private mean?: [number, number];

  /** @throws RangeError unless the rate is a whole number of samples a second. */
  constructor(
    readonly inputRate: number,
    { removeDc = false }: FilterBankOptions = {},
  ) {
    demandRate('inputRate', inputRate);
    this.transform = Transform.of(blockSizeAt(inputRate));
    this.pending = new Float32Array(2 * this.transform.size);
    this.removesDc = removeDc;
    this.reset();
  }

  /**
   * Takes the next samples. Give the result to every channel before the next call.
   * @throws RangeError if an I has no Q.
   */
  process(samples: Float32Array): Blocks {
    const taken = sampleCount(samples);
    if (this.removesDc && taken > 0) this.mean ??= meanOf(samples.subarray(0, 2 * MEAN_SAMPLES));
    const { inputRate, held } = this;
    return { inputRate, taken, held, bins: this.push(samples), areLast: false };
  }

  /** Ends the stream: gives the last blocks, and resets. */
  flush(): Blocks {
    const { length } = this.pending;
    const margin = MARGIN_SHARE * length;
    const hop = length - 2 * margin;
    // Filters ring for a margin after the last sample, and that must come into a block's middle too.
    const silence = 2 * margin + hop * Math.ceil(this.filled / hop) - this.filled;
    const { inputRate, held } = this;
    this.mean = undefined;
    const bins = this.push(new Float32Array(silence));
    this.reset();
    return { inputRate, taken: 0, held, bins, areLast: true };
  }

  /** Forgets all earlier input, as after a retune. Reset the channels too. */
  reset(): void {
    this.filled = MARGIN_SHARE * this.pending.length;
    this.pending.fill(0, 0, this.filled);
    this.mean = undefined;
  }

  private get held(): number {
    return (this.filled - MARGIN_SHARE * this.pending.length) / 2;
  }

  private push(samples: Float32Array): Float32Array[] {
    const { pending, transform, store, mean } = this;
    const { length } = pending;
    const overlap = 2 * MARGIN_SHARE * length;
    const block = heap().subarray(transform.input / 4, transform.input / 4 + length);
    // Samples that complete no block are only added, so that small pieces stay cheap.
    const kept = this.filled + samples.length < length ? this.filled : 0;
    block.set(pending.subarray(kept, this.filled), kept);
    let count = 0;
    for (let at = 0; at < samples.length;) {
      const piece = samples.subarray(at, at + length - this.filled);
      block.set(piece, this.filled);
      if (mean)
        kernels().subtractFromPairs(piece.length / 2, transform.input + 4 * this.filled, ...mean);
      at += piece.length;
      this.filled += piece.length;
      if (this.filled < length) break;
      const bins = (store[count++] ??= new Float32Array(length));
      bins.set(transform.forward());
      // The first bin is the sum of what is left of the offset.
      if (mean) for (const k of [0, 1]) mean[k] += bins[k] / Math.max(MEAN_SAMPLES, length);
      block.copyWithin(0, length - overlap);
      this.filled = overlap;
    }
    pending.set(block.subarray(kept, this.filled), kept);
    return store.slice(0, count);
  }
}

function meanOf(samples: Float32Array): [number, number] {
  let [i, q] = [0, 0];
  for (let at = 0; at < samples.length; at += 2) {
    i += samples[at];
    q += samples[at + 1];
  }
  return [(2 * i) / samples.length, (2 * q) / samples.length];
}
