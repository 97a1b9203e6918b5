// Shifting, filtering and decimating at once: keep a block's bins around the channel, times the
// filter's response, and transform back at a fraction of the size. Both ends of the result are spoilt
// by wrapping around, so only its middle is used.
import { designed } from './designs.js';
import { MARGIN_SHARE } from './filter-bank.js';
import { lowPassTap, reachFor, rejectionFor, transitionFor } from './kaiser.js';
import { heap, kernels, reserve } from './kernels.js';
import { Transform } from './transform.js';

/** The least that a filter is designed for, where a block's margin allows no more. */
const LEAST_REJECTION_DB = 73;
/** As in the kernel. */
const SAMPLES_A_SEED = 256;

let turnsAddress: number | undefined;

/** The narrowest transition, in bins. The filter is centred on a bin, up to half a bin off. */
export const SHARPEST = transitionFor(MARGIN_SHARE, LEAST_REJECTION_DB) + 1;

/** The response at `size` bins from low to high, with the factor that a transform back needs. */
function responseOf(block: number, size: number, pass: number, stop: number): Float32Array {
  const transition = (stop - pass - 1) / block;
  const reach = Math.min(MARGIN_SHARE * block, reachFor(transition));
  const rejection = rejectionFor(reach, transition);
  const transform = Transform.of(block);
  const taps = heap().subarray(transform.input / 4, transform.input / 4 + 2 * block);
  taps.fill(0);
  for (let time = 0; time <= reach; time++) {
    const tap = lowPassTap(time, (pass + stop) / 2 / block, reach, rejection);
    taps[2 * time] = taps[2 * ((block - time) % block)] = tap;
  }
  const bins = transform.forward();
  return Float32Array.from(
    { length: size },
    (_, k) => bins[2 * Math.abs(k - size / 2)] / bins[0] / block,
  );
}

/** Frequencies are in bins of a block. */
export class DownConverter {
  /** How many samples come out of each block. */
  readonly hop: number;
  private readonly transform: Transform;
  private readonly response: Float32Array;
  /** The oscillator's steps, as the kernel takes them. */
  private readonly turns = new Float32Array(16);
  private readonly turnsAt = (turnsAddress ??= reserve(16));
  private offset = 0;
  /** The oscillator's step in cycles a sample, and its phase where the next block's middle begins. */
  private step = 0;
  private phase = 0;

  /** It keeps `size` of a block's bins. `stop` is at least `SHARPEST` beyond `pass`. */
  constructor(
    private readonly block: number,
    size: number,
    [pass, stop]: readonly [number, number],
    /** Whether the bins beyond one edge of the input are those at the other, or else empty. */
    private readonly wraps: boolean,
  ) {
    this.hop = (1 - 2 * MARGIN_SHARE) * size;
    this.transform = Transform.of(size);
    this.response = designed(['response', block, size, pass, stop], () =>
      responseOf(block, size, pass, stop),
    );
  }

  reset(offset: number): void {
    const { turns } = this;
    this.offset = offset;
    this.phase = 0;
    // Bins that lie from low to high, and not from zero up, are shifted by half the rate.
    this.step = (Math.round(offset) - offset) / this.transform.size + 0.5;
    const phasor = (samples: number): number[] =>
      [Math.cos, Math.sin].map((part) => part(2 * Math.PI * this.step * samples));
    for (let lane = 0; lane < 4; lane++) [turns[lane], turns[4 + lane]] = phasor(lane);
    new Float64Array(turns.buffer, 32).set([...phasor(4), ...phasor(SAMPLES_A_SEED)]);
  }

  /** Writes `hop` samples for each block. */
  convert(blocks: readonly Float32Array[], output: Float32Array): void {
    const { transform, hop, offset, turnsAt } = this;
    const memory = heap();
    const { mixToPairs } = kernels();
    memory.set(this.response, transform.weights / 4);
    memory.set(this.turns, turnsAt / 4);
    const center = Math.round(offset);
    // The kernel starts at a whole quad, up to three samples early.
    const margin = MARGIN_SHARE * transform.size;
    const early = margin % 4;
    // Picking bins has shifted by a whole number of them, counted from the block's start.
    const lead = center * MARGIN_SHARE - this.step * early;
    for (let at = 0; at < blocks.length; at++) {
      this.gather(blocks[at], center);
      const result = transform.weighted(true);
      const pairs = transform.besides(result);
      const angle = 2 * Math.PI * ((this.phase + lead) % 1);
      const from = result + 8 * (margin - early);
      mixToPairs(hop + early, from, pairs, turnsAt, Math.cos(angle), Math.sin(angle));
      const start = pairs / 4 + 2 * early;
      output.set(memory.subarray(start, start + 2 * hop), 2 * hop * at);
      this.phase = (this.phase - offset * (1 - 2 * MARGIN_SHARE)) % 1;
    }
  }

  private gather(bins: Float32Array, center: number): void {
    const { block } = this;
    const { size, input } = this.transform;
    const memory = heap();
    const to = input / 4;
    const low = center - size / 2;
    const first = (low + block) % block;
    const head = Math.min(size, block - first);
    memory.set(bins.subarray(2 * first, 2 * (first + head)), to);
    if (head < size) memory.set(bins.subarray(0, 2 * (size - head)), to + 2 * head);
    if (this.wraps) return;
    const [below, above] = [-block / 2 - low, low + size - block / 2];
    if (below > 0) memory.fill(0, to, to + 2 * below);
    if (above > 0) memory.fill(0, to + 2 * (size - above), to + 2 * size);
  }
}
