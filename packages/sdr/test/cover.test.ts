import { readFileSync } from 'node:fs';
import { defineRadio, findCover, importScenario, parseCover, readChannelList } from '@tuneplan/sdr';
import { dataFile } from '@tuneplan/test-support';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const covered = (cover) => cover.windows.flatMap((window) => window.channels);

describe('against exhaustive search', () => {
  // A radio of a few hertz, so that every centre can be tried. Odd spans and widths give half hertz.
  const cases = fc.record({
    span: fc.integer({ min: 12, max: 41 }),
    dcGuard: fc.constantFrom(0, 0, 1, 2, 4),
    holes: fc.array(
      fc
        .tuple(fc.integer({ min: 20, max: 120 }), fc.nat(8))
        .map(([low, size]) => [low, low + size]),
      { maxLength: 1 },
    ),
    channels: fc.uniqueArray(
      fc.record({
        frequency: fc.integer({ min: 5, max: 135 }),
        width: fc.nat(7),
        priority: fc.constantFrom(1, 1, 2.5, 7),
      }),
      { minLength: 1, maxLength: 11, size: 'max', selector: ({ frequency }) => frequency },
    ),
    count: fc.integer({ min: 1, max: 3 }),
  });
  const RANGE = [10, 130];
  const radioOf = ({ span, dcGuard, holes }) =>
    defineRadio('toy', { range: RANGE, holes, sampleRate: 1000, usable: span / 1000, dcGuard });

  function oracle({ span, dcGuard, holes, channels }) {
    const reach = Math.floor(span / 2);
    const centres = Array.from({ length: 141 }, (_, center) => center).filter((c) =>
      (dcGuard
        ? [
            [c - reach, c - dcGuard],
            [c + dcGuard, c + reach],
          ]
        : [[c - reach, c + reach]]
      ).every(
        ([low, high]) =>
          low >= RANGE[0] &&
          high <= RANGE[1] &&
          holes.every(([from, to]) => high <= from || low >= to),
      ),
    );
    const edge = (c, { frequency, width }) => span / 2 - Math.abs(frequency - c) - width / 2;
    const middle = (c, { frequency, width }) => Math.abs(frequency - c) - width / 2 - dcGuard;
    const receives = (c, channel) =>
      edge(c, channel) >= 0 && (dcGuard === 0 || middle(c, channel) >= 0);
    const margin = (c, held) =>
      Math.min(...held.flatMap((channel) => [edge(c, channel), middle(c, channel)]));
    const masks = new Set(
      centres.map((c) =>
        channels.reduce((mask, channel, at) => mask | (Number(receives(c, channel)) << at), 0),
      ),
    );
    const fewestFor = new Map([[0, 0]]);
    for (const [mask, windows] of fewestFor) {
      for (const more of masks)
        if (!fewestFor.has(mask | more)) fewestFor.set(mask | more, windows + 1);
    }
    return { centres, receives, margin, fewestFor, all: [...masks].reduce((a, b) => a | b, 0) };
  }

  function expectSound(cover, { channels }, { centres, receives, margin }) {
    const everyone = [...covered(cover), ...cover.uncovered.map(({ frequency }) => frequency)];
    expect(everyone.sort()).toEqual(channels.map(({ frequency }) => frequency).sort());
    expect(cover.status).toBe('optimal');
    for (const window of cover.windows) {
      const held = channels.filter(({ frequency }) => window.channels.includes(frequency));
      const able = centres.filter((center) => held.every((channel) => receives(center, channel)));
      expect(able).toContain(window.center);
      const best = Math.max(...able.map((center) => margin(center, held)));
      expect(margin(window.center, held)).toBe(best);
      expect(Math.min(window.edgeMargin, window.centerMargin)).toBe(best);
    }
  }

  test('the windows are the fewest, and each is centred best', () =>
    fc.assert(
      fc.asyncProperty(cases, async (input) => {
        const truth = oracle(input);
        const cover = await findCover(input.channels, radioOf(input));
        expectSound(cover, input, truth);
        expect(cover.windows).toHaveLength(truth.fewestFor.get(truth.all));
        expect(covered(cover)).toHaveLength(
          input.channels.filter((_, at) => (truth.all >> at) & 1).length,
        );
      }),
      { numRuns: 500 },
    ));

  // Crowded channels and a wide guard, where the relaxation is fractional and must be searched.
  const crowded = cases.map((input) => ({
    ...input,
    dcGuard: Math.floor(input.span / 5),
    channels: [
      ...new Map(input.channels.map((channel) => [40 + (channel.frequency % 45), channel])),
    ].map(([frequency, channel]) => ({ ...channel, frequency, width: channel.width % 3 })),
  }));

  test('too few windows cover the greatest priority', () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(cases, crowded), async (input) => {
        const { channels, count } = input;
        const truth = oracle(input);
        const cover = await findCover(channels, radioOf(input), { count });
        expectSound(cover, input, truth);
        const worth = (has) =>
          channels.reduce((sum, channel, at) => sum + (has(channel, at) ? channel.priority : 0), 0);
        const possible = [...truth.fewestFor].filter(([, windows]) => windows <= count);
        expect(cover.windows.length).toBeLessThanOrEqual(count);
        expect(worth(({ frequency }) => covered(cover).includes(frequency))).toBe(
          Math.max(...possible.map(([mask]) => worth((_, at) => (mask >> at) & 1))),
        );
      }),
      { numRuns: 400 },
    ));

  test('the planner can serve exactly the channels that a cover can', () =>
    fc.assert(
      fc.asyncProperty(cases, async (input) => {
        const radio = radioOf({ ...input, span: input.span - (input.span % 2) });
        const { uncovered } = await findCover(input.channels, radio);
        const channels = input.channels.map((channel) => ({ ...channel, rate: 0.1 }));
        const { unservable } = importScenario({
          receivers: [{ radio, count: 1 }],
          slotMs: 100,
          channels,
        });
        expect(unservable.map(({ id }) => id)).toEqual(
          uncovered.map(({ frequency }) => `${frequency} Hz`),
        );
      }),
      { numRuns: 200 },
    ));
});

describe('fewest windows at 2.4 MS/s, without and with a 20 kHz guard', () => {
  const expectRow = async (content, where, channelCount, windows) => {
    const { channels } = readChannelList(content, { unit: 'MHz', where });
    expect(channels).toHaveLength(channelCount);
    for (const [at, dcGuard] of [0, 20_000].entries()) {
      const cover = await findCover(channels, defineRadio('rtl-sdr', { dcGuard }));
      expect(cover).toMatchObject({ status: 'optimal', bound: windows[at], uncovered: [] });
      expect(cover.windows).toHaveLength(windows[at]);
    }
  };

  test.each([
    ['852.325 855.8125 856.4875 857.4875 858.4875 859.7625', 6, [3, 3]],
    ['130.025 130.425 130.45 131.125 131.55 131.725 131.825 131.85', 8, [1, 1]],
  ])('%s', (text, count, windows) => expectRow(text, [], count, windows));

  for (const [name, count, windows, where = []] of [
    ['ourairports-frequencies', 21, [5, 5], [{ column: 'airport_ident', value: 'EHAM' }]],
    ['chirp-us-weather', 10, [1, 1]],
    ['chirp-us-marine', 50, [2, 3]],
    ['chirp-us-railroad', 186, [1, 2]],
    ['chirp-eu-lpd-pmr', 85, [2, 3]],
  ]) {
    const path = dataFile(`channels/${name}.csv`);
    test.skipIf(!path)(name, () => expectRow(readFileSync(path), where, count, windows));
  }
});

test('each uncovered channel has its reason', async () => {
  const channels = [
    { frequency: 30e6 },
    { frequency: 52_003_000 },
    { frequency: 145e6, priority: 2 },
    { frequency: 433e6 },
    { frequency: 868e6, width: 3e6 },
    { frequency: 1200e6 },
  ];
  const cover = await findCover(channels, defineRadio('E4000'), { count: 1 });
  expect(covered(cover)).toEqual([145e6]);
  expect(cover.uncovered.map(({ reason }) => reason)).toEqual(
    ['outside', 'too near', 'only 1 window', 'wider than', 'in a hole'].map((part) =>
      expect.stringContaining(part),
    ),
  );
});

test('a channel at the edge of one window goes to a neighbour that has room', async () => {
  const channels = [100e6, 102.14e6, 103.9e6].map((frequency) => ({ frequency }));
  const cover = await findCover(channels, defineRadio('rtl-sdr'));
  expect(cover.windows.map((window) => window.channels)).toEqual([[100e6], [102.14e6, 103.9e6]]);
});

test.each([undefined, 5])(
  'without time to search, count %s still gets a valid cover, not called optimal',
  async (count) => {
    const channels = Array.from({ length: 900 }, (_, at) => ({
      frequency: 118e6 + 20_000 * at + ((at * at) % 7) * 1000,
    }));
    const cover = await findCover(channels, defineRadio('rtl-sdr', { dcGuard: 50_000 }), {
      count,
      timeLimit: 0,
    });
    expect(cover.status).toBe('feasible');
    expect(covered(cover).length).toBeGreaterThanOrEqual(count ? 400 : 900);
    for (const { center, channels: held } of cover.windows) {
      const distances = held.map((frequency) => Math.abs(frequency - center));
      expect(Math.min(...distances)).toBeGreaterThanOrEqual(56_250);
      expect(Math.max(...distances)).toBeLessThanOrEqual(1_073_750);
    }
  },
);

test('a list too dense for the solver is still covered, near its bound', async () => {
  const channels = Array.from({ length: 12_000 }, (_, at) => ({ frequency: 100e6 + 500 * at }));
  const cover = await findCover(channels, defineRadio('rtl-sdr', { dcGuard: 20_000 }), {
    timeLimit: 0,
  });
  expect(cover).toMatchObject({ uncovered: [], bound: 3, status: 'feasible' });
  expect(cover.windows).toHaveLength(4);
});

test('a stored cover of version 1 still opens', async () => {
  const stored = parseCover(readFileSync(new URL('fixtures/cover-v1.json', import.meta.url)));
  expect(stored.windows.map(({ channels }) => channels.length)).toEqual([3, 4]);
  const fresh = await findCover(stored.channels, stored.receiver);
  expect(parseCover(JSON.stringify(fresh))).toEqual(fresh);
  expect(() => parseCover(JSON.stringify({ ...fresh, version: 2 }))).toThrow('version');
});

test.each([
  ['rtlsdr', {}, 'did you mean rtl-sdr'],
  ['__proto__', {}, 'needs a range and a sample rate'],
  ['rtl-sdr', { sampleRate: 2 }, 'such as 2.4M'],
  ['rtl-sdr', { dcGuard: 2e6 }, 'DC guard of less than'],
  ['rtl-sdr', { dcguard: 20_000 }, 'did you mean dcGuard'],
  ['rtl-sdr', { usable: 90 }, 'usable share'],
])('the receiver %s with %j is refused', (name, settings, message) => {
  expect(() => defineRadio(name, settings)).toThrow(message);
});

test('a search is not begun when setting it up would outlast the time limit', async () => {
  const channels = Array.from({ length: 3000 }, (_, at) => ({ frequency: 100e6 + at * 12_500 }));
  const radio = defineRadio('rtl-sdr', { dcGuard: 20_000 });
  const searchWithin = async (timeLimit) => {
    let searched = false;
    const cover = await findCover(channels, radio, {
      timeLimit,
      onProgress: () => (searched = true),
    });
    expect(cover.uncovered).toEqual([]);
    return searched;
  };
  expect(await searchWithin(0)).toBe(false);
  expect(await searchWithin(2)).toBe(true);
});
