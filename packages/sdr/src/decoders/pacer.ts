import { silence } from './padding.js';

/** The stream runs this far behind the clock, so that a stay's samples are there when they are due. */
const LAG_MS = 250;
/** A stay's samples are waited for so long. Then quiet goes on, or a decoder would give up. */
const PATIENCE_MS = 1000;
/** No more than this waits, so that a fast crystal or a burst leaves no lasting delay. */
const LONGEST_QUEUE_MS = 1500;
/** After a longer pause, such as a suspended computer's, the missed time is not made up. */
const LONGEST_CATCH_UP_MS = 5000;

/**
 * Makes one even stream of `cu8` from stays: each at its own time, with quiet between them. It reads
 * no clock: times are given to it, in milliseconds on a steady one.
 */
export class Pacer {
  /** Samples, and before a stay's first the time that it is due. */
  private readonly queue: (Uint8Array | number)[] = [];
  private queuedSamples = 0;
  /** The time of the next sample. */
  private position: number;
  /** When the stay that is open last gave samples. */
  private heardAt = -Infinity;

  constructor(
    private readonly sampleRate: number,
    now: number,
  ) {
    this.position = now - LAG_MS;
  }

  beginStay(time: number): void {
    this.queue.push(time);
  }

  add(bytes: Uint8Array, now: number): void {
    this.queue.push(bytes);
    this.queuedSamples += bytes.length / 2;
    this.heardAt = now;
  }

  endStay(): void {
    this.heardAt = -Infinity;
  }

  /** Gives what is due by `now`. */
  take(now: number): Uint8Array[] {
    const { queue } = this;
    const pieces: Uint8Array[] = [];
    const give = (bytes: Uint8Array): void => {
      if (bytes.length > 0) pieces.push(bytes);
      this.position += (500 * bytes.length) / this.sampleRate;
    };
    const samplesUntil = (time: number): number =>
      Math.max(0, Math.floor(((time - this.position) * this.sampleRate) / 1000));
    const due = now - LAG_MS;
    this.position = Math.max(this.position, due - LONGEST_CATCH_UP_MS);
    const excess = (): number =>
      Math.max(0, this.queuedSamples - Math.ceil((LONGEST_QUEUE_MS * this.sampleRate) / 1000));

    for (; queue.length > 0; queue.shift()) {
      const [next] = queue;
      if (typeof next === 'number') {
        give(silence(2 * samplesUntil(Math.min(next, due)), 'cu8'));
        if (next > due && excess() === 0) return pieces;
        continue;
      }
      const piece = next.subarray(0, 2 * Math.max(samplesUntil(due), excess()));
      give(piece);
      this.queuedSamples -= piece.length / 2;
      this.position = Math.min(this.position, due);
      queue[0] = next.subarray(piece.length);
      if (piece.length < next.length) return pieces;
    }
    if (now - this.heardAt > PATIENCE_MS) give(silence(2 * samplesUntil(due), 'cu8'));
    return pieces;
  }
}
