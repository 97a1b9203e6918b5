import { RequestBook, resolveScenario } from '@tuneplan/model';
import { Detector } from '@tuneplan/sdr/receive';
import { describe, expect, test } from 'vitest';
import { am, carrier, fm, fsk, look, ook, REACH, scenarioWith } from './spectra.js';

const F = 100e6;
const CENTERS = [F, F + 2 * REACH, F + REACH + 1234];
const SURVEY = { id: 'all', band: [F - REACH, F + 3 * REACH], rate: 0.1 };

/** A detector whose changes go to a real request book, in MHz, which refuses any that are wrong. */
function station(requests = {}, options = {}) {
  const book = new RequestBook(
    resolveScenario(scenarioWith({ surveys: [SURVEY], ...requests })),
    'MHz',
  );
  const detector = new Detector(options);
  const events = [];
  let time = 0;
  const see = (center, emitters, faults) => {
    const changes = detector.observe(look(center, (time += 1000), emitters, faults), book.scenario);
    expect(book.put({ tracks: changes.tracks }, 0, changes.remove)).toEqual([]);
    events.push(...changes.events);
  };
  const sweep = (emitters, faults) => {
    for (const center of CENTERS)
      see(center, typeof emitters === 'function' ? emitters(center) : emitters, faults);
  };
  sweep([]);
  return { see, sweep, events, tracks: () => book.scenario.tracks };
}

const offsets = (events) => events.map(({ frequency }) => Math.round((frequency - F) / 1000));

describe('one emitter makes one track', () => {
  test.each([
    ['a weak carrier', carrier(F + 50e3, 14), 50, 5, 8],
    ['a strong carrier', carrier(F + 50e3, 55), 50, 5, 10],
    ['a carrier beside the DC spike', carrier(F + 900, 20), 1, 5, 10],
    ['a carrier where two windows meet', carrier(F + REACH, 20), 270, 5, 10],
    ['AM with far sidebands', am(F + 50e3, 35), 50, 5, 35],
    ['strong on-off keying', ook(F + 50e3, 52), 50, 5, 50],
    ['weak fast FSK', fsk(F + 100e3, 28, 70e3, 17e3), 100, 70, 130],
    ['strong fast FSK', fsk(F + 100e3, 52, 70e3, 17e3), 100, 70, 200],
    ['slow wide FSK', fsk(F + 100e3, 28, 100e3, 1200), 100, 100, 140],
    ['FSK with a tone in each window', fsk(F + REACH, 32, 50e3, 9600), 270, 50, 120],
    ['wide FM over the DC spike', fm(F + 10e3, 40, 150e3), 10, 150, 220],
    ['wide FM across two windows', fm(F + 290e3, 40, 150e3), 290, 150, 260],
  ])('%s', (_, emitter, kilohertz, narrowest, widest) => {
    const { sweep, events, tracks } = station();
    sweep([emitter]);
    sweep([emitter]);
    expect(tracks()).toHaveLength(1);
    expect(events.map(({ event }) => event)).toEqual(['found']);
    const [low, high] = tracks()[0].emitters[0].band.map((edge) => (edge - F) / 1000);
    expect(Math.abs((low + high) / 2 - kilohertz)).toBeLessThan(Math.max(1, narrowest / 5));
    expect(high - low).toBeGreaterThanOrEqual(narrowest);
    expect(high - low).toBeLessThan(widest);
  });
});

test('neighbours stay apart: carriers a channel apart, and a weak one beside a keyed one', () => {
  const { see, events } = station();
  const comb = [-200e3, -187.5e3, -175e3].map((offset) => carrier(F + offset, 25));
  see(F, [...comb, fsk(F + 60e3, 40, 5000, 2400), fm(F + 110e3, 22, 8000)]);
  const found = offsets(events).sort((a, b) => a - b);
  expect(found).toEqual([-200, -187.5, -175, 60, 110].map((kHz) => expect.closeTo(kHz, -0.7)));
});

test('in a look long enough to tell, two keyed neighbours are not the tones of one', () => {
  const { see, events } = station();
  const neighbours = [fm(F - 200e3, 28, 10e3), fsk(F - 150e3, 28, 5000, 2400)];
  see(F, [...neighbours, fsk(F + 150e3, 28, 70e3, 17e3)], { count: 60_000 });
  see(F, neighbours);
  expect(offsets(events).sort((a, b) => a - b)).toEqual(
    [-200, -150, 150].map((kHz) => expect.closeTo(kHz, -1)),
  );
});

describe('what the receiver makes itself is no track', () => {
  test('noise, and a DC spike that wanders', () => {
    const { sweep, events } = station();
    for (const count of [512, 1024, 2048, 4096, 12_288]) sweep([], { count, wander: 0.02 });
    expect(events).toEqual([]);
  });

  test('an image', () => {
    const { sweep, events } = station();
    sweep([carrier(F + 120e3, 55)], { image: 0.03 });
    expect(offsets(events)).toEqual([120]);
  });

  test('an alias from beyond the edge', () => {
    const { see, events } = station();
    for (const center of [CENTERS[1], F]) see(center, [carrier(F + 350e3, 50)]);
    expect(offsets(events)).toEqual([350]);
  });

  test('a spur that follows the centre, from the very first look', () => {
    const detector = new Detector();
    const scenario = resolveScenario(scenarioWith({ surveys: [SURVEY] }));
    const events = [...CENTERS, ...CENTERS].flatMap((center, at) => {
      const emitters = [carrier(center + 77e3, 25), carrier(F - 40e3, 25)];
      return detector.observe(look(center, 200 * at, emitters), scenario).events;
    });
    expect(offsets(events)).toEqual([-40]);
  });
});

test('nothing is found in a noise band, in a track, or outside the surveys', () => {
  const { see, events, tracks } = station({
    surveys: [{ ...SURVEY, band: [F - 200e3, F + REACH] }],
    noise: [{ id: 'found-100.104M', band: [F + 80e3, F + 101e3] }],
    tracks: [{ id: 'mine', emitters: [{ band: [F + 40e3, F + 60e3] }], rate: 0.1 }],
  });
  see(
    F,
    [-230e3, 50e3, 90e3, 104_100].map((offset) => carrier(F + offset, 15)),
  );
  expect(offsets(events)).toEqual([104]);
  expect(tracks().map(({ id }) => id)).toEqual(['mine', 'found-100.104M-2']);
});

test('a track is dropped after a silence that was listened to, and can be found again', () => {
  const { see, events, tracks } = station({}, { silenceMs: 2500 });
  const emitters = [carrier(F - 50e3, 20)];
  for (const heard of [emitters, [], [], emitters]) see(F, heard);
  for (let turn = 0; turn < 4; turn++) see(CENTERS[1], []);
  expect(tracks()).toHaveLength(1);
  see(F, []);
  expect(tracks()).toEqual([]);
  see(F, emitters);
  const id = 'found-99.950M';
  expect(events).toMatchObject([
    { event: 'found', id },
    { event: 'dropped', id, reason: 'silent' },
    { event: 'found', id },
  ]);
});

test('the strongest are tracked up to the cap, with rates that leave time for the survey', () => {
  const { see, events, tracks } = station({}, { maxTracks: 5 });
  const emitters = [1, 2, 3, 4, 5, 6, 7].map((k) => carrier(F + 30e3 * k, 20 + 3 * k));
  see(F, emitters.slice(6));
  see(F, emitters);
  see(F, emitters);
  expect(offsets(events.slice(0, 5))).toEqual([210, 180, 150, 120, 90]);
  expect(events.slice(5)).toEqual([{ event: 'crowded', tracks: 5 }]);
  expect(tracks().reduce((sum, { rate }) => sum + rate, 0)).toBeCloseTo(0.25);
});

test('options that are not positive are refused', () => {
  expect(() => new Detector({ silenceMs: NaN })).toThrow('silenceMs: expected above 0, got NaN');
});

test('a signal in an ignored band makes no track, and its neighbour does', () => {
  const { sweep, events } = station({}, { ignore: [[F + 40e3, F + 60e3]] });
  sweep([carrier(F + 50e3, 30), carrier(F + 80e3, 30)]);
  expect(offsets(events)).toEqual([80]);
});

test.each([8e3, 14e3])(
  'a weak carrier %d Hz from a spur is found, and the spur is not',
  (distance) => {
    const { see, sweep, events } = station();
    const spurAt = (center) => carrier(center + 100e3, 30);
    sweep((center) => [spurAt(center)]);
    const before = events.length;
    see(F, [spurAt(F), carrier(F + 100e3 - distance, 14)]);
    expect(offsets(events.slice(before))).toEqual([100 - distance / 1000]);
  },
);
