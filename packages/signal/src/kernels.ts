// The WebAssembly of ../kernels, and its memory. That holds only tables and scratch space, which
// last as long as the process. All state is in ordinary arrays, so nothing has to be freed.
import { KERNELS_BASE64 } from './kernels.generated.js';

type Loop = (count: number, from: number, to: number) => void;

/** Places are addresses in bytes. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly decodeCu8: Loop;
  readonly decodeCs16: Loop;
  readonly encodeCu8: Loop;
  readonly encodeCs16: Loop;
  readonly toQuads: Loop;
  readonly toPairs: Loop;
  toPowers(count: number, from: number, to: number, sums: number): void;
  toWeightedQuads(count: number, from: number, to: number, weights: number, swap: boolean): void;
  mixToPairs(
    count: number,
    from: number,
    to: number,
    turns: number,
    cos: number,
    sin: number,
  ): void;
  subtractFromPairs(count: number, at: number, i: number, q: number): void;
  resample(
    count: number,
    from: number,
    to: number,
    table: number,
    rows: number,
    taps: number,
    time: number,
    up: number,
    down: number,
  ): void;
  scaleWhileWeak(count: number, at: number, gain: number, loudest: number): number;
  transform(size: number, from: number, to: number, plan: number): number;
}

const PAGE_BYTES = 65_536;
/** A cache line, which is also more than any loop runs past its end. */
const ALIGNMENT = 64;

let instance: Kernels | undefined;
let floats = new Float32Array(0);
let used = 0;

export function kernels(): Kernels {
  if (instance) return instance;
  const binary = Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  return (instance = exports as unknown as Kernels);
}

/** The whole memory. `reserve` may replace it, so do not keep it across that. */
export function heap(): Float32Array<ArrayBuffer> {
  return floats;
}

/** Sets room for so many floats aside for good, and gives its address. */
export function reserve(count: number): number {
  const { memory } = kernels();
  const address = used;
  const end = used + ALIGNMENT * (Math.ceil((4 * count) / ALIGNMENT) + 1);
  const missing = end - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  floats = new Float32Array(memory.buffer);
  used = end;
  return address;
}

/** Scratch space of no fixed size. */
export class Scratch {
  private address = 0;
  private count = -1;

  /** The address of room for so many floats. It moves, and forgets its contents, when it grows. */
  room(count: number): number {
    if (count > this.count) this.address = reserve((this.count = Math.max(count, 2 * this.count)));
    return this.address;
  }
}
