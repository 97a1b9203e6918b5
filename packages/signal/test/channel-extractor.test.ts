import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AutomaticGain, ChannelExtractor, decodeSamples, encodeSamples } from '@tuneplan/signal';
import { cut, decibels, difference, join, mix, noise, tone } from './waves.js';

const whole = (channel, samples) => join([channel.process(samples), channel.flush()]);
const middle = (samples) => samples.subarray(0.4 * samples.length, 0.6 * samples.length);

describe.each([
  { inputRate: 2_400_000, outputRate: 250_000, offset: -612_345.6 },
  { inputRate: 2_048_000, outputRate: 1_024_000, offset: 300_000 },
  { inputRate: 2_400_001, outputRate: 48_017, offset: 1_000_000 },
  { inputRate: 1_000_003, outputRate: 999_983, offset: 0 },
  { inputRate: 250_000, outputRate: 1_000_000, offset: 0 },
  { inputRate: 2_400_000, outputRate: 250_000, offset: 70_000, bandwidth: 50_000 },
  { inputRate: 2_400_000, outputRate: 24_000, offset: 500_062.4 },
  { inputRate: 2_400_000, outputRate: 22_050, offset: -62.6, bandwidth: 12_500 },
  { inputRate: 10_000_000, outputRate: 250_000, offset: 4_321_000.5 },
  { inputRate: 2_400_000, outputRate: 8000, offset: -1_000_100 },
])('%j', (options) => {
  const { inputRate, outputRate, offset } = options;
  const width = options.bandwidth ?? 0.8 * Math.min(inputRate, outputRate);
  const count = Math.ceil((120 * inputRate) / width);
  const channel = new ChannelExtractor(options);
  const heard = (hertz) => whole(channel, tone(count, (offset + hertz) / inputRate));

  test('a tone in the channel comes out as the same tone, with no delay', () => {
    for (const share of [-0.5, -0.31, 0, 0.07, 0.44, 0.5]) {
      const output = heard(share * width);
      expect(output.length / 2).toBe(Math.ceil((count * outputRate) / inputRate));
      const expected = tone(output.length / 2, (share * width) / outputRate);
      expect(decibels(middle(difference(output, expected)))).toBeLessThan(-60);
    }
  });

  test('everything outside is 70 dB down', () => {
    const stop = 0.625 * width;
    for (let k = 0; k <= 60; k++) {
      const hertz = stop + (inputRate / 2 - stop) * (k / 60) ** 2;
      expect(decibels(middle(heard(k % 2 ? hertz : -hertz))), `${hertz} Hz`).toBeLessThan(-70);
    }
  });
});

test('the output does not depend on how the input is cut, or on what came before a reset', () => {
  const input = noise(20_000, 0.1, 1);
  const rate = fc.integer({ min: 4000, max: 20_000 });
  const sizes = fc.array(fc.oneof(fc.nat(3), fc.nat(9000)));
  fc.assert(
    fc.property(rate, rate, sizes, (inputRate, outputRate, sizes) => {
      inputRate *= 1 + (sizes.length % 3) * 20;
      const expected = whole(new ChannelExtractor({ inputRate, outputRate, offset: 321 }), input);
      const used = new ChannelExtractor({ inputRate, outputRate, offset: -77 });
      used.process(tone(777, 0.01));
      used.reset(321);
      const output = join([...cut(input, sizes).map((piece) => used.process(piece)), used.flush()]);
      expect(output.length).toBe(expected.length);
      expect(decibels(difference(output, expected))).toBeLessThan(-120);
    }),
    { numRuns: 6 },
  );
});

test('extractors side by side give what each gives alone, also on streams that nearly agree', () => {
  const input = noise(30_000, 0.1, 4);
  const changed = input.with(33_333, 0.9);
  const make = (offset) => new ChannelExtractor({ inputRate: 1e6, outputRate: 1e5, offset });
  const [first, again, other] = [input, input, changed].map((samples) => whole(make(2e5), samples));
  expect(again).toEqual(first);
  // The filter is linear, so the difference must be its answer to the one changed sample.
  const click = whole(make(2e5), difference(changed, input));
  expect(decibels(difference(difference(other, first), click))).toBeLessThan(decibels(click) - 60);
});

test.each([
  [{ inputRate: 2.4, outputRate: 1 }, /inputRate must be a whole number/],
  [{ inputRate: 1000, outputRate: 0 }, /outputRate must be/],
  [{ inputRate: 1000, outputRate: 100, offset: 501 }, /offset must be within ±500 Hz, not 501/],
  [{ inputRate: 1000, outputRate: 100, offset: NaN }, /offset/],
  [{ inputRate: 1000, outputRate: 100, bandwidth: 100 }, /bandwidth must be from 0.5 to 95 Hz/],
])('%j is refused', (options, message) => {
  expect(() => new ChannelExtractor(options)).toThrow(message);
});

describe('gain', () => {
  const options = { inputRate: 2_400_000, outputRate: 24_000 };
  const gainFor = (channel) =>
    new AutomaticGain({ sampleRate: 24_000, maxGain: channel.noiseGain });
  const throughBytes = (samples) => decodeSamples(encodeSamples(samples, 'cu8'), 'cu8');

  test('noise keeps its level, so a signal under the last bit survives cu8', () => {
    const input = throughBytes(mix(noise(200_000, 2e-4, 2), tone(200_000, 0.001, 0.003)));
    const channel = new ChannelExtractor(options);
    const hiss = gainFor(channel).apply(whole(channel, noise(200_000, 2e-4, 3)));
    expect(decibels(hiss)).toBeCloseTo(10 * Math.log10(2e-4), 0);

    const fidelity = (x) => decibels(x) - decibels(difference(throughBytes(x), x));
    const output = whole(channel, input);
    expect(fidelity(output)).toBeLessThan(3);
    expect(fidelity(gainFor(channel).apply(output))).toBeGreaterThan(19);
  });

  test('a strong signal is not clipped, and the gain comes back after it', () => {
    const gain = new AutomaticGain({ sampleRate: 24_000, maxGain: 10 });
    const strong = gain.apply(tone(1000, 0.1, 0.8));
    expect(decibels(difference(strong, tone(1000, 0.1, 0.95)))).toBeLessThan(-100);
    const weak = gain.apply(tone(24_000, 0, 0.01));
    expect(weak[0]).toBeCloseTo(0.012, 3);
    expect(weak.at(-2)).toBeCloseTo(0.1, 5);
  });
});
