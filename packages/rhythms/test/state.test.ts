// Reports in any order, the stored state, bounds on memory, and bad input.
import { readFileSync } from 'node:fs';
import { RhythmLearner } from '@tuneplan/rhythms';
import { seeds } from '@tuneplan/test-support';
import { audible, HOUR_MS, KINDS, sentUntil } from '@tuneplan/test-support/rhythms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const throughJson = (value) => JSON.parse(JSON.stringify(value));
const answers = (learner, nowMs) => [
  learner.predict(nowMs, nowMs + 200_000),
  learner.sources(nowMs),
  learner.channels(),
];
const sensor = { gapsMs: [30_001], jitterMs: 20 };

test('a restored learner gives the very same answers, whatever was asked of the first', () => {
  const transmitter = fc.record({
    kind: fc.constantFrom(...Object.values(KINDS), (gapMs) => ({ gapsMs: [gapMs], random: true })),
    gapMs: fc.integer({ min: 16_000, max: 80_000 }),
    channel: fc.constantFrom('a', '__proto__'),
    source: fc.constantFrom('', 'x', 'y', 'z'),
  });
  const transmitters = fc.array(transmitter, { minLength: 1, maxLength: 4 });
  // Each minute's reports come up to three minutes late, and some listening is never reported.
  const minute = fc.record({ late: fc.nat(3), silent: fc.boolean(), restored: fc.boolean() });
  const minutes = fc.array(minute, { minLength: 20, maxLength: 20 });
  const property = fc.property(
    transmitters,
    minutes,
    fc.constantFrom(2, 99),
    (all, minutes, maxSources) => {
      const heard = all.flatMap(({ kind, gapMs, ...names }, at) =>
        audible(sentUntil(HOUR_MS, { ...kind(gapMs), ...names }, at + 1)),
      );
      const asked = new RhythmLearner({ maxSources });
      let other = new RhythmLearner({ maxSources });
      const order = minutes
        .map((each, at) => ({ ...each, at }))
        .sort((a, b) => a.at + a.late - b.at - b.late);
      for (const { at, silent, restored } of order) {
        const [fromMs, toMs] = [at * 60_000, (at + 1) * 60_000];
        const reports = {
          listened: silent ? [] : ['a', '__proto__'].map((channel) => ({ channel, fromMs, toMs })),
          heard: heard.filter(({ atMs }) => atMs >= fromMs && atMs < toMs),
        };
        for (const learner of [asked, other]) learner.observe(reports);
        const expected = answers(asked, toMs);
        for (const { atMs, spreadMs, probability } of expected[0])
          expect([atMs > 0, spreadMs > 0, probability > 0 && probability < 1]).toEqual([
            true,
            true,
            true,
          ]);
        if (!restored) continue;
        other = RhythmLearner.restore(throughJson(other.snapshot()));
        expect(answers(other, toMs)).toEqual(expected);
      }
      expect(other.snapshot()).toEqual(asked.snapshot());
    },
  );
  fc.assert(property, { numRuns: 12 });
});

test('a state of version 1 opens whole, and foretells what followed. Never regenerate it', () => {
  const stored = readFileSync(new URL('fixtures/state-v1.json', import.meta.url), 'utf8');
  const learner = RhythmLearner.restore(JSON.parse(stored));
  expect(learner.snapshot()).toEqual(JSON.parse(stored));
  const summary = ({ source, status, next }) => [
    source,
    status,
    next && Math.round(next.atMs / 1000),
  ];
  expect(learner.sources(HOUR_MS).map(summary)).toEqual([
    ['meter', 'rhythmic', 3625],
    ['thermometer', 'rhythmic', 3611],
    ['car', 'learning', undefined],
  ]);
});

test('reports in any order, and twice over, teach the same', () => {
  const heard = audible(sentUntil(900_000, { ...sensor, loss: 0.2 }, 1));
  const listened = seeds(18).map((at) => ({
    channel: 'c',
    fromMs: (at - 1) * 50_000,
    toMs: at * 50_000,
  }));
  const reports = [
    ...heard.map((each) => ({ heard: [each] })),
    ...listened.map((each) => ({ listened: [each] })),
  ];
  const atOnce = new RhythmLearner();
  atOnce.observe({ heard, listened });
  const [{ next }] = atOnce.sources(900_000);
  const twice = [...reports, ...reports];
  const property = fc.property(
    fc.shuffledSubarray(twice, { minLength: twice.length }),
    (shuffled) => {
      const learner = new RhythmLearner();
      for (const each of shuffled) learner.observe(each);
      const [source] = learner.sources(900_000);
      expect(source).toMatchObject({ status: 'rhythmic', heard: heard.length });
      expect(source.next.atMs).toBeCloseTo(next.atMs, -1);
      expect(source.next.probability).toBeCloseTo(next.probability, 2);
    },
  );
  fc.assert(property, { numRuns: 20 });
});

test('sightings that come late undo the silence that was reported first', () => {
  const heard = audible(sentUntil(900_000, sensor, 1));
  const learner = new RhythmLearner();
  learner.observe({
    heard: heard.slice(0, 20),
    listened: [{ channel: 'c', fromMs: 0, toMs: 900_000 }],
  });
  expect(learner.sources(900_000)[0].status).toBe('lost');
  learner.observe({ heard: heard.slice(20) });
  expect(learner.sources(900_000)[0].next.probability).toBeGreaterThan(0.95);
});

test('listening counts once, however it overlaps', () => {
  const interval = fc.tuple(fc.nat(40), fc.nat(6));
  const property = fc.property(fc.array(interval, { minLength: 1 }), (intervals) => {
    const learner = new RhythmLearner();
    const covered = new Set();
    for (const [fromMs, lengthMs] of intervals) {
      learner.observe({ listened: [{ channel: 'c', fromMs, toMs: fromMs + lengthMs }] });
      for (let at = 0; at < lengthMs; at++) covered.add(fromMs + at);
      expect(learner.channels()[0].listenedMs).toBe(covered.size);
    }
    expect(RhythmLearner.restore(learner.snapshot()).channels()).toEqual(learner.channels());
  });
  fc.assert(property);
});

test('endless new names and stays fill no more memory, and cost no rhythm', () => {
  const learner = new RhythmLearner({ maxSources: 100 });
  const heard = audible(sentUntil(4 * HOUR_MS, sensor, 1));
  const sizes = [];
  for (let second = 0; second < 4 * 3600; second++) {
    const fromMs = 1000 * second;
    const due = heard[0]?.atMs < fromMs + 1000 ? [heard.shift()] : [];
    learner.observe({
      listened: [{ channel: 'c', fromMs, toMs: fromMs + 990 }],
      heard: [...due, { channel: 'c', source: `car ${1e5 + second}`, atMs: fromMs + 500 }],
    });
    if (second % 1800 === 1799) sizes.push(JSON.stringify(learner.snapshot()).length);
  }
  expect(sizes.at(-1)).toBeLessThan(1.2 * sizes[1]);
  const sources = learner.sources(4 * HOUR_MS);
  expect(sources.length).toBeLessThanOrEqual(100);
  expect(sources.find(({ source }) => source === 's')).toMatchObject({
    status: 'rhythmic',
    heard: 480,
  });
  expect(learner.channels()[0].yieldPerSecond).toBeCloseTo(1, 1);
});

test('a channel that is forgotten makes room', () => {
  const learner = new RhythmLearner({ maxSources: 2 });
  const hear = (channel) =>
    learner.observe({ heard: ['x', 'y'].map((source) => ({ channel, source, atMs: 1 })) });
  hear('a');
  learner.forget('a');
  hear('b');
  expect(learner.sources(1).map(({ channel, source }) => channel + source)).toEqual(['bx', 'by']);
});

describe('bad input', () => {
  const good = { channel: 'c', atMs: 5 };
  test.each([
    [
      { heard: [good, { ...good, atMs: NaN }] },
      'heard[1].atMs: expected a number from -1e15 to 1e15, got NaN',
    ],
    [{ heard: [good, { ...good, forMs: -1 }] }, 'heard[1].forMs: expected a number from 0'],
    [{ heard: [good, { ...good, source: 7 }] }, 'heard[1].source: expected text'],
    [
      { heard: [good, { ...good, forMS: 7 }] },
      'heard[1]: expected only the keys channel, source, atMs, forMs, got the text "forMS"',
    ],
    [{ heard: [good, null] }, 'heard[1]: expected { channel, source, atMs, forMs }, got nothing'],
    [{ heard: good }, 'heard: expected a list, got an object'],
    [
      { heard: [good], listened: [{ channel: 'c', fromMs: 9, toMs: 8 }] },
      'listened[0].toMs: expected a number from 9',
    ],
    [[good], 'reports: expected { heard, listened }, got a list of 1'],
  ])('%j is refused by name, with no effect', (reports, message) => {
    const learner = new RhythmLearner();
    expect(() => learner.observe(reports)).toThrow(message);
    expect(learner.snapshot()).toEqual(new RhythmLearner().snapshot());
  });

  test('so are options and questions', () => {
    expect(() => new RhythmLearner({ maxSources: 0 })).toThrow(
      'options.maxSources: expected a whole',
    );
    expect(() => new RhythmLearner({ burst: 1 })).toThrow('got the text "burst"');
    expect(() => new RhythmLearner().predict(5, 4)).toThrow('toMs: expected a number from 5');
    expect(() => new RhythmLearner().sources()).toThrow('nowMs: expected a number');
  });

  test('a state is refused if it is from a later release, or if any value in it is spoilt', () => {
    const learner = new RhythmLearner();
    learner.observe({ heard: audible(sentUntil(200_000, sensor, 1)) });
    const state = learner.snapshot();
    expect(() => RhythmLearner.restore({ ...state, version: 2, more: 1 })).toThrow('state.version');
    expect(() => RhythmLearner.restore(JSON.stringify(state))).toThrow('expected parsed JSON');
    const spoil = (holder) => {
      for (const [key, value] of Object.entries(holder)) {
        holder[key] = null;
        expect(() => RhythmLearner.restore(state), key).toThrow(/^state\.\S+: expected/);
        holder[key] = value;
        if (typeof value === 'object') spoil(value);
      }
    };
    spoil(state);
    state.channels[0].sources[0].times.reverse();
    expect(() => RhythmLearner.restore(state)).toThrow('sources[0].times[1]: expected more than');
  });
});
