import { Meter } from './meter.js';

/** A binary min-heap of whole numbers that reports each of its steps to a meter, as no library's does. */
export class Heap {
  size = 0;
  private readonly items: Int32Array;
  private readonly keys: Float64Array;

  constructor(
    capacity: number,
    private readonly meter = new Meter(),
  ) {
    this.items = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
  }

  get top(): number {
    return this.items[0];
  }

  get topKey(): number {
    return this.keys[0];
  }

  push(item: number, key: number): void {
    let place = this.size++;
    while (place > 0 && this.keys[(place - 1) >> 1] > key) {
      place = this.fill(place, (place - 1) >> 1);
    }
    this.items[place] = item;
    this.keys[place] = key;
  }

  pop(): void {
    const { keys } = this;
    const last = --this.size;
    let place = 0;
    for (let child = 1; child < last; child = 2 * place + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      place = this.fill(place, child);
    }
    this.fill(place, last);
  }

  /** Moves an entry into a hole, and returns the hole that it leaves. */
  private fill(hole: number, from: number): number {
    this.meter.operations++;
    this.items[hole] = this.items[from];
    this.keys[hole] = this.keys[from];
    return from;
  }
}
