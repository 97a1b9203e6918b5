import { TuneplanError } from '@tuneplan/model';
import { Random } from '@tuneplan/model/internal';
import { FrontEnd } from './front-end.js';
import { Oscillator, type Baseband } from './oscillator.js';
import { Timeline } from './timeline.js';
import { resolveRadioWorld, type RadioWorldInput } from './world.js';

export interface RadioOptions {
  /** The world's own by default. */
  readonly seed?: number;
  /** How long the tuner gives garbage after a retune; 5 by default. */
  readonly settleMs?: number;
  /** Each signal has a mirror image across the centre, this much weaker. None by default. */
  readonly imageDb?: number;
  /** The tuner makes a tone of its own this many hertz from every centre. None by default. */
  readonly spurOffset?: number;
}

/** What a radio is set to, in hertz. */
export interface RadioTuning {
  readonly center: number;
  readonly sampleRate: number;
  /** When it was last retuned. Without this it has long settled. */
  readonly sinceSeconds?: number;
}

/** Samples are made this many at a time, which stay in the processor's cache. */
const CHUNK_SAMPLES = 4096;
/** A tuner that has not locked sprays a tone over the whole window, this far above the noise. */
const GARBAGE_DB = 20;
const SPUR = {
  signal: 'carrier',
  width: 0,
  snrDb: 25,
  startSeconds: 0,
  endSeconds: Infinity,
} as const;

/**
 * A world as an RTL-SDR would hear it. It has no clock: the caller says which time it wants, in
 * seconds from the start of the world. The same world, seed and calls give the same bytes.
 *
 * @example
 * const radio = new SimulatedRadio(world);
 * const firstSecond = new Uint8Array(2 * 250_000);
 * radio.read(firstSecond, 0, { center: 433_920_000, sampleRate: 250_000 });
 */
export class SimulatedRadio {
  private readonly timeline: Timeline;
  private readonly frontEnd: FrontEnd;
  private readonly settleSeconds: number;
  private readonly chunk = new Float32Array(2 * CHUNK_SAMPLES);
  private readonly spur?: Oscillator;
  private playing: Oscillator[] = [];
  private lastStart = 0;

  /** @throws TuneplanError if the world is not valid, or is one that a radio cannot play. */
  constructor(world: RadioWorldInput, options: RadioOptions = {}) {
    const { seed, settleMs = 5, imageDb = Infinity, spurOffset } = options;
    const resolved = resolveRadioWorld(world);
    expect(settleMs >= 0, `settleMs: expected 0 or more, got ${settleMs}`);
    expect(imageDb > 0, `imageDb: expected above 0, got ${imageDb}`);
    expect(Number.isFinite(spurOffset ?? 0), `spurOffset: expected hertz, got ${spurOffset}`);
    if (spurOffset !== undefined) this.spur = new Oscillator({ ...SPUR, frequency: spurOffset });
    this.timeline = new Timeline(resolved, seed ?? resolved.seed);
    this.frontEnd = new FrontEnd(new Random(-1 - (seed ?? resolved.seed)), 10 ** (-imageDb / 20));
    this.settleSeconds = settleMs / 1000;
  }

  /**
   * Fills `into` with the samples from `startSeconds` on, as `cu8`: I and Q in turn, each an
   * unsigned byte. Time may be skipped, but never go back.
   *
   * @throws TuneplanError if time goes back, the tuning is no number, or the length is odd.
   */
  read(into: Uint8Array, startSeconds: number, tuning: RadioTuning): void {
    const { center, sampleRate, sinceSeconds = -Infinity } = tuning;
    expect(into.length % 2 === 0, `expected two bytes a sample, got ${into.length} bytes`);
    expect(Number.isFinite(center), `center: expected hertz, got ${center}`);
    expect(
      sampleRate > 0 && sampleRate < Infinity,
      `sampleRate: expected above 0, got ${sampleRate}`,
    );
    expect(
      startSeconds >= this.lastStart && startSeconds < Infinity,
      `startSeconds: expected ${this.lastStart} or later, got ${startSeconds}`,
    );
    this.lastStart = startSeconds;
    this.advance(startSeconds, startSeconds + into.length / 2 / sampleRate);

    const settled = sinceSeconds + this.settleSeconds;
    for (let at = 0; at < into.length; at += this.chunk.length) {
      const samples = this.chunk.subarray(0, Math.min(this.chunk.length, into.length - at)).fill(0);
      const baseband = {
        samples,
        startSeconds: startSeconds + at / 2 / sampleRate,
        center,
        sampleRate,
      };
      for (const oscillator of this.playing) oscillator.addTo(baseband);
      this.spur?.addTo({ ...baseband, center: 0 });
      if (baseband.startSeconds < settled) garble(baseband, sinceSeconds, settled);
      this.frontEnd.digitise(samples, sampleRate, into.subarray(at));
    }
  }

  private advance(from: number, to: number): void {
    this.playing = this.playing.filter(({ transmission }) => transmission.endSeconds > from);
    for (const transmission of this.timeline.startingBefore(to)) {
      if (transmission.endSeconds > from) this.playing.push(new Oscillator(transmission));
    }
  }
}

/** Replaces the signals up to `endSeconds` with what a tuner gives while it settles. */
function garble(baseband: Baseband, startSeconds: number, endSeconds: number): void {
  const { samples, center, sampleRate } = baseband;
  samples.fill(0, 0, 2 * Math.round((endSeconds - baseband.startSeconds) * sampleRate));
  new Oscillator({
    signal: 'modulated',
    frequency: center,
    width: sampleRate,
    snrDb: GARBAGE_DB,
    startSeconds,
    endSeconds,
  }).addTo(baseband);
}

function expect(holds: boolean, problem: string): void {
  if (!holds) throw new TuneplanError('invalid-input', problem);
}
