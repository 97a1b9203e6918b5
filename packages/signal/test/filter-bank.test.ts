import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BankChannel, ChannelExtractor, Demodulator, FilterBank } from '@tuneplan/signal';
import { cut, decibels, difference, join, mix, noise, tone } from './waves.js';

const middle = (samples) => {
  const third = 2 * Math.floor(samples.length / 6);
  return samples.subarray(third, 2 * third);
};

function through(bank, channels, pieces) {
  const outputs = channels.map(() => []);
  const give = (blocks) => channels.forEach((one, at) => outputs[at].push(one.process(blocks)));
  for (const piece of pieces) give(bank.process(piece));
  give(bank.flush());
  return outputs.map(join);
}

test('at any rates, a tone in the channel is exact and one just outside is 70 dB down', () => {
  const inputRates = [250_000, 1_024_000, 1_234_567, 2_048_000, 2_400_000, 2_500_000, 6_000_000];
  const outputRates = [12_000, 22_050, 24_000, 32_000, 48_000, 200_001, 250_000];
  const share = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
  const [inputs, outputs] = [inputRates, outputRates].map((rates) => fc.constantFrom(...rates));
  fc.assert(
    fc.property(inputs, outputs, share, share, (inputRate, outputRate, place, side) => {
      const offset = (place * (inputRate - outputRate)) / 2;
      const channel = new BankChannel({ inputRate, outputRate, offset });
      const heard = (hertz) => {
        const input = tone(Math.ceil(0.03 * inputRate), (offset + hertz) / inputRate);
        return through(new FilterBank(inputRate), [channel], [input])[0];
      };
      const inside = heard(0.4 * side * outputRate);
      const expected = tone(inside.length / 2, 0.4 * side);
      expect(decibels(middle(difference(inside, expected)))).toBeLessThan(-60);
      const edge = Math.sign(side || 1) * 0.5 + 0.004 * side;
      expect(decibels(middle(heard(edge * outputRate)))).toBeLessThan(-70);
    }),
    { numRuns: 40 },
  );
});

test('channels of one bank give what each gives alone, though others use the transform between', () => {
  const [inputRate, input] = [1_000_000, noise(40_000, 0.1, 1)];
  const options = [1_000_000, 100_000, 100_000, 22_050, 8000].map((outputRate, at) => ({
    inputRate,
    outputRate,
    offset: 77_777 * at,
  }));
  const channels = options.map((one) => new BankChannel(one));
  const shared = through(new FilterBank(inputRate), channels, cut(input, [3, 9000, 1, 17_000]));
  options.forEach((one, at) => {
    const alone = new ChannelExtractor(one);
    expect(shared[at]).toEqual(join([alone.process(input), alone.flush()]));
  });
});

test('a channel that joins late starts with the samples that the bank held', () => {
  const bank = new FilterBank(1_000_000);
  const [before, after] = cut(tone(50_000, 0.001), [20_000]);
  bank.process(before);
  const blocks = bank.process(after);
  const channel = new BankChannel({ inputRate: 1_000_000, outputRate: 100_000 });
  const output = join([channel.process(blocks), channel.process(bank.flush())]);
  const expected = tone(5000, 0.01).subarray((2 * (20_000 - blocks.held)) / 10);
  expect(output).toHaveLength(expected.length);
  expect(decibels(difference(output, expected).subarray(0, -200))).toBeLessThan(-60);
});

test('the DC offset can be taken out, and the far edge kept from wrapping in', () => {
  const [inputRate, outputRate] = [1_000_000, 100_000];
  const heard = (input, bankOptions, options) =>
    through(
      new FilterBank(inputRate, bankOptions),
      [new BankChannel({ inputRate, outputRate, ...options })],
      cut(input, [30_000]),
    )[0];
  const [signal, spike] = [tone(60_000, 0.02, 0.1), tone(60_000, 0, 0.1)];
  const cleaned = heard(mix(signal, spike), { removeDc: true });
  expect(decibels(difference(cleaned, heard(signal)))).toBeLessThan(-70);

  for (const side of [-1, 1]) {
    const [far, offset] = [tone(60_000, -0.49 * side), 490_000 * side];
    expect(decibels(middle(heard(far, {}, { offset })))).toBeCloseTo(0, 1);
    expect(decibels(middle(heard(far, {}, { offset, wrap: false })))).toBeLessThan(-70);
  }
});

test.each([
  ['fm', 48_000, 3000 / 12_500],
  ['fm', 8000, 3000 / 12_500],
  ['am', 22_050, 0.3],
  ['am', 8000, 0.3],
])('%s at %d samples a second gives the tone that was sent', (modulation, audioRate, level) => {
  const demodulator = new Demodulator({ modulation, audioRate, bandwidth: 12_500 });
  const { channelRate } = demodulator;
  const wave = (at, rate) => (2 * Math.PI * 700 * at) / rate;
  const samples = Float32Array.from({ length: channelRate }, (_, at) => {
    const part = at % 2 ? Math.sin : Math.cos;
    if (modulation === 'am')
      return 0.01 * (1 + 0.6 * Math.cos(wave(at >> 1, channelRate))) * part(at >> 1);
    // A frequency is measured between a sample and the one before.
    return 0.01 * part((3000 / 700) * Math.sin(wave((at >> 1) + 0.5, channelRate)));
  });
  const audio = join([
    ...cut(samples, [777]).map((x) => demodulator.process(x)),
    demodulator.flush(),
  ]);
  const expected = audio.map((_, at) => level * Math.cos(wave(at, audioRate)));
  expect(audio).toHaveLength(audioRate / 2);
  expect(decibels(middle(difference(audio, expected)))).toBeLessThan(decibels(expected) - 35);
});
