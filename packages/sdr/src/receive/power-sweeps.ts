// Programs that read rtl_power's CSV expect the same frequencies in every sweep, and one time for a
// whole sweep. A plan's windows come in any order and at any centre, so their bins are gathered on a
// fixed grid, and written once all of it has been measured.

import { MultiInterval } from '@tuneplan/intervals';
import {
  formatFrequency,
  listGoals,
  TuneplanError,
  type Band,
  type Scenario,
} from '@tuneplan/model';
import { toDecibels } from '@tuneplan/signal';
import { binAt, binWidthOf, frequencyAt, type StaySpectrum } from './power-meter.js';

export interface PowerSweepOptions {
  /** The step from one value to the next, in whole hertz. 2,500 by default. */
  readonly binWidth?: number;
  /** The least time from one sweep to the next. 1,000 by default. */
  readonly intervalMs?: number;
}

const MOST_CELLS = 10_000_000;
const [CELLS_A_LINE, FEWEST_A_LINE] = [1024, 32];
/** A sweep that has gained nothing for this long is written with its holes. */
const PATIENCE_MS = 60_000;
/** The bins in the middle may only be filled in, so any other window's count for more. */
const SPIKE_BINS = 2;
const SPIKE_WEIGHT = 1e-3;

/** Neighbouring cells of the grid. Cell `k` is centred on `k × step`. */
class Cells {
  readonly sums: Float64Array;
  /** The frames in each sum, times the share of the cell that they covered. */
  readonly weights: Float32Array;

  constructor(
    readonly first: number,
    readonly count: number,
    private readonly step: number,
  ) {
    this.sums = new Float64Array(count);
    this.weights = new Float32Array(count);
  }

  /** Adds what the spectrum shows of `band`, and gives how many cells had nothing before. */
  add(spectrum: StaySpectrum, band: Band): number {
    const { first, count, step, sums, weights } = this;
    const { power, frames } = spectrum;
    const width = binWidthOf(spectrum);
    const from = Math.max(first, Math.round(band[0] / step));
    const to = Math.min(first + count - 1, Math.round(band[1] / step));
    let gained = 0;
    for (let cell = from; cell <= to; cell++) {
      const hadNothing = weights[cell - first] === 0;
      const low = Math.max(band[0], (cell - 0.5) * step);
      const high = Math.min(band[1], (cell + 0.5) * step);
      const last = Math.min(power.length - 1, Math.round(binAt(spectrum, high)));
      for (let bin = Math.max(0, Math.round(binAt(spectrum, low))); bin <= last; bin++) {
        const middle = frequencyAt(spectrum, bin);
        const shared = Math.min(high, middle + width / 2) - Math.max(low, middle - width / 2);
        const trust = Math.abs(bin - power.length / 2) <= SPIKE_BINS ? SPIKE_WEIGHT : 1;
        const weight = (frames * trust * Math.max(0, shared)) / step;
        sums[cell - first] += (weight * power[bin] * step) / width;
        weights[cell - first] += weight;
      }
      if (hadNothing && weights[cell - first] > 0) gained++;
    }
    return gained;
  }

  /** The start and the length of each run of measured cells. */
  runs(): [number, number][] {
    const { count, weights } = this;
    const runs: [number, number][] = [];
    for (let start = 0, end = 0; start < count; start = Math.max(end, start + 1)) {
      for (end = start; end < count && weights[end] > 0;) end++;
      if (end > start) runs.push([start, end - start]);
    }
    return runs;
  }

  /** Lines of `length` values. Where a run is no whole number of them, its last two overlap. */
  lines(stamp: string, length: number): string {
    const { first, step, sums, weights } = this;
    let text = '';
    for (const [from, count] of this.runs()) {
      for (let done = 0; done < count; done += length) {
        const start = from + Math.min(done, count - length);
        const values: string[] = [];
        let frames = 0;
        for (let cell = start; cell < start + length; cell++) {
          values.push(toDecibels(sums[cell] / weights[cell]).toFixed(2));
          frames += weights[cell];
        }
        const span = `${(first + start) * step}, ${(first + start + length) * step}, ${step.toFixed(2)}`;
        text += `${stamp}, ${span}, ${Math.ceil(frames / length)}, ${values.join(', ')}\n`;
      }
    }
    return text;
  }
}

/**
 * Some readers need all lines to be equally long. This is the length nearest to the usual one that
 * divides every run. If only a tiny one does, lines are as long as the shortest run allows.
 */
function lineLengthFor(runs: readonly number[]): number {
  const shortest = runs.reduce((least, run) => Math.min(least, run), Infinity);
  const distance = (length: number): number => Math.abs(Math.log(length / CELLS_A_LINE));
  let best: number | undefined;
  for (
    let length = Math.min(shortest, FEWEST_A_LINE);
    length <= shortest && runs.length > 0;
    length++
  ) {
    const fits = runs.every((run) => run % length === 0);
    if (fits && (best === undefined || distance(length) < distance(best))) best = length;
  }
  return best ?? Math.min(shortest, CELLS_A_LINE);
}

/** Surveys that are looked at equally often, and so are written together. */
interface Sweep {
  readonly stretches: readonly Cells[];
  readonly size: number;
  measured: number;
  startedAt: number;
  gainedAt: number;
  wasWritten: boolean;
}

/** The first cell and the number of cells in a band. A narrow band has the nearest one. */
function cellsIn([low, high]: Band, step: number): [number, number] {
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first;
  return count > 0 ? [first, count] : [Math.round((low + high) / 2 / step), 1];
}

function localStamp(time: number): string {
  const local = new Date(time - 60_000 * new Date(time).getTimezoneOffset()).toISOString();
  return `${local.slice(0, 10)}, ${local.slice(11, 19)}`;
}

/**
 * A scenario's surveys as rtl_power's CSV. A line is `date, time, low, high, step, samples, dB, ...`
 * in local time and hertz. Value `k` is the power within half a step of `low + k × step`, in decibels
 * under full scale, and `samples` is how many transforms were averaged.
 *
 * @example
 * const sweeps = new PowerSweeps(planner.scenario);
 * const meter = new PowerMeter({ write: (spectrum) => file.write(sweeps.add(spectrum)) });
 */
export class PowerSweeps {
  private readonly sweeps: Sweep[];
  private readonly intervalMs: number;
  /** That of every sweep without holes. */
  private readonly lineLength: number;
  private now = -Infinity;

  /** @throws TuneplanError if the bin width is no whole number, or makes over ten million values. */
  constructor(scenario: Scenario, { binWidth = 2500, intervalMs = 1000 }: PowerSweepOptions = {}) {
    if (!Number.isInteger(binWidth) || binWidth < 1) {
      throw new TuneplanError('invalid-input', `expected bins of whole hertz, got ${binWidth}`);
    }
    const byRate = new Map<number, Band[]>();
    for (const { kind, rate, emitters } of listGoals(scenario).goals) {
      if (kind !== 'survey' || rate === 0) continue;
      if (!byRate.has(rate)) byRate.set(rate, []);
      byRate.get(rate)?.push(emitters[0].band);
    }
    const grids = [...byRate.values()].map((bands) =>
      MultiInterval.of(bands).intervals.map((band) => cellsIn(band, binWidth)),
    );
    const sizeOf = (grid: [number, number][]): number => grid.reduce((sum, [, n]) => sum + n, 0);
    if (sizeOf(grids.flat()) > MOST_CELLS) {
      throw new TuneplanError(
        'limit-exceeded',
        `bins of ${formatFrequency(binWidth)} make over ten million values a sweep; choose wider ones`,
      );
    }
    this.intervalMs = intervalMs;
    this.lineLength = lineLengthFor(grids.flat().map(([, count]) => count));
    this.sweeps = grids.map((grid) => ({
      stretches: grid.map(([first, count]) => new Cells(first, count, binWidth)),
      size: sizeOf(grid),
      measured: 0,
      startedAt: 0,
      gainedAt: 0,
      wasWritten: false,
    }));
  }

  /** Takes a spectrum, and gives the lines of the sweeps that it completes; mostly none. */
  add(spectrum: StaySpectrum): string {
    // Receivers lag by different amounts, and readers need times in order.
    const now = (this.now = Math.max(this.now, spectrum.time));
    let text = '';
    for (const sweep of this.sweeps) {
      if (sweep.measured === 0) sweep.startedAt = now;
      for (const cells of sweep.stretches) {
        for (const band of spectrum.stay.bands) {
          const gained = cells.add(spectrum, band);
          sweep.measured += gained;
          if (gained > 0) sweep.gainedAt = now;
        }
      }
      const isReady = sweep.measured === sweep.size || now - sweep.gainedAt >= PATIENCE_MS;
      if (isReady && now - sweep.startedAt >= this.intervalMs) text += this.write(sweep);
    }
    return text;
  }

  /** The last lines: sweeps that are whole, and unfinished ones if there has been no other. */
  finish(): string {
    return this.sweeps
      .filter(({ measured, size, wasWritten }) => measured === size || !wasWritten)
      .map((sweep) => this.write(sweep))
      .join('');
  }

  private write(sweep: Sweep): string {
    if (sweep.measured === 0) return '';
    const stamp = localStamp(this.now);
    const length =
      sweep.measured === sweep.size
        ? this.lineLength
        : lineLengthFor(sweep.stretches.flatMap((cells) => cells.runs().map(([, count]) => count)));
    const text = sweep.stretches.map((cells) => cells.lines(stamp, length)).join('');
    for (const { sums, weights } of sweep.stretches) {
      sums.fill(0);
      weights.fill(0);
    }
    sweep.measured = 0;
    sweep.wasWritten = true;
    return text;
  }
}
