import { findSignals } from '@tuneplan/signal';
import { peakIn, ratioOf, type Sighting } from './detect-sightings.js';
import { binAt, binWidthOf, frequencyAt, widthOf, type StaySpectrum } from './power-meter.js';

/** The least by which tuners damp an image, and an alias near the edge and further in. */
const [IMAGE_DB, NEAR_ALIAS_DB, FAR_ALIAS_DB] = [20, 6, 30];
/** A signal within this many bins of the window's end reaches it. */
const END_BINS = 4;
/** A spur is narrow, and is as strong at most centres to within a few decibels. */
const [WIDEST_SPUR, SPUR_VARIES_DB, SPUR_SHARE] = [15_000, 6, 0.7];
/** What is left of a DC spike that wanders is no wider than this. */
const WIDEST_SPIKE = 40_000;
const CARRIER_BINS = 6;
const CENTRES_KEPT = 16;
/** How long to wait for a second centre, without which a spur cannot be told from a carrier. */
const WARM_UP_MS = 2000;

interface Look {
  readonly spectrum: StaySpectrum;
  readonly floor: number;
}

/** Knows the signals that one receiver makes itself, from its last look at each of a few centres. */
export class Ghosts {
  private readonly looks = new Map<number, Look>();
  private firstTime = Infinity;

  remember(look: Look): void {
    const { stay, time } = look.spectrum;
    this.firstTime = Math.min(this.firstTime, time);
    this.looks.delete(stay.center);
    this.looks.set(stay.center, { ...look, spectrum: { ...look.spectrum, history: [] } });
    const [oldest] = this.looks.keys();
    if (this.looks.size > CENTRES_KEPT) this.looks.delete(oldest);
  }

  /**
   * The look's spectrum with its spurs filled in from beside them. Left in, a spur would take in a
   * weaker signal near it, and a survey that keeps its centres would never find that.
   */
  withoutSpurs(look: Look, threshold: number): StaySpectrum {
    const { spectrum, floor } = look;
    const others = this.othersThan(look);
    const power = spectrum.power.slice();
    for (const { first, last, snr } of findSignals(spectrum, { floor, threshold })) {
      let top = first;
      for (let bin = first; bin <= last; bin++) if (power[bin] > power[top]) top = bin;
      const frequency = frequencyAt(spectrum, top);
      if (!isSpur({ band: [frequency, frequency], snr }, look, others)) continue;
      const [low, high] = [top - CARRIER_BINS / 2, top + CARRIER_BINS / 2];
      const beside = Math.min(power[low - 1] ?? floor, power[high + 1] ?? floor);
      for (let bin = Math.max(0, low); bin <= high && bin < power.length; bin++)
        power[bin] = Math.min(power[bin], beside);
    }
    return { ...spectrum, power };
  }

  /** Whether a sighting in this look may come from the receiver, rather than from the air. */
  mayExplain(sighting: Sighting, look: Look): boolean {
    const { spectrum } = look;
    const others = this.othersThan(look);
    const isTooSoon = others.length === 0 && spectrum.time - this.firstTime < WARM_UP_MS;
    return (
      isSpike(sighting, spectrum) ||
      isImage(sighting, spectrum) ||
      isWrapped(sighting, spectrum) ||
      isAlias(sighting, spectrum, others) ||
      (widthOf(sighting.band) <= WIDEST_SPUR && (isTooSoon || isSpur(sighting, look, others)))
    );
  }

  /** A centre that is too near shows a true signal at much the same offset. */
  private othersThan({ spectrum }: Look): Look[] {
    return [...this.looks.values()].filter(
      (other) => Math.abs(other.spectrum.stay.center - spectrum.stay.center) > WIDEST_SPUR,
    );
  }
}

/** The strongest bin in a sighting's band, moved by `shift` hertz. */
function peakAt(spectrum: StaySpectrum, { band }: Pick<Sighting, 'band'>, shift = 0): number {
  return peakIn(spectrum, binAt(spectrum, band[0] + shift), binAt(spectrum, band[1] + shift));
}

function isSpike({ frequency, band }: Sighting, spectrum: StaySpectrum): boolean {
  const bin = binWidthOf(spectrum);
  const isCentred = Math.abs(frequency - spectrum.stay.center) < bin;
  // The middle bins have been cleared, so anything as narrow as a carrier is one.
  return isCentred && widthOf(band) > CARRIER_BINS * bin && widthOf(band) < WIDEST_SPIKE;
}

/** Unequal I and Q mirror a strong signal about the centre. */
function isImage(sighting: Sighting, spectrum: StaySpectrum): boolean {
  const toMirror = 2 * spectrum.stay.center - sighting.band[0] - sighting.band[1];
  return peakAt(spectrum, sighting, toMirror) > peakAt(spectrum, sighting) * ratioOf(IMAGE_DB);
}

/** A wide signal that leaves the window at one end comes in at the other, where it is weaker. */
function isWrapped({ skirt }: Sighting, spectrum: StaySpectrum): boolean {
  const { power } = spectrum;
  const [low, high] = skirt.map((edge) => binAt(spectrum, edge));
  const [isAtLowEnd, isAtHighEnd] = [low <= END_BINS, high >= power.length - END_BINS];
  if (isAtLowEnd === isAtHighEnd) return false;
  const total = (bins: Float64Array): number => bins.reduce((sum, value) => sum + value, 0);
  const reach = Math.min(power.length / 2, 2 * (high - low));
  const [lower, upper] = [total(power.subarray(0, reach)), total(power.subarray(-reach))];
  return isAtLowEnd ? lower < upper : upper < lower;
}

/** A strong signal just outside the window shows one sample rate from where it is. */
function isAlias(sighting: Sighting, spectrum: StaySpectrum, others: readonly Look[]): boolean {
  const { center, sampleRate } = spectrum.stay;
  const offset = sighting.frequency - center;
  const damping = Math.abs(offset) > sampleRate / 3 ? NEAR_ALIAS_DB : FAR_ALIAS_DB;
  const source = peakAt(spectrum, sighting) * ratioOf(damping);
  const shift = -Math.sign(offset) * sampleRate;
  return others.some((other) => peakAt(other.spectrum, sighting, shift) > source);
}

/** A spur keeps its offset from the centre. */
function isSpur(
  sighting: Pick<Sighting, 'band' | 'snr'>,
  { spectrum }: Look,
  others: readonly Look[],
): boolean {
  const alike = others.filter((other) => {
    const shift = other.spectrum.stay.center - spectrum.stay.center;
    const there = peakAt(other.spectrum, sighting, shift) / other.floor - 1;
    const ratio = there / (ratioOf(sighting.snr) - 1);
    return there > 1 && Math.max(ratio, 1 / ratio) < ratioOf(SPUR_VARIES_DB);
  });
  return alike.length > 0 && alike.length >= SPUR_SHARE * others.length;
}
