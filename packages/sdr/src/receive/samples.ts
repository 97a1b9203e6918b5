import type { Band } from '@tuneplan/model';
import { bytesPerSample, decodeSamples, type SampleFormat } from '@tuneplan/signal';

/**
 * The time for which one receiver holds one configuration on one connection. Every run of a stay
 * has the same object, so it can key a map. Where an overload drops samples, another stay begins.
 */
export interface Stay {
  /** The receiver's place in the plans. */
  readonly receiver: number;
  readonly center: number;
  /** What the plan counts as heard, in hertz: clear of the filter's edges and of any DC guard. */
  readonly bands: readonly Band[];
  readonly sampleRate: number;
  /** That of its runs' `data`, for a radio that gives more than 8 bits. Absent for `cu8`. */
  readonly format?: SampleFormat;
}

/** Samples that were surely taken during one stay, after its receiver had settled. */
export interface SampleRun {
  readonly stay: Stay;
  /** When the first sample was taken, in milliseconds since 1970. */
  readonly time: number;
  /** How many samples of this stay came before. The runs of a stay follow without a gap. */
  readonly offset: number;
  /**
   * Whole samples, as `cu8` unless the stay has another `format`: I and Q in turn, a byte each, with
   * zero at 127.5. The length varies. All consumers share the memory, so leave it as it is, and copy
   * what you keep.
   */
  readonly data: Uint8Array;
}

/**
 * Something that is done with true samples. A receiver's stays come in order, and those of
 * different receivers interleave. The radio waits for no consumer, so `take` must not block.
 */
export interface SampleConsumer {
  take(run: SampleRun): void;
  /** Follows the last run of each stay that had any. A stay may last as long as the reception. */
  endStay?(stay: Stay): void;
}

/** How many samples a run has. */
export function countOf({ stay, data }: SampleRun): number {
  return data.length / bytesPerSample(stay.format ?? 'cu8');
}

/** A run's samples, or those from `start` up to `end`, as I and Q in turn with full scale at 1. */
export function samplesOf(run: SampleRun, start = 0, end = countOf(run)): Float32Array {
  const { format = 'cu8' } = run.stay;
  const size = bytesPerSample(format);
  return decodeSamples(run.data.subarray(size * start, size * end), format);
}

let lent: { readonly run: SampleRun; readonly samples: Float32Array } | undefined;

/**
 * All of a run's samples, until this is asked for another run's. The consumers of a run share one
 * conversion, and no memory is allocated for it.
 */
export function borrowSamples(run: SampleRun): Float32Array {
  if (lent?.run !== run) {
    const room = lent && new Float32Array(lent.samples.buffer);
    const samples = decodeSamples(run.data, run.stay.format ?? 'cu8', room);
    lent = { run, samples };
  }
  return lent.samples;
}
