import { resolveScenario } from '@tuneplan/model';
import { PowerMeter, PowerSweeps, SigmfMetadata } from '@tuneplan/sdr/receive';
import { expect, test } from 'vitest';
import { carrier, look, RATE, REACH, receive, scenarioWith, stayAt } from './spectra.js';

const F = 100_000_321;
const BAND = [F - REACH, F + 3 * REACH];
const START = new Date(2031, 0, 2, 3, 4, 5).getTime();

function sweepsOf(requests, options) {
  const surveys = [{ id: 'all', band: BAND, rate: 0.1 }];
  return new PowerSweeps(resolveScenario(scenarioWith({ surveys, ...requests })), options);
}

function cellsOf(csv) {
  const lines = csv.split('\n');
  expect(lines.pop()).toBe('');
  return lines.flatMap((line) => {
    expect(line).toMatch(
      /^\d{4}-\d\d-\d\d, \d\d:\d\d:\d\d, \d+, \d+, \d+\.00, \d+(, -\d+\.\d\d)+$/,
    );
    const [low, high, step, , ...values] = line.split(', ').slice(2).map(Number);
    expect(low + values.length * step).toBe(high);
    return values.map((dB, at) => ({ hertz: low + at * step, dB }));
  });
}

test('a long stay gives a spectrum every tenth of a second, however its runs are cut', () => {
  const data = receive(F, [carrier(F + 5e4, 30)], { count: 0.25 * RATE });
  const measure = (size) => {
    const spectra = [];
    const meter = new PowerMeter({ bands: [BAND], write: (one) => spectra.push(one) });
    for (const stay of [stayAt(F), stayAt(2 * F)]) {
      for (let offset = 0; 2 * offset < data.length; offset += size) {
        const run = data.subarray(2 * offset, 2 * (offset + size));
        meter.take({ stay, offset, time: (1000 * offset) / RATE, data: run });
      }
      meter.endStay(stay);
    }
    return spectra.map(({ time, power }) => ({ time: Math.round(time), power }));
  };
  const whole = measure(RATE);
  expect(whole.map(({ time }) => time)).toEqual([101, 201, 250]);
  expect(measure(777)).toEqual(whole);
});

test.each([1000, 2500, 50_000])('a sweep in steps of %i Hz has carriers, and no spike', (step) => {
  const sweeps = sweepsOf({}, { binWidth: step });
  const places = [F - 123_456, F + REACH, F + 2 * REACH + 700];
  const emitters = places.map((hertz) => carrier(hertz, 35));
  expect(sweeps.add(look(F, START, emitters, { wander: 0.01 }))).toBe('');
  const csv = sweeps.add(look(F + 2 * REACH, START + 1500, emitters));
  expect(csv).toMatch(/^2031-01-02, 03:04:06, /);
  const cells = cellsOf(csv);
  const [first, end] = [Math.ceil(BAND[0] / step), Math.floor(BAND[1] / step)];
  expect(cells.map(({ hertz }) => hertz / step - first)).toEqual([...Array(end - first).keys()]);

  const noiseDb = 10 * Math.log10((1e-3 * step) / RATE);
  const near = (place) => cells.filter(({ hertz }) => Math.abs(hertz - place) < step + 5000);
  for (const place of places) {
    const [peak] = near(place).sort((a, b) => b.dB - a.dB);
    expect(Math.abs(peak.hertz - place)).toBeLessThanOrEqual(Math.max(step, 1500));
  }
  const power = near(places[0]).reduce((sum, { dB }) => sum + 10 ** (dB / 10), 0);
  expect(10 * Math.log10(power)).toBeCloseTo(10 * Math.log10((1e-3 * 1000) / RATE) + 35, 0);
  const loud = new Set(places.flatMap(near));
  for (const cell of cells)
    if (!loud.has(cell)) expect(Math.abs(cell.dB - noiseDb)).toBeLessThan(4);
});

test('every sweep has the same frequencies, whatever the centres, and none in a noise band', () => {
  const sweeps = sweepsOf({ noise: [{ id: 'pager', band: [F + REACH, F + 2 * REACH] }] });
  const sweep = (time, ...centers) =>
    cellsOf(centers.map((center, at) => sweeps.add(look(center, time + 1000 * at, []))).join(''));
  const first = sweep(START, F, F + 3 * REACH).map(({ hertz }) => hertz);
  const second = sweep(START + 5000, F + 3 * REACH, F - 77_777, F);
  expect(second.map(({ hertz }) => hertz)).toEqual(first);
  expect(first.length).toBeGreaterThan(320);
  expect(first.filter((hertz) => hertz > F + REACH && hertz < F + 2 * REACH)).toEqual([]);
});

test('a slow survey does not hold back a fast one', () => {
  const surveys = [
    { id: 'fast', band: [F, F + 1e5], rate: 0.5 },
    { id: 'slow', band: [2 * F, 2 * F + 1e5], rate: 0.001 },
  ];
  const sweeps = sweepsOf({ surveys });
  expect(sweeps.add(look(F, START, []))).toBe('');
  expect(cellsOf(sweeps.add(look(F, START + 1000, [])))).toHaveLength(39);
});

test('an unfinished sweep is written if it is stuck, or at the end if it is the only one', () => {
  const [stuck, short] = [sweepsOf(), sweepsOf()];
  for (const sweeps of [stuck, short]) expect(sweeps.add(look(F, START, []))).toBe('');
  expect(cellsOf(short.finish())).toHaveLength(216);
  expect(cellsOf(stuck.add(look(F, START + 61_000, [])))).toHaveLength(216);
  expect(stuck.add(look(F, START + 62_000, [])) + stuck.finish()).toBe('');
});

test('a grid that would not fit in memory is refused', () => {
  const surveys = [{ id: 'all', band: [24e6, 130e6], rate: 0.001 }];
  expect(() => sweepsOf({ surveys }, { binWidth: 10 })).toThrow(/over ten million values/);
});

test('SigMF metadata is whole after any number of captures', () => {
  const metadata = new SigmfMetadata({ format: 'cs16', sampleRate: 8000, description: 'a "]" b' });
  expect(JSON.parse(metadata.head + metadata.tail).captures).toEqual([]);
  const captures = [0, 7].map((n) => metadata.capture({ sampleStart: n, frequency: F, time: n }));
  expect(JSON.parse(metadata.head + captures.join('') + metadata.tail)).toEqual({
    global: {
      'core:version': '1.2.5',
      'core:datatype': 'ci16_le',
      'core:sample_rate': 8000,
      'core:recorder': 'tuneplan',
      'core:description': 'a "]" b',
    },
    annotations: [],
    captures: [0, 7].map((n) => ({
      'core:sample_start': n,
      'core:frequency': F,
      'core:datetime': `1970-01-01T00:00:00.00${n}Z`,
    })),
  });
});

test.each([
  [[4000], 1000],
  [[4001], 4001],
  [[2100, 1400], 700],
  [[2003, 401], 401],
])('surveys of %j values have lines of %d, which hold them all', (counts, length) => {
  const surveys = counts.map((count, at) => {
    const low = 99_750_000 + 250_000 * at;
    return { id: `s${at}`, band: [low, low + 100 * count], rate: 0.1 };
  });
  const sweeps = sweepsOf({ surveys }, { binWidth: 100 });
  const csv = sweeps.add(look(F, START, [])) + sweeps.finish();
  const lines = csv.trimEnd().split('\n');
  expect(new Set(lines.map((line) => line.split(', ').length - 6))).toEqual(new Set([length]));
  expect(new Set(cellsOf(csv).map(({ hertz }) => hertz)).size).toBe(counts.reduce((a, b) => a + b));
});
