import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatBand,
  formatFrequency,
  parseFrequency,
  Random,
  TuneplanError,
} from '@tuneplan/model';

test.each([
  ['1090 MHz', 'Hz', 1_090_000_000],
  ['12.5k', 'GHz', 12_500],
  ['2.4M', 'Hz', 2_400_000],
  ['2.4 MS/s', 'Hz', 2_400_000],
  [' 433.92\u00a0mhz ', 'Hz', 433_920_000],
  ['50 Hz', 'MHz', 50],
  ['1.5e3', 'kHz', 1_500_000],
  ['-150', 'MHz', -150_000_000],
  [128.2, 'MHz', 128_200_000],
  [0.4, 'Hz', 0],
])('%j in %s is %i Hz', (value, unit, hertz) => {
  expect(parseFrequency(value, unit)).toBe(hertz);
});

test.each(['', 'MHz', '1,5 MHz', '12 THz', '1 2', '0x10', NaN, Infinity, 1e14])(
  '%j is refused',
  (value) => {
    expect(() => parseFrequency(value)).toThrow(/expected a frequency/);
  },
);

test('a printed frequency reads back exactly', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -1e13, max: 1e13 }),
      fc.constantFrom(undefined, 'kHz', 'GHz'),
      (hertz, unit) => {
        expect(parseFrequency(formatFrequency(hertz, unit))).toBe(hertz);
      },
    ),
  );
  expect(formatBand([1_085_000_000, 1_095_500_000])).toBe('1085–1095.5 MHz');
});

test('any text gives whole hertz or a clear error', () => {
  const nearMiss = fc.string({ unit: fc.constantFrom(...'0123456789.eE+- kMGHz/S,') });
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary' }), nearMiss), (text) => {
      let result;
      try {
        result = parseFrequency(text);
      } catch (error) {
        result = error;
      }
      expect(result instanceof TuneplanError || Number.isSafeInteger(result)).toBe(true);
    }),
    { numRuns: 3000 },
  );
});

test('random numbers resume from their state, and neighbouring seeds are unrelated', () => {
  const original = new Random(7);
  original.fraction();
  expect(new Random(original.state).fraction()).toBe(original.fraction());
  const tenths = new Array(10).fill(0);
  for (let seed = 0; seed < 2000; seed++) tenths[new Random(seed).below(10)]++;
  expect(Math.min(...tenths)).toBeGreaterThan(150);
});
