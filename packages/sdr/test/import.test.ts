import { parseScenario, resolveScenario, TuneplanError } from '@tuneplan/model';
import { defineRadio, importScenario, parseDuration, parseRate } from '@tuneplan/sdr';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test.each([
  ['every 2 s', 0.125],
  ['Every second', 0.25],
  ['500ms', 0.5],
  ['every 2,5 seconds', 0.1],
  ['6 per minute', 0.025],
  ['twice a second', 0.5],
  ['3 times every 10 s', 0.075],
  ['4/s', 1],
  ['25%', 0.25],
  ['0.1', 0.1],
  ['always', 1],
])('the rate %j is %d of the 250 ms slots', (text, rate) => {
  expect(parseRate(text, 250)).toBeCloseTo(rate, 12);
});

test('a rate or a time is right, or refused', () => {
  expect(() => parseRate('every 100 ms', 250)).toThrow('more often than once a slot');
  expect(() => parseDuration('2')).toThrow('with its unit');
  expect(parseDuration('1.1 s')).toBe(1100);
  const words = fc.array(
    fc.constantFrom('every', 'per', '/', '0', '2', '.', '%', 's', 'min', ' ', 'x'),
  );
  fc.assert(
    fc.property(words, (parts) => {
      let rate;
      try {
        rate = parseRate(parts.join(''), 250);
      } catch (error) {
        return error instanceof TuneplanError;
      }
      return rate > 0 && rate <= 1;
    }),
    { numRuns: 1000 },
  );
});

test('mixed receivers, sweeps and avoided bands reach the scenario exactly', () => {
  const own = { range: [70e6, 6e9], holes: [[1e9, 1.1e9]], sampleRate: 5e6, dcGuard: 15_000 };
  const { yaml, unservable } = importScenario({
    receivers: [
      { radio: defineRadio('e4000', { usable: 0.8 }), count: 2 },
      { radio: defineRadio('e4000', { dcGuard: 20_000 }), count: 1 },
      { radio: defineRadio('mine', own), count: 1 },
    ],
    slotMs: 100,
    channels: [
      { frequency: 128_200_000, width: 8333, name: 'Tower', priority: 3, rate: 0.05 },
      { frequency: 100e6, rate: 0.05 },
    ],
    sweeps: [{ band: [144e6, 146e6], rate: 0.01 }],
    avoid: [[87.5e6, 108e6]],
  });
  expect(resolveScenario(parseScenario(yaml))).toMatchObject({
    system: {
      receiverTypes: [
        {
          id: 'e4000',
          perNode: [2],
          holes: [[1100e6, 1250e6]],
          shapes: [{ bands: [[-960_000, 960_000]] }],
        },
        {
          id: 'e4000 (2)',
          shapes: [
            {
              bands: [
                [-1_080_000, -20_000],
                [20_000, 1_080_000],
              ],
            },
          ],
        },
        {
          id: 'mine',
          range: own.range,
          holes: own.holes,
          sampleRate: 5e6,
          shapes: [
            {
              bands: [
                [-2_250_000, -15_000],
                [15_000, 2_250_000],
              ],
            },
          ],
        },
      ],
    },
    options: { planLength: 100 },
    tracks: [
      { id: '100 MHz' },
      {
        id: '128.2 MHz Tower',
        priority: 3,
        rate: 0.05,
        emitters: [{ band: [128_195_833, 128_204_167] }],
      },
    ],
    surveys: [{ band: [144e6, 146e6], rate: 0.01 }],
    noise: [{ band: [87.5e6, 108e6] }],
  });
  expect(unservable).toMatchObject([{ id: '100 MHz' }]);
  expect(yaml).toMatch(/100 MHz.*# unservable: .*avoid.*\n.*Tower.*# every 2 s/);
});

test('any name stays text in the YAML', () => {
  const name = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...'"\\\n#}:\x1b\x7f\x85\u2028&*a') }),
  );
  fc.assert(
    fc.property(name, fc.integer({ min: 1, max: 2e9 }), (text, frequency) => {
      const radio = defineRadio(`my ${text}`, { range: [24e6, 1e9], sampleRate: 2e6 });
      const { yaml, scenario } = importScenario({
        receivers: [{ radio, count: 1 }],
        slotMs: 100,
        channels: [{ frequency, name: text, rate: 1e-7 }],
      });
      expect(parseScenario(yaml)).toEqual(scenario);
      expect(scenario.tracks[0].id).toContain(text.trim());
      expect(yaml.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    }),
  );
});
