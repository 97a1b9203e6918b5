import type { LiveStrip } from '@tuneplan/report';
import {
  countOf,
  samplesOf,
  type SampleConsumer,
  type SampleRun,
  type Stay,
} from '@tuneplan/sdr/receive';
import { SpectrumAverager, toDecibels } from '@tuneplan/signal';

const BINS = 1024;
const STRIP_MS = 200;
/** A frame this often catches a sensor's message, at a tenth of the cost of taking them all. */
const FRAME_EVERY_MS = 4;
/** So many come first without a gap, so that a short stay is not all speckle. */
const FIRST_FRAMES = 16;
/** Level 0, in decibels of full scale in each hertz. A byte reaches 127.5 dB higher. */
const LOWEST_DB = -150;

interface Meter {
  readonly averager: SpectrumAverager;
  /** Where in the stay the next frame starts. */
  nextFrame: number;
  start: number;
  end: number;
}

/** Turns true samples into pieces of a waterfall. */
export class StripMaker implements SampleConsumer {
  private readonly meters: Meter[] = [];

  constructor(private readonly onStrip: (strip: LiveStrip) => void) {}

  take(run: SampleRun): void {
    const { stay, time, offset } = run;
    const samplesAMs = stay.sampleRate / 1000;
    const meter = (this.meters[stay.receiver] ??= {
      averager: new SpectrumAverager(BINS),
      nextFrame: 0,
      start: time,
      end: time,
    });
    let at = Math.max(0, meter.nextFrame - offset);
    while (at + BINS <= countOf(run)) {
      if (meter.averager.frames === 0) meter.start = time + at / samplesAMs;
      meter.end = time + (at + BINS) / samplesAMs;
      meter.averager.add(samplesOf(run, at, at + BINS));
      if (meter.end - meter.start >= STRIP_MS) this.finish(stay, meter);
      const early = offset + at < FIRST_FRAMES * BINS;
      at += early ? BINS : Math.max(BINS, Math.round(FRAME_EVERY_MS * samplesAMs));
    }
    meter.nextFrame = offset + at;
  }

  endStay(stay: Stay): void {
    const meter = this.meters[stay.receiver];
    this.finish(stay, meter);
    meter.nextFrame = 0;
  }

  private finish({ center, sampleRate, bands }: Stay, { averager, start, end }: Meter): void {
    const power = averager.take()?.power;
    if (!power) return;
    const [middle, step] = [BINS / 2, sampleRate / BINS];
    // The window spreads the DC spike over three bins.
    power.fill(Math.min(power[middle - 2], power[middle + 2]), middle - 1, middle + 2);
    const binAt = (hertz: number): number =>
      Math.max(0, Math.min(BINS - 1, Math.round((hertz - center) / step) + middle));
    for (const [low, high] of bands) {
      const first = binAt(low);
      const levels = Uint8ClampedArray.from(
        power.subarray(first, binAt(high) + 1),
        (bin) => 2 * (toDecibels(bin / step) - LOWEST_DB),
      );
      this.onStrip({
        start,
        end,
        low: center + (first - middle - 0.5) * step,
        step,
        levels: Buffer.from(levels.buffer).toString('base64'),
      });
    }
  }
}
