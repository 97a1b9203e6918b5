import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FrequencyAxis } from '../src/plan/frequency-axis.js';
import { Span } from '../src/plan/span.js';

const share = fc.double({ min: 0, max: 1, noNaN: true });
const factor = fc.double({ min: 1e-3, max: 1e3, noNaN: true });
const band = fc
  .tuple(fc.integer({ min: 0, max: 2e9 }), fc.oneof(fc.nat(10), fc.nat(1e8)))
  .map(([low, width]) => [low, low + width]);
const bands = fc.array(band, { minLength: 1, maxLength: 30 });

describe('a span', () => {
  it('stays inside its limits however it is moved', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(factor, share, share)), (moves) => {
        const span = new Span([0, 2000], 4);
        for (const [by, anchor, shift] of moves) {
          span.zoom(by, anchor);
          span.pan(4 * shift - 2);
          expect(span.from).toBeGreaterThanOrEqual(0);
          expect(span.to).toBeLessThan(2000 + 1e-9);
          expect(span.length).toBeGreaterThan(4 - 1e-9);
        }
      }),
    );
  });

  it('keeps the anchor still when it zooms in, even against its shortest length', () => {
    fc.assert(
      fc.property(factor, share, (by, anchor) => {
        const span = new Span([0, 2000], 4, [100, 900]);
        span.zoom(1 + by, anchor);
        expect(span.from + anchor * span.length).toBeCloseTo(100 + anchor * 800, 6);
      }),
    );
  });
});

describe('the frequency axis', () => {
  it('shows every band in use, unfolded, in order and at one scale', () => {
    fc.assert(
      fc.property(bands, (used) => {
        const axis = new FrequencyAxis(used, [[0, 3e9]]);
        const y = axis.pixels(400);
        const ends = axis.stretches.flat();
        expect(ends).toEqual([...new Set(ends)].sort((a, b) => a - b));
        for (const [low, high] of used) {
          expect(y(low)).toBeLessThan(400 + 1e-6);
          expect(y(high)).toBeGreaterThan(0);
          expect(y(low) - y(high)).toBeCloseTo((400 * (high - low)) / axis.length, 3);
        }
      }),
    );
  });

  it('folds a wide gap, and unfolds to go to a frequency in it', () => {
    const axis = new FrequencyAxis(
      [
        [118e6, 137e6],
        [433e6, 435e6],
      ],
      [[24e6, 1766e6]],
    );
    expect(axis.folds).toHaveLength(1);
    expect(axis.showFrequency(5e9, 1e6)).toBe(false);
    expect(axis.showFrequency(250e6, 1e6)).toBe(true);
    expect(axis.folds).toHaveLength(0);
    expect(axis.visible.map(Math.round)).toEqual([249.5e6, 250.5e6]);
  });
});
