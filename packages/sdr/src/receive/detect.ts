import { TuneplanError, type Band, type Requests, type TrackInput } from '@tuneplan/model';
import { Ghosts } from './detect-ghosts.js';
import { findSightings, floorOf, type Sighting } from './detect-sightings.js';
import { binWidthOf, overlap, widthOf, type StaySpectrum } from './power-meter.js';

export interface DetectorOptions {
  /** How far above the noise floor a signal must stand, in decibels. 6 by default. */
  readonly threshold?: number;
  /** How long a track outlives its signal. 30,000 by default. */
  readonly silenceMs?: number;
  /** The most tracks that it keeps at once. 32 by default. */
  readonly maxTracks?: number;
  /** No signal whose middle is in one of these becomes a track. They may still be tuned across. */
  readonly ignore?: readonly Band[];
}

/** Frequencies are whole hertz. */
export type DetectionEvent =
  | {
      readonly event: 'found';
      readonly id: string;
      readonly frequency: number;
      readonly band: Band;
      /** Its strongest bin over the noise floor, in decibels. */
      readonly snr: number;
    }
  | {
      readonly event: 'dropped';
      readonly id: string;
      readonly frequency: number;
      /** It is `merged` when it has proved to be part of another track's signal. */
      readonly reason: 'silent' | 'merged';
    }
  /** Signals are being passed over, because there are `maxTracks` tracks already. */
  | { readonly event: 'crowded'; readonly tracks: number };

/** What one spectrum has changed. */
export interface Detections {
  readonly events: readonly DetectionEvent[];
  /** The tracks that are new or have changed, for the planner. They carry their unit. */
  readonly tracks: readonly TrackInput[];
  /** The ids of the tracks that the planner is to remove. */
  readonly remove: readonly string[];
}

interface Found {
  readonly id: string;
  readonly frequency: number;
  readonly isSteady: boolean;
  band: Band;
  skirt: Band;
  snr: number;
  heardAt: number;
}

/** A track lives on while its signal has this share of the threshold, so that it does not flicker. */
const HOLDING_SHARE = 2 / 3;
/** The found tracks' rates sum to at most the first, and none is above the second. */
const [ALL_RATES, HIGHEST_RATE] = [0.25, 0.1];
const NARROWEST = 5000;
/** Room for drift on each side, as a share of the width. */
const MARGIN = 0.05;
/** A track is widened only by this factor or more, since each change makes the planner start over. */
const WORTH_WIDENING = 1.3;
/** The most of a window that a track may take, so that the planner has a choice of centres. */
const WIDEST_SHARE = 0.8;
/** A peak this many decibels under another signal's, and on its skirt, is part of it. */
const SKIRT_DB = 12;
/** A signal at the very centre is taken out with the DC spike, so silence there counts for less. */
const CENTRE_PATIENCE = 3;

function hull(a: Band, b: Band): Band {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

/** Neighbours may share their skirts, but no more. */
function areOneSignal(a: Band, b: Band): boolean {
  const shared = Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
  return shared > Math.min(widthOf(a), widthOf(b)) / 4;
}

function holds([low, high]: Band, frequency: number): boolean {
  return low <= frequency && frequency <= high;
}

/**
 * Closes the loop from surveys to tracks: a signal that stands above the noise floor in a survey
 * becomes a track, which is dropped after a silence. It has no clock but the times of the spectra.
 *
 * @example
 * const detector = new Detector({ silenceMs: 60_000 });
 * const meter = new PowerMeter({
 *   write(spectrum) {
 *     const { events, tracks, remove } = detector.observe(spectrum, planner.scenario);
 *     if (tracks.length + remove.length > 0) planner.put({ tracks }, { remove });
 *   },
 * });
 */
export class Detector {
  private readonly options: Required<Omit<DetectorOptions, 'ignore'>>;
  private readonly ignored: readonly Band[];
  private readonly found = new Map<string, Found>();
  /** By receiver. */
  private readonly ghosts = new Map<number, Ghosts>();
  private isCrowded = false;

  /** @throws TuneplanError if an option is not positive. */
  constructor({
    threshold = 6,
    silenceMs = 30_000,
    maxTracks = 32,
    ignore = [],
  }: DetectorOptions = {}) {
    this.ignored = ignore;
    this.options = { threshold, silenceMs, maxTracks };
    for (const [name, value] of Object.entries(this.options)) {
      if (value > 0) continue;
      throw new TuneplanError('invalid-input', `${name}: expected above 0, got ${value}`);
    }
  }

  /**
   * Takes a spectrum, and the requests as they stand, in hertz. Only surveyed frequencies are
   * searched, and none in a noise band or in a track that it did not make.
   */
  observe(spectrum: StaySpectrum, requests: Requests): Detections {
    const before = new Map([...this.found].map(([id, { band }]) => [id, band]));
    const events = [...this.search(spectrum, requests), ...this.dropSilent(spectrum)];
    const rateFor = (count: number): number => Math.min(HIGHEST_RATE, ALL_RATES / count);
    const rate = rateFor(this.found.size);
    const tracks = [...this.found.values()]
      .filter(({ id, band }) => before.get(id) !== band || rate !== rateFor(before.size))
      .map(({ id, band }) => ({
        id,
        rate,
        emitters: [{ band: band.map((edge) => `${edge} Hz`) }],
      }));
    return { events, tracks, remove: [...before.keys()].filter((id) => !this.found.has(id)) };
  }

  private *search(spectrum: StaySpectrum, requests: Requests): Generator<DetectionEvent> {
    const { threshold, maxTracks } = this.options;
    const { stay, time } = spectrum;
    const look = { spectrum, floor: floorOf(spectrum) };
    // Without noise there is no floor to stand above: the radio sends a constant.
    if (look.floor === 0) return;
    const ghosts = this.ghosts.get(stay.receiver) ?? new Ghosts();
    this.ghosts.set(stay.receiver, ghosts);
    ghosts.remember(look);

    const usable = stay.bands.reduce(hull);
    const least = HOLDING_SHARE * threshold;
    const sightings = findSightings(ghosts.withoutSpurs(look, least), look.floor, least);
    for (const sighting of sightings) {
      if (!stay.bands.some((band) => overlap(band, sighting.band))) continue;
      if (ghosts.mayExplain(sighting, look)) continue;
      // What the window's edge cuts off may meet its other half only just.
      const isCut = sighting.band.some((edge) => !holds(usable, edge));
      const matches = isCut ? overlap : areOneSignal;
      const known = [...this.found.values()].filter(({ band }) => matches(band, sighting.band));
      for (const track of known) track.heardAt = Math.max(track.heardAt, time);
      if (sighting.snr < threshold) continue;
      // Beyond the bands lie aliases, and another window sees what is really there.
      if (!holds(usable, sighting.frequency)) continue;
      const room = this.roomFor(sighting, requests);
      if (room === undefined) continue;
      const widest = WIDEST_SHARE * Math.max(...stay.bands.map(widthOf));
      const band = bandFor(sighting, room, widest);
      if (known.length > 0) yield* this.update(known, sighting, band, widest);
      else if (liesOnSkirt(sighting, [...sightings, ...this.found.values()])) continue;
      else if (this.found.size < maxTracks) yield* this.add(sighting, band, time, requests);
      else if (!this.isCrowded) {
        this.isCrowded = true;
        yield { event: 'crowded', tracks: this.found.size };
      }
    }
  }

  /** The stretch between noise bands that a new track may lie in, if there may be one. */
  private roomFor({ frequency, band }: Sighting, requests: Requests): Band | undefined {
    const isSurveyed = requests.surveys.some((survey) => holds(survey.band, frequency));
    const isTracked = requests.tracks.some(
      ({ id, emitters }) => !this.found.has(id) && emitters.some((one) => overlap(one.band, band)),
    );
    const isIgnored = this.ignored.some((ignored) => holds(ignored, frequency));
    if (!isSurveyed || isTracked || isIgnored) return undefined;
    let [low, high] = [0, Infinity];
    for (const noise of requests.noise) {
      if (overlap(noise.band, band)) return undefined;
      if (noise.band[1] <= frequency) low = Math.max(low, noise.band[1]);
      else high = Math.min(high, noise.band[0]);
    }
    return [low, high];
  }

  private *add(
    sighting: Sighting,
    band: Band,
    time: number,
    requests: Requests,
  ): Generator<DetectionEvent> {
    // A sidelobe may have been seen first, from the next window.
    for (const track of this.found.values()) {
      if (liesOnSkirt(track, [sighting])) yield this.drop(track, 'merged');
    }
    const { skirt, snr, isSteady } = sighting;
    const frequency = Math.round(sighting.frequency);
    const { tracks, surveys, users, noise } = requests;
    const taken = new Set([...tracks, ...surveys, ...users, ...noise].map(({ id }) => id));
    const name = `found-${(frequency / 1e6).toFixed(3)}M`;
    let id = name;
    for (let n = 2; taken.has(id) || this.found.has(id); n++) id = `${name}-${n}`;
    this.found.set(id, { id, frequency, band, skirt, snr, isSteady, heardAt: time });
    yield { event: 'found', id, frequency, band, snr: Math.round(10 * snr) / 10 };
  }

  /** A signal that was first seen in part, as at a window's edge, widens its oldest track. */
  private *update(
    [track, ...others]: readonly Found[],
    sighting: Sighting,
    band: Band,
    widest: number,
  ): Generator<DetectionEvent> {
    if (sighting.isGuess) return;
    // A peak inside the track is one part of its signal, and says nothing of the whole.
    if (widthOf(band) >= widthOf(track.band) / 2) track.snr = sighting.snr;
    track.skirt = hull(track.skirt, sighting.skirt);
    const wider = hull(track.band, band);
    if (widthOf(wider) > widest || widthOf(wider) < WORTH_WIDENING * widthOf(track.band)) return;
    // Neighbours that are on together look like one signal, but each was seen by itself.
    if (others.some((other) => !holds(wider, other.band[0]) || !holds(wider, other.band[1])))
      return;
    track.band = wider;
    for (const other of others) yield this.drop(other, 'merged');
  }

  private *dropSilent(spectrum: StaySpectrum): Generator<DetectionEvent> {
    const { stay, time } = spectrum;
    for (const track of this.found.values()) {
      if (!stay.bands.some((band) => holds(band, track.frequency))) continue;
      const isCentred = Math.abs(track.frequency - stay.center) < 3 * binWidthOf(spectrum);
      const patience = this.options.silenceMs * (isCentred ? CENTRE_PATIENCE : 1);
      if (time - track.heardAt >= patience) yield this.drop(track, 'silent');
    }
  }

  private drop({ id, frequency }: Found, reason: 'silent' | 'merged'): DetectionEvent {
    this.found.delete(id);
    this.isCrowded = false;
    return { event: 'dropped', id, frequency, reason };
  }
}

function bandFor({ frequency, band }: Sighting, room: Band, widest: number): Band {
  const reach = Math.max(frequency - band[0], band[1] - frequency) * (1 + 2 * MARGIN);
  const half = Math.min(widest / 2, Math.max(NARROWEST / 2, reach));
  return [
    Math.max(room[0], Math.floor(frequency - half)),
    Math.min(room[1], Math.ceil(frequency + half)),
  ];
}

/** Sidelobes reach further than they show in any one look, so a skirt counts as twice as wide. */
function liesOnSkirt(
  { frequency, snr, isSteady }: Pick<Sighting, 'frequency' | 'snr' | 'isSteady'>,
  others: readonly Pick<Sighting, 'skirt' | 'snr'>[],
): boolean {
  return others.some(({ skirt, snr: peak }) => {
    const beyond = isSteady ? 0 : widthOf(skirt) / 2;
    return peak - snr >= SKIRT_DB && holds([skirt[0] - beyond, skirt[1] + beyond], frequency);
  });
}
