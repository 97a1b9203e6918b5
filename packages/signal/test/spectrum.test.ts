import { describe, expect, test } from 'vitest';
import { findSignals, noiseFloor, SpectrumAverager, toDecibels } from '@tuneplan/signal';
import { cut, mix, noise, tone } from './waves.js';

function spectrumOf(samples, size) {
  const averager = new SpectrumAverager(size);
  averager.add(samples);
  return averager.take();
}

test.each([4, 8, 32, 64])('%i bins agree with the transform written out', (size) => {
  const samples = noise(3 * size + 2, 1, size);
  const averager = new SpectrumAverager(size);
  averager.add(tone(size + 1, 0.2));
  averager.take();
  for (const piece of cut(samples, [1, 0, size, 2])) averager.add(piece);
  const { power, frames } = averager.take();
  expect(frames).toBe(3);
  power.forEach((value, bin) => {
    let sum = 0;
    for (let frame = 0; frame < 3; frame++) {
      let [re, im] = [0, 0];
      for (let n = 0; n < size; n++) {
        const [i, q] = samples.subarray(2 * (frame * size + n));
        const hann = 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / size);
        const angle = (-2 * Math.PI * (bin - size / 2) * n) / size;
        re += hann * (i * Math.cos(angle) - q * Math.sin(angle));
        im += hann * (i * Math.sin(angle) + q * Math.cos(angle));
      }
      sum += re * re + im * im;
    }
    expect(value).toBeCloseTo(sum / 3 / (0.375 * size * size), 7);
  });
});

test('the bins of a full-scale tone sum to 1, and less than a frame gives nothing', () => {
  expect(spectrumOf(tone(512, 0.1234), 256).power.reduce((a, b) => a + b)).toBeCloseTo(1, 5);
  expect(spectrumOf(tone(255, 0.1), 256)).toBeUndefined();
  expect(() => new SpectrumAverager(1000)).toThrow(/size must be a power of two/);
});

test('each frame can be kept, in the bins of the average', () => {
  const averager = new SpectrumAverager(16, { keepFrames: true });
  averager.add(tone(16, 0.25));
  averager.add(tone(16, -0.25));
  const { history } = averager.take();
  expect(history.map((frame) => frame.indexOf(Math.max(...frame)))).toEqual([12, 4]);
  averager.add(tone(16, 0));
  expect(averager.take().history).toHaveLength(1);
});

test.each([1, 40])('the DC spike is taken out of %i frames', (frames) => {
  const averager = new SpectrumAverager(256, { removeDc: true });
  averager.add(mix(noise(256 * frames, 1e-3, 3), tone(256 * frames, 0, 0.5)));
  expect(findSignals(averager.take())).toEqual([]);
});

test('a weak carrier half a bin from a strong DC spike is kept', () => {
  const averager = new SpectrumAverager(256, { removeDc: true });
  averager.add(mix(noise(8192, 1e-3, 3), tone(8192, 0, 0.5), tone(8192, -0.5 / 256, 0.02)));
  expect(findSignals(averager.take())).toMatchObject([{ center: expect.closeTo(127.5, 0) }]);
});

describe('detection', () => {
  const SIZE = 1024;

  test.each([1, 4, 64])('the floor of %i frames is the noise that was put in', (frames) => {
    const floor = noiseFloor(spectrumOf(noise(frames * SIZE, 0.01, frames), SIZE));
    expect(Math.abs(toDecibels(floor / (0.01 / SIZE)))).toBeLessThan(0.5);
  });

  test('signals in four fifths of the bins do not lift the floor', () => {
    const { power, frames } = spectrumOf(noise(32 * SIZE, 0.01, 5), SIZE);
    const floor = noiseFloor({ power: power.map((p, bin) => (bin % 5 ? 10 * p : p)), frames });
    expect(Math.abs(toDecibels(floor / (0.01 / SIZE)))).toBeLessThan(0.5);
  });

  test.each([1, 3, 20])('false alarms in %i frames keep to the rate asked for', (frames) => {
    const alarms = { asked: 0, byDefault: 0 };
    for (let seed = 0; seed < 20; seed++) {
      const spectrum = spectrumOf(noise(frames * SIZE, 1, 7919 * seed), SIZE);
      alarms.asked += findSignals(spectrum, { threshold: 0.1, falseAlarmRate: 0.01 }).length;
      alarms.byDefault += findSignals(spectrum).length;
    }
    expect(alarms.asked / (20 * SIZE)).toBeLessThan(0.01);
    expect(alarms.asked / (20 * SIZE)).toBeGreaterThan(0.0003);
    expect(alarms.byDefault).toBe(0);
  });

  test('a weak and a strong carrier are each found once, in place and narrow', () => {
    const count = 32 * SIZE;
    const weak = tone(count, -200.5 / SIZE, Math.sqrt((15 * 1e-3) / SIZE));
    const samples = mix(noise(count, 1e-3, 9), weak, tone(count, 77.3 / SIZE, 0.9));
    const signals = findSignals(spectrumOf(samples, SIZE));
    expect(signals.map(({ center }) => center - SIZE / 2)).toEqual([
      expect.closeTo(-200.5, 0),
      expect.closeTo(77.3, 1),
    ]);
    for (const { first, last } of signals) expect(last - first).toBeLessThan(5);
  });

  test('two signals whose skirts meet are parted at a deep valley, and not at a shallow one', () => {
    const withValley = (level) => {
      const power = new Float64Array(256).fill(1).fill(100, 100, 150).fill(level, 120, 130);
      return findSignals({ power, frames: 100 }).map(({ center }) => Math.round(center));
    };
    expect(withValley(10)).toEqual([110, 139]);
    expect(withValley(30)).toHaveLength(1);
  });

  test('silence holds no signal', () => {
    expect(findSignals(spectrumOf(new Float32Array(2 * SIZE), SIZE))).toEqual([]);
  });
});
