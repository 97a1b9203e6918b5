import { TuneplanError, type Band } from '@tuneplan/model';
import { SpectrumAverager, type AveragedSpectrum } from '@tuneplan/signal';
import {
  borrowSamples,
  countOf,
  type SampleConsumer,
  type SampleRun,
  type Stay,
} from './samples.js';

/**
 * The spectrum of a stretch of one stay, without the DC spike. Its bins span the whole sample rate,
 * of which only the stay's `bands` are clear of the filter's edges.
 */
export interface StaySpectrum extends AveragedSpectrum {
  readonly stay: Stay;
  /** When the stretch ended, in milliseconds since 1970. */
  readonly time: number;
}

export interface PowerMeterOptions {
  /** Stays that overlap none of these are passed over. By default every stay is measured. */
  readonly bands?: readonly Band[];
  /** The widest that a bin may be, in hertz: 1,250 by default, and never more. */
  readonly binWidth?: number;
  readonly write: (spectrum: StaySpectrum) => void;
}

/** Wider bins would drown a weak carrier, and widen the blind spot at the centre. */
const WIDEST_BIN = 1250;
const [FEWEST_BINS, MOST_BINS] = [256, 2 ** 20];
/** Long enough to smooth the noise, and short enough not to average a burst away. */
const STRETCH_SECONDS = 0.1;

export function binWidthOf({ stay, power }: StaySpectrum): number {
  return stay.sampleRate / power.length;
}

export function frequencyAt(spectrum: StaySpectrum, bin: number): number {
  return spectrum.stay.center + (bin - spectrum.power.length / 2) * binWidthOf(spectrum);
}

/** A fraction, and beyond the bins for a frequency outside the window. */
export function binAt(spectrum: StaySpectrum, frequency: number): number {
  return (frequency - spectrum.stay.center) / binWidthOf(spectrum) + spectrum.power.length / 2;
}

export function widthOf([low, high]: Band): number {
  return high - low;
}

export function overlap(a: Band, b: Band): boolean {
  return a[0] < b[1] && b[0] < a[1];
}

/**
 * Turns true samples into spectra: one for each tenth of a second of a stay, and one for its rest.
 *
 * @example
 * const meter = new PowerMeter({ write: (spectrum) => sweeps.add(spectrum) });
 */
export class PowerMeter implements SampleConsumer {
  /** By receiver. */
  private readonly averagers = new Map<number, SpectrumAverager>();
  /** The stays that are being measured, with the time of their last sample. */
  private readonly open = new Map<Stay, number>();
  private readonly binWidth: number;

  /** @throws TuneplanError if the bin width is not positive. */
  constructor(private readonly options: PowerMeterOptions) {
    this.binWidth = Math.min(options.binWidth ?? WIDEST_BIN, WIDEST_BIN);
    if (!(this.binWidth > 0)) {
      throw new TuneplanError('invalid-input', `binWidth: expected above 0, got ${this.binWidth}`);
    }
  }

  take(run: SampleRun): void {
    const { stay, time, offset } = run;
    if (!this.open.has(stay) && !this.isWanted(stay)) return;
    const averager = this.averagerFor(stay);
    const { size } = averager;
    const stretch = size * Math.ceil((STRETCH_SECONDS * stay.sampleRate) / size);
    for (let done = 0, count = countOf(run); done < count;) {
      const end = Math.min(count, done + stretch - ((offset + done) % stretch));
      averager.add(borrowSamples(run).subarray(2 * done, 2 * end));
      done = end;
      this.open.set(stay, time + (1000 * done) / stay.sampleRate);
      if ((offset + done) % stretch === 0) this.finishStretch(stay);
    }
  }

  endStay(stay: Stay): void {
    this.finishStretch(stay);
    this.open.delete(stay);
  }

  private finishStretch(stay: Stay): void {
    const time = this.open.get(stay);
    if (time === undefined) return;
    const spectrum = this.averagerFor(stay).take();
    if (spectrum) this.options.write({ ...spectrum, stay, time });
  }

  private isWanted(stay: Stay): boolean {
    const isHeard = (wanted: Band): boolean => stay.bands.some((band) => overlap(band, wanted));
    return this.options.bands?.some(isHeard) ?? true;
  }

  private averagerFor({ receiver, sampleRate }: Stay): SpectrumAverager {
    const needed = 2 ** Math.ceil(Math.log2(sampleRate / this.binWidth));
    const size = Math.max(FEWEST_BINS, Math.min(MOST_BINS, needed));
    const known = this.averagers.get(receiver);
    if (known?.size === size) return known;
    const averager = new SpectrumAverager(size, { removeDc: true, keepFrames: true });
    this.averagers.set(receiver, averager);
    return averager;
  }
}
