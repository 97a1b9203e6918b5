import { parseScenario, resolveScenario, TuneplanError } from '@tuneplan/model';
import { defineRadio, importScenario, parseDuration, parseRate, parseVisits } from '@tuneplan/sdr';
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

test.each([
  ['every 2 s', 2000],
  ['Each minute', 60_000],
  ['1,5 s', 1500],
  ['once an hour', 3_600_000],
  ['always', 250],
  ['6 per minute', undefined],
  ['twice a second', undefined],
  ['100%', undefined],
])('%j has the deadline %j', (text, everyMs) => {
  expect(parseVisits(text, 250).everyMs).toBe(everyMs);
});

test('a frequency that is listed twice gets all that either entry asks', () => {
  const { scenario, yaml } = importScenario({
    receivers: [{ radio: defineRadio('rtl-sdr'), count: 1 }],
    slotMs: 250,
    channels: [
      { frequency: 100e6, ...parseVisits('every 10 s', 250), dwellMs: 1500 },
      { frequency: 100e6, ...parseVisits('50%', 250), dwellMs: 500 },
      { frequency: 200e6, ...parseVisits('1%', 250) },
      { frequency: 200e6, ...parseVisits('every 2.1 s', 250) },
      { frequency: 300e6, ...parseVisits('always', 250) },
    ],
    sweeps: [{ band: [144e6, 146e6], ...parseVisits('every 2 min', 250), dwellMs: 0 }],
  });
  const requests = [...scenario.tracks, ...scenario.surveys];
  expect(requests.map(({ rate, every, dwell }) => [rate, every, dwell])).toEqual([
    [0.5, '10 s', '1.5 s'],
    [undefined, '2.1 s', undefined],
    [undefined, '250 ms', undefined],
    [undefined, '2 min', undefined],
  ]);
  expect(scenario.options.planLength).toBe(480);
  expect(parseScenario(yaml)).toEqual(scenario);
  expect(yaml).toMatch(/200 MHz.*# in whole slots, every 2 s\n.*300 MHz.*# always\n/);
});

test.each([
  ['rtl-sdr', {}, 'usual', '140 ms'],
  ['e4000', { sampleRate: 250_000 }, 'usual', '610 ms'],
  ['airspy-mini', {}, 'usual', '107 ms'],
  ['hackrf', {}, 'usual', '20 ms'],
  ['sdrplay-rsp1a', {}, 'usual', '99 ms'],
  ['rtl-sdr', {}, 1500, '1.5 s'],
  ['rtl-sdr', {}, undefined, undefined],
  ['mine', { range: [1e6, 1e9], sampleRate: 2e6 }, 'usual', undefined],
])('%s with %j and the settling time %j has the settle %j', (name, settings, settleMs, settle) => {
  const { yaml } = importScenario({
    receivers: [{ radio: defineRadio(name, settings), count: 1, settleMs }],
    slotMs: 250,
    channels: [{ frequency: 100e6, rate: 0.1 }],
  });
  expect(parseScenario(yaml).system.receiverTypes[0].settle).toBe(settle);
  expect(yaml).toMatch(/settle: .* # .*after a retune/);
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
