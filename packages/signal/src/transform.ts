import { heap, kernels, reserve } from './kernels.js';

/** The first pass takes four butterflies of four at once. */
const GRAIN = 16;
const RADICES = [4, 2, 3, 5];

/** The radices of the passes after the first, or undefined for a size that cannot be transformed. */
function radicesOf(size: number): number[] | undefined {
  if (!(size > 0 && size % GRAIN === 0)) return undefined;
  const radices: number[] = [];
  let rest = size / 4;
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

/** Sizes are multiples of 16 with no prime factor above 5. */
export function isTransformSize(size: number): boolean {
  return radicesOf(size) !== undefined;
}

export function transformSizeFrom(least: number): number {
  let size = GRAIN * Math.max(1, Math.ceil(least / GRAIN));
  while (!isTransformSize(size)) size += GRAIN;
  return size;
}

/** The twiddle factors, in the order in which the kernel reads them. */
function planOf(size: number): number[] {
  const plan: number[] = [];
  const angleOf = (step: number, length: number): number => (-2 * Math.PI * step) / length;
  for (let first = 0; first < size / 4; first += 4) {
    for (let output = 1; output < 4; output++) {
      const angles = [0, 1, 2, 3].map((lane) => angleOf(output * (first + lane), size));
      plan.push(...angles.map(Math.cos), ...angles.map(Math.sin));
    }
  }
  let length = size / 4;
  for (const radix of radicesOf(size) ?? []) {
    plan.push(radix);
    for (let run = 0; run < length / radix; run++) {
      for (let output = 1; output < radix; output++) {
        const angle = angleOf(output * run, length);
        plan.push(Math.cos(angle), Math.sin(angle));
      }
    }
    length /= radix;
  }
  return plan;
}

const transforms = new Map<number, Transform>();

/**
 * The Fourier transform of one size, with its places in the kernels' memory. Everything of that
 * size shares them, so what is put there lasts only until the caller returns.
 */
export class Transform {
  /** The address of the input, as I and Q in turn. It is left as it is. */
  readonly input: number;
  /** The address of a real weight for each sample. */
  readonly weights: number;
  private readonly buffers: readonly [number, number];
  private readonly plan: number;

  private constructor(readonly size: number) {
    const plan = planOf(size);
    this.input = reserve(2 * size);
    this.weights = reserve(size);
    this.buffers = [reserve(2 * size), reserve(2 * size)];
    this.plan = reserve(plan.length);
    heap().set(plan, this.plan / 4);
  }

  static of(size: number): Transform {
    const transform = transforms.get(size) ?? new Transform(size);
    transforms.set(size, transform);
    return transform;
  }

  /** The bins of the input, from zero up and then the negative ones. Use them before the next call. */
  forward(): Float32Array {
    const { size } = this;
    kernels().toQuads(size, this.input, this.buffers[0]);
    const result = this.run();
    const pairs = this.besides(result);
    kernels().toPairs(size, result, pairs);
    return heap().subarray(pairs / 4, pairs / 4 + 2 * size);
  }

  /**
   * Transforms the input times the weights, and gives the address of the result in quads. With
   * `isInverse` that has I and Q exchanged, since doing so before and after inverts a transform.
   */
  weighted(isInverse: boolean): number {
    kernels().toWeightedQuads(this.size, this.input, this.buffers[0], this.weights, isInverse);
    return this.run();
  }

  /** The address of as much free room as a result takes. */
  besides(result: number): number {
    return this.buffers[result === this.buffers[0] ? 1 : 0];
  }

  private run(): number {
    return kernels().transform(this.size, this.buffers[0], this.buffers[1], this.plan);
  }
}
