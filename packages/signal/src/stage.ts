/**
 * A step of a streaming filter. It keeps the input that later output still needs. The stream is
 * taken to be preceded by silence, and the filter is centred, so output is not delayed against input.
 */
export abstract class Stage {
  /** Interleaved input; the first `length` numbers are in use. */
  input = new Float32Array(0);
  length = 0;

  /** How many input samples the filter reads before and after an output's own time. */
  constructor(readonly reach: number) {}

  /** Makes room for `count` more numbers, and gives the index at which to write them. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.input.length) {
      const larger = new Float32Array(2 * this.length);
      larger.set(this.input.subarray(0, start));
      this.input = larger;
    }
    return start;
  }

  reset(): void {
    this.length = 0;
    this.extend(2 * this.reach);
    this.input.fill(0, 0, this.length);
  }

  protected discard(samples: number): void {
    this.input.copyWithin(0, 2 * samples, this.length);
    this.length -= 2 * samples;
  }
}
