// When, after each retune between two centres, did the samples become those of the new one?
import { SpectrumAverager, toDecibels } from '@tuneplan/signal';

/** Coarse bins, so that a station's modulation stays within one or two. */
const BINS = 16;
const FRAME_MS = 2;
/** The end of each stay, as a share of it, shows what its centre looks like. */
const SETTLED_SHARE = 0.3;
/** A frame that is this many times further off than settled ones get is garbage. */
const OUTLIER = 2;
/** Garbage that follows so many good frames is interference, and no part of the retune. */
const CALM_FRAMES = 10;

/** A coarse spectrum in decibels for every two milliseconds of a stream. */
export class Fingerprints {
  readonly frames: Float64Array[] = [];
  readonly frameMs: number;
  private readonly averager = new SpectrumAverager(BINS);
  private readonly frameSamples: number;
  private filled = 0;

  constructor(sampleRate: number) {
    this.frameSamples = BINS * Math.ceil((FRAME_MS * sampleRate) / 1000 / BINS);
    this.frameMs = (1000 * this.frameSamples) / sampleRate;
  }

  add(samples: Float32Array): void {
    for (let at = 0; at < samples.length;) {
      const piece = samples.subarray(at, at + 2 * (this.frameSamples - this.filled));
      this.averager.add(piece);
      at += piece.length;
      this.filled = (this.filled + piece.length / 2) % this.frameSamples;
      const spectrum = this.filled === 0 ? this.averager.take() : undefined;
      if (spectrum) this.frames.push(spectrum.power.map(toDecibels));
    }
  }
}

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

function distance(a: Float64Array, b: Float64Array): number {
  return Math.hypot(...a.map((level, bin) => level - b[bin]));
}

/**
 * The settling time of each retune. `retunes` has their times from the first frame on, and then the
 * time at which the last stay ended. Undefined if the ends of the stays do not show two spectra that
 * alternate.
 */
export function settlingTimes(
  frames: readonly Float64Array[],
  frameMs: number,
  retunes: readonly number[],
): number[] | undefined {
  const edges = retunes.map((time) => Math.max(0, Math.floor(time / frameMs)));
  const stays = edges.slice(1).map((end, at) => frames.slice(edges[at], end));
  const tailOf = (stay: Float64Array[]): Float64Array[] =>
    stay.slice(Math.floor((1 - SETTLED_SHARE) * stay.length));
  const centres = [0, 1].map((side) => {
    const settled = stays.filter((_, at) => at % 2 === side).flatMap(tailOf);
    const usual = Float64Array.from({ length: BINS }, (_, bin) =>
      quantile(
        settled.map((frame) => frame[bin]),
        0.5,
      ),
    );
    const distances = settled.map((frame) => distance(frame, usual));
    return { usual, tolerance: OUTLIER * quantile(distances, 0.9) };
  });
  const apart = distance(centres[0].usual, centres[1].usual);
  if (!centres.every(({ tolerance }) => apart > tolerance)) return undefined;

  const times = stays.map((stay, at) => {
    const [own, former] = [centres[at % 2], centres[1 - (at % 2)]];
    const offs = stay.map((frame) => distance(frame, own.usual));
    const isStale = (frame: Float64Array, k: number): boolean =>
      distance(frame, former.usual) < Math.min(offs[k], former.tolerance);
    // The very end is left out, where an error of the sample clock can put the next retune.
    const searched = stay.slice(0, Math.floor((1 - SETTLED_SHARE / 2) * stay.length));
    let first = searched.findLastIndex(isStale) + 1;
    for (let k = first; k < Math.min(stay.length, first + CALM_FRAMES); k++)
      if (offs[k] > own.tolerance) first = k + 1;
    const isInTime = first <= (1 - SETTLED_SHARE) * stay.length;
    return isInTime ? Math.max(0, (edges[at] + first) * frameMs - retunes[at]) : NaN;
  });
  return times.some(Number.isNaN) ? undefined : times;
}
