// What is learnt of made-up transmitters, against their truth.
import { RhythmLearner } from '@tuneplan/rhythms';
import { seeds } from '@tuneplan/test-support';
import {
  audible,
  HOUR_MS,
  judgeForecasts,
  KINDS,
  Random,
  sentUntil,
} from '@tuneplan/test-support/rhythms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const period = fc.integer({ min: 16_000, max: 80_000 }).map((whole) => whole + 0.37);
const seed = fc.integer({ min: 1, max: 1e6 });
const forAll = (...parts) => fc.assert(fc.property(...parts), { numRuns: 8 });
const sensor = (periodMs, more) => ({ gapsMs: [periodMs], jitterMs: 20, loss: 0.05, ...more });
const heardUntil = (...args) => audible(sentUntil(...args));
const likely = (predictions) => predictions.filter(({ probability }) => probability > 0.5);

/** Listens to channel `c` in each stay, and reports after each. */
function listen(learner, heard, stays) {
  for (const [fromMs, toMs] of stays) {
    const within = heard.filter(({ atMs, forMs }) => atMs >= fromMs && atMs + forMs <= toMs);
    learner.observe({ listened: [{ channel: 'c', fromMs, toMs }], heard: within });
  }
  return learner;
}

/** Reports each sighting as it ends, to one who listens throughout. */
function follow(heard, untilMs, learner = new RhythmLearner(), fromMs = 0) {
  for (const each of heard.filter(({ atMs }) => atMs >= fromMs && atMs < untilMs)) {
    const listened = [{ channel: each.channel, fromMs, toMs: each.atMs + each.forMs }];
    learner.observe({ listened, heard: [each] });
  }
  learner.observe({ listened: [{ channel: 'c', fromMs, toMs: untilMs }] });
  return learner;
}

/** The next transmissions are foretold, and no others. */
function expectForetold(learner, sent, fromMs, count, withinMs) {
  const coming = sent.filter(({ atMs }) => atMs > fromMs + 3000).slice(0, count);
  const [startMs, endMs] = [coming[0].atMs - withinMs, coming.at(-1).atMs + withinMs];
  const predicted = likely(learner.predict(startMs, endMs));
  expect(predicted).toHaveLength(count);
  coming.forEach(({ atMs }, at) =>
    expect(Math.abs(predicted[at].atMs - atMs)).toBeLessThan(withinMs),
  );
}

describe('the spread and the probability are honest', () => {
  // A normal error lies within one, two and three deviations in 68%, 95% and 99.7% of cases.
  test.each(Object.keys(KINDS))('with %s', (kind) => {
    const { errors, expected, audible } = judgeForecasts(KINDS[kind], seeds(8), 0);
    const within = (spreads) => errors.filter((error) => error <= spreads).length / errors.length;
    expect(errors.length / audible).toBeGreaterThan(0.99);
    expect(within(1)).toBeGreaterThan(0.6);
    expect(within(1)).toBeLessThan(0.86);
    expect(within(2)).toBeGreaterThan(0.91);
    expect(within(3)).toBeGreaterThan(0.98);
    expect(Math.abs(expected / audible - 1)).toBeLessThan(0.1);
  });

  test('far ahead of a clock that wanders', () => {
    const { errors, spreadsMs } = judgeForecasts(KINDS['each gap off by 50 ms'], seeds(12), 20);
    expect(errors.filter((error) => error <= 2).length / errors.length).toBeGreaterThan(0.88);
    // 21 steps of 50 ms come to 229 ms, and the period is not known exactly.
    const middle = spreadsMs.sort((a, b) => a - b)[spreadsMs.length >> 1];
    expect(middle).toBeGreaterThan(200);
    expect(middle).toBeLessThan(350);
  });
});

describe('a rhythm is found', () => {
  test('from a radar to a daily report, and on any clock', () => {
    const periods = fc.integer({ min: 30, max: 80 }).map((tenth) => 10 ** (tenth / 10));
    forAll(periods, seed, fc.constantFrom(0, -5e9, 1.8e12), (periodMs, seed, zeroMs) => {
      const sent = sentUntil(30 * periodMs, sensor(periodMs, { jitterMs: 2 }), seed);
      const shifted = sent.map((each) => ({ ...each, atMs: each.atMs + zeroMs }));
      const learner = new RhythmLearner({ burstMs: 300 });
      for (const each of audible(shifted.slice(0, 20))) learner.observe({ heard: [each] });
      expectForetold(learner, shifted.slice(20), -Infinity, 5, 15 + periodMs / 5000);
    });
  });

  test('within six sightings', () => {
    forAll(period, seed, (periodMs, seed) => {
      const heard = heardUntil(HOUR_MS, sensor(periodMs), seed);
      const nowMs = heard[5].atMs + 1000;
      const [source] = follow(heard, nowMs).sources(nowMs);
      expect(source).toMatchObject({ status: 'rhythmic', heard: 6, lastMs: heard[5].atMs });
      expect(Math.abs(source.periodMs - periodMs)).toBeLessThan(30);
    });
  });

  test('by one who listens a third of the time, and says what share that caught', () => {
    forAll(period, seed, (periodMs, seed) => {
      const random = new Random(seed);
      const stays = seeds(60).map((turn) => {
        const fromMs = (turn + 0.6 * random.fraction()) * 120_000;
        return [fromMs, fromMs + 40_000];
      });
      const sent = sentUntil(3 * HOUR_MS, sensor(periodMs), seed);
      const learner = listen(new RhythmLearner(), audible(sent), stays);
      const nowMs = stays.at(-1)[1];
      expectForetold(learner, sent, nowMs, 4, 100);
      const [{ shareCaught, next }] = learner.sources(nowMs);
      expect(Math.abs(shareCaught - 0.32)).toBeLessThan(0.15);
      expect(next.probability).toBeGreaterThan(0.7);
    });
  });

  test('as silence decides: a fraction of the gaps only where nobody listened between', () => {
    const heard = [0, 2, 5, 7, 10, 12, 15, 17].map((cycle) => ({
      channel: 'c',
      atMs: 7 + cycle * 20_001,
      forMs: 100,
    }));
    const glimpses = heard.map(({ atMs }) => [atMs - 15_000, atMs + 15_000]);
    const gapsOf = (learner) => learner.sources(345_000)[0].gapsMs?.map(Math.round);
    expect(gapsOf(listen(new RhythmLearner(), heard, glimpses))).toEqual([20_001]);
    const longer = [...heard, ...heard.map((each) => ({ ...each, atMs: each.atMs - 400_020 }))];
    expect(gapsOf(listen(new RhythmLearner(), longer, [[-500_000, 345_000]]))).toEqual([
      40_002, 60_003,
    ]);
  });

  test('in a cycle of up to six unequal gaps, timed to the second', () => {
    const gaps = fc.uniqueArray(fc.integer({ min: 2, max: 40 }), { minLength: 2, maxLength: 6 });
    forAll(gaps, seed, (gaps, seed) => {
      const gapsMs = gaps.map((gap) => gap * 7001);
      const cycleMs = gapsMs.reduce((sum, gap) => sum + gap);
      const sent = sentUntil(
        30 * cycleMs,
        { gapsMs, jitterMs: 20, loss: 0.05, stepMs: 1000 },
        seed,
      );
      const learner = follow(audible(sent), 20 * cycleMs);
      expectForetold(learner, sent, 20 * cycleMs, 2 * gaps.length, 1500);
      const found = learner.sources(20 * cycleMs)[0].gapsMs.map((gap) => Math.round(gap / 7001));
      expect([...gaps, ...gaps].join()).toContain(found.join());
    });
  });

  test('for each of several sources on a channel, among false decodes under their names', () => {
    forAll(fc.array(period, { minLength: 2, maxLength: 3 }), seed, (periods, seed) => {
      const heard = periods.flatMap((periodMs, at) => [
        ...heardUntil(HOUR_MS / 2, sensor(periodMs, { source: `${at}` }), seed + at),
        ...heardUntil(
          HOUR_MS / 2,
          { source: `${at}`, gapsMs: [8 * periodMs], random: true },
          -seed - at,
        ),
      ]);
      const learner = follow(
        heard.sort((a, b) => a.atMs - b.atMs),
        HOUR_MS / 2,
      );
      for (const { source, periodMs } of learner.sources(HOUR_MS / 2))
        expect(Math.abs(periodMs / periods[source] - 1)).toBeLessThan(0.003);
    });
  });

  test('in bursts of repeats, which count once and from their start', () => {
    forAll(period, seed, (periodMs, seed) => {
      const sent = sentUntil(30 * periodMs, sensor(periodMs, { loss: 0 }), seed);
      const repeated = audible(sent.slice(0, 20)).flatMap((each) =>
        [400, 0, 800, 0].map((laterMs) => ({ ...each, atMs: each.atMs + laterMs })),
      );
      const learner = new RhythmLearner();
      for (const each of repeated) learner.observe({ heard: [each] });
      expect(learner.sources(sent[19].atMs)[0]).toMatchObject({ heard: 20, next: { forMs: 100 } });
      expectForetold(learner, sent, sent[19].atMs, 3, 100);
    });
  });

  test('after a time without one', () => {
    forAll(period, seed, (periodMs, seed) => {
      const before = heardUntil(50 * periodMs, { gapsMs: [periodMs], random: true }, seed);
      const sent = sentUntil(110 * periodMs, sensor(periodMs), seed).slice(50);
      expectForetold(
        follow([...before, ...audible(sent)], 100 * periodMs),
        sent,
        100 * periodMs,
        3,
        300,
      );
    });
  });
});

describe('a change is followed', () => {
  test('a restart, from the first sighting after the old phase has failed', () => {
    forAll(period, seed, (periodMs, seed) => {
      const transmitter = sensor(periodMs, { loss: 0, restartsMs: [40 * periodMs] });
      const sent = sentUntil(70 * periodMs, transmitter, seed);
      // It is away for five periods, as for new batteries.
      const heard = audible(sent).filter(
        ({ atMs }) => atMs < 40 * periodMs || atMs > 45 * periodMs,
      );
      const backMs = heard.find(({ atMs }) => atMs > 45 * periodMs).atMs + 200;
      const learner = follow(heard, backMs);
      expectForetold(learner, sent, backMs, 2, 150);
      follow(heard, 60 * periodMs, learner, backMs);
      expect(learner.sources(60 * periodMs)[0]).toMatchObject({
        status: 'rhythmic',
        gapsMs: [expect.any(Number)],
      });
      expectForetold(learner, sent, 60 * periodMs, 3, 100);
    });
  });

  test('another period', () => {
    forAll(period, seed, fc.constantFrom(0.5, 0.73, 1.02, 1.37), (periodMs, seed, ratio) => {
      const [changeMs, nowMs] = [60 * periodMs, (60 + 16 * ratio) * periodMs];
      const after = sentUntil(2 * nowMs, sensor(periodMs * ratio), seed + 1).filter(
        ({ atMs }) => atMs > changeMs,
      );
      const learner = follow(
        [...heardUntil(changeMs, sensor(periodMs), seed), ...audible(after)],
        nowMs,
      );
      expectForetold(learner, after, nowMs, 3, 600);
    });
  });

  test('a source that goes away is lost only once it was listened for, and is found again', () => {
    forAll(period, seed, (periodMs, seed) => {
      const sent = sentUntil(90 * periodMs, sensor(periodMs), seed);
      const [goneMs, nowMs] = [40 * periodMs, 52 * periodMs];
      const learner = follow(audible(sent), goneMs);
      expectForetold(learner, sent, nowMs, 2, 120);
      learner.observe({ listened: [{ channel: 'c', fromMs: goneMs, toMs: nowMs }] });
      expect(learner.sources(nowMs)[0].status).toBe('lost');
      expect(learner.predict(nowMs, 2 * nowMs)).toEqual([]);
      follow(audible(sent), 56 * periodMs, learner, nowMs);
      expectForetold(learner, sent, 56 * periodMs, 2, 120);
    });
  });
});

describe('without a rhythm', () => {
  const drawn = (gapOf) => (seed) => {
    const random = new Random(seed);
    let atMs = 0;
    return seeds(40).map(() => ({ channel: 'c', atMs: (atMs += gapOf(random)), forMs: 0 }));
  };
  test.each([
    ['at random', (seed) => heardUntil(1.2e6, { gapsMs: [30_000], random: true }, seed)],
    [
      'busy, to the second',
      (seed) => heardUntil(2e5, { gapsMs: [3000], random: true, stepMs: 1000 }, seed),
    ],
    ['every 20 to 40 s', drawn((random) => 20_000 + 20_000 * random.fraction())],
  ])('a source that sends %s is said to have none', (_, heardFor) => {
    for (const seed of seeds(4)) {
      const learner = new RhythmLearner();
      const heard = heardFor(seed);
      const statuses = heard.map((each) => {
        learner.observe({ heard: [each] });
        return learner.sources(each.atMs)[0].status;
      });
      expect([...new Set(statuses)]).toEqual(['learning', 'irregular']);
      expect(likely(learner.predict(heard.at(-1).atMs, 1e9))).toEqual([]);
    }
  });

  test('the yield is what listening brings besides the predictions', () => {
    const learner = new RhythmLearner();
    const cars = heardUntil(4 * HOUR_MS, { gapsMs: [20_000], random: true }, 1);
    const heard = [
      ...cars.map((each, at) => ({ ...each, source: `car ${at}` })),
      ...heardUntil(4 * HOUR_MS, { source: 'busy', gapsMs: [50_000], random: true }, 2),
      ...heardUntil(4 * HOUR_MS, sensor(10_001), 3),
    ];
    listen(
      learner,
      heard,
      seeds(47).map((turn) => [turn * 300_000, turn * 300_000 + 100_000]),
    );
    learner.observe({ listened: [{ channel: 'quiet', fromMs: 0, toMs: 5000 }] });
    const [busy, quiet] = learner.channels();
    expect(busy.listenedMs).toBeCloseTo(HOUR_MS);
    expect(Math.abs(busy.yieldPerSecond / (1 / 20 + 1 / 50) - 1)).toBeLessThan(0.15);
    expect(quiet).toEqual({ channel: 'quiet', yieldPerSecond: 0, listenedMs: 5000 });
    const source = learner.sources(4 * HOUR_MS).find(({ source }) => source === 'busy');
    expect(source).toMatchObject({ status: 'irregular', shareCaught: expect.closeTo(0.33, 1) });
  });
});
