import { designed } from './designs.js';
import { lowPassTap, reachFor } from './kaiser.js';
import { heap, kernels, Scratch } from './kernels.js';
import { Stage } from './stage.js';

/** With more phases than this, the one just before stands in: an error under −75 dB. */
const MAX_PHASES = 4096;
/** Output is made in pieces of about so many input or output samples. */
const PIECE = 8192;

const inputs = /* @__PURE__ */ new Scratch();
const outputs = /* @__PURE__ */ new Scratch();
const tables = /* @__PURE__ */ new Scratch();
/** The table that lies in `tables`. */
let loaded: Float32Array | undefined;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * A polyphase low-pass filter that gives `up` samples for every `down`. An output falls between two
 * inputs, at a fraction called its phase, and each phase has its own row of taps. Time is counted in
 * whole numbers, so it never drifts.
 */
export class Resampler extends Stage {
  private readonly up: number;
  private readonly down: number;
  private readonly rows: number;
  private readonly table: Float32Array;
  /** The next output's time after the first sample kept, in `up`ths of an input sample. */
  private time = 0;

  /** `pass` and `stop` are the edges of the transition, in cycles an input sample. */
  constructor(up: number, down: number, pass: number, stop: number) {
    // The kernel takes four taps at once.
    super(2 * Math.ceil(reachFor(stop - pass) / 2));
    const common = greatestCommonDivisor(up, down);
    this.up = up / common;
    this.down = down / common;
    this.rows = Math.min(this.up, MAX_PHASES);
    const cutoff = (pass + stop) / 2;
    this.table = designed(['phases', this.up, this.reach, cutoff], () => this.design(cutoff));
  }

  override reset(): void {
    super.reset();
    this.time = 0;
  }

  /** How many output samples the input so far is enough for. */
  get ready(): number {
    const spare = this.length / 2 - 2 * this.reach;
    return Math.max(0, Math.ceil((spare * this.up - this.time) / this.down));
  }

  /** Filters all that it can, up to `limit` samples. */
  drain(limit: number): Float32Array {
    const { input, up, down, rows, table, reach } = this;
    const count = Math.min(limit, this.ready);
    const output = new Float32Array(2 * count);
    const tableAt = tables.room(table.length);
    if (loaded !== table) heap().set((loaded = table), tableAt / 4);
    const most = Math.ceil(PIECE * Math.min(1, up / down));
    let time = this.time;
    for (let done = 0; done < count; done += most) {
      const length = Math.min(most, count - done);
      const [first, last] = [time, time + (length - 1) * down].map((one) => Math.floor(one / up));
      const piece = input.subarray(2 * (first + 1), 2 * (last + 1 + 2 * reach));
      const [from, to] = [inputs.room(piece.length), outputs.room(2 * length)];
      heap().set(piece, from / 4);
      kernels().resample(length, from, to, tableAt, rows, 2 * reach, time - first * up, up, down);
      output.set(heap().subarray(to / 4, to / 4 + 2 * length), 2 * done);
      time += length * down;
    }
    const spent = Math.min(this.length / 2, Math.floor(time / up));
    this.discard(spent);
    this.time = time - spent * up;
    return output;
  }

  private design(cutoff: number): Float32Array {
    const { reach, rows } = this;
    const table = new Float32Array(rows * 2 * reach);
    const taps = new Float64Array(2 * reach);
    for (let row = 0; row < rows; row++) {
      const phase = (rows < this.up ? row + 0.5 : row) / rows;
      let sum = 0;
      for (let k = 0; k < taps.length; k++)
        sum += taps[k] = lowPassTap(k + 1 - reach - phase, cutoff, reach);
      for (let k = 0; k < taps.length; k++) table[row * taps.length + k] = taps[k] / sum;
    }
    return table;
  }
}
