import { countOf, type SampleConsumer, type SampleRun, type Stay } from '../receive/samples.js';

/** How long consumers may work before sockets and timers have their turn. */
const TURN_MS = 5;

/** The part of a stay that has been passed on without a gap. */
interface Stretch {
  readonly stay: Stay;
  readonly firstOffset: number;
}

/**
 * Stands between the sockets and the consumers, so that slow consumers delay neither a retune nor
 * the time at which a block is seen to arrive. With too much waiting, samples are dropped until half
 * is done. The stay ends at that gap, and what follows it is given as another.
 */
export class Dispatcher implements SampleConsumer {
  private readonly queue: (SampleRun | { readonly ended: Stay })[] = [];
  private readonly stretches = new WeakMap<Stay, Stretch>();
  private queued = 0;
  private droppedMs = 0;
  private turn?: NodeJS.Immediate;

  constructor(
    private readonly consumer: SampleConsumer,
    /** How many samples may wait. */
    private readonly most: number,
    private readonly onOverload: (droppedMs: number) => void,
  ) {}

  take(run: SampleRun): void {
    const { stay, time, offset, data } = run;
    if (this.droppedMs > 0 || this.queued > this.most) {
      this.droppedMs += (1000 * countOf(run)) / stay.sampleRate;
      this.endStay(stay);
      return;
    }
    const stretch = this.stretches.get(stay) ?? { stay: { ...stay }, firstOffset: offset };
    this.stretches.set(stay, stretch);
    this.queued += countOf(run);
    this.enqueue({
      stay: stretch.stay,
      time,
      offset: offset - stretch.firstOffset,
      data: data.slice(),
    });
  }

  endStay(stay: Stay): void {
    const stretch = this.stretches.get(stay);
    this.stretches.delete(stay);
    if (stretch) this.enqueue({ ended: stretch.stay });
  }

  /** Passes on all that waits, now. */
  flush(): void {
    this.work(Infinity);
  }

  private enqueue(entry: (typeof this.queue)[number]): void {
    this.queue.push(entry);
    this.turn ??= setImmediate(() => this.work(TURN_MS));
  }

  private work(milliseconds: number): void {
    clearImmediate(this.turn);
    const end = performance.now() + milliseconds;
    do {
      const entry = this.queue.shift();
      if (entry === undefined) break;
      if ('ended' in entry) {
        this.consumer.endStay?.(entry.ended);
      } else {
        this.queued -= countOf(entry);
        this.consumer.take(entry);
      }
    } while (performance.now() < end);
    this.turn = this.queue.length > 0 ? setImmediate(() => this.work(TURN_MS)) : undefined;
    if (this.droppedMs > 0 && this.queued <= this.most / 2) {
      this.onOverload(Math.round(this.droppedMs));
      this.droppedMs = 0;
    }
  }
}
