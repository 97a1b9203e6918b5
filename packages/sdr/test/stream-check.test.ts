import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamCheck } from '../src/rtl-tcp/stream-check.js';

const BLOCK = 131_072;
const scatter = (time) => Math.abs(Math.sin(time * 12.9898) * 43_758.5453) % 1;
const between = (min, max) => fc.integer({ min, max });

/**
 * Checks a server on a virtual clock. Gives the verdict, when it came, and by how much its bound on
 * the next sample's time is early.
 */
function check({
  rate = 2_400_000,
  /** The server's own at the start. */
  oldRate = 2_048_000,
  obeys = true,
  acceptMs = 0,
  startMs = 0,
  /** For samples alone, and for the header too. */
  backlogMs = 0,
  relayMs = 0,
  jitterMs = 0,
  /** A further delay of the block that is full at a time. */
  delayAt = () => 0,
}) {
  const greeted = 1 + acceptMs + relayMs;
  const rates = [[0, oldRate]];
  let [taken, now] = [0.5 + acceptMs + startMs, greeted];
  const setRate = (value) => obeys && rates.push([now + 1, value]);
  setRate(rate);
  const checker = new StreamCheck(
    rate,
    { dialled: 0, reached: 1, greeted },
    { setRate, prolong() {} },
  );
  for (let count = BLOCK; now < 60_000; count += BLOCK) {
    for (let part = 0; part < 512; part++)
      taken += (1000 * BLOCK) / 512 / rates.findLast(([from]) => from <= taken)[1];
    now = Math.max(
      now,
      taken + 0.5 + backlogMs + relayMs + delayAt(taken) + jitterMs * scatter(taken) ** 3,
    );
    const verdict = checker.observe(count, now);
    if (!verdict) continue;
    if (obeys) expect(rates.at(-1)[1]).toBe(rate);
    return { ...verdict, now, earlyMs: taken - verdict.earliestOrigin, probed: rates.length > 2 };
  }
  throw new Error('no verdict');
}

test('a prompt server is believed after a second, and sent no other rate', () => {
  const { now, earlyMs, probed } = check({ jitterMs: 3 });
  expect(now).toBeLessThan(1200);
  expect(earlyMs).toBeGreaterThan(0);
  expect(earlyMs).toBeLessThan(6);
  expect(probed).toBe(false);
});

test.each([{ acceptMs: 5000 }, { startMs: 700 }, { acceptMs: 300, startMs: 2000 }])(
  'the wait of %j is not taken for a delay',
  (fault) => {
    for (const rate of [250_000, 1_024_000, 2_400_000, 10_000_000]) {
      const { earlyMs, commandMs } = check({ ...fault, rate });
      expect(Math.abs(earlyMs), `at ${rate}`).toBeLessThan(5);
      expect(commandMs).toBeLessThan(15);
    }
  },
);

test('a late header is put down to a server that cannot be probed, and late samples are not', () => {
  const fixed = { obeys: false, oldRate: 2_400_000 };
  expect(Math.abs(check({ ...fixed, acceptMs: 4000 }).earlyMs)).toBeLessThan(10);
  expect(check({ ...fixed, backlogMs: 3000 }).earlyMs).toBeGreaterThan(0);
});

test('no mix of waits and delays makes samples seem newer than they are', () => {
  const wait = fc.oneof(fc.constant(0), between(1, 100), between(100, 3000));
  const servers = fc.record({
    rate: fc.constantFrom(250_000, 1_024_000, 2_048_000, 2_400_000, 6_000_000),
    oldRate: fc.constantFrom(250_000, 2_048_000, 3_200_000),
    acceptMs: wait,
    startMs: wait,
    backlogMs: wait,
    relayMs: fc.oneof(fc.constant(0), between(1, 900)),
    jitterMs: fc.constantFrom(0, 3, 15),
  });
  fc.assert(
    fc.property(servers, (server) => {
      const { earlyMs, otherRate } = check(server);
      expect(otherRate).toBeUndefined();
      expect(earlyMs).toBeGreaterThan(-1 - server.jitterMs);
    }),
    { numRuns: 200 },
  );
});

test.each([2_500_000, 2_048_000, 2_560_000, 10_000_000, 250_000])(
  'a server that keeps %d samples a second is found out',
  (oldRate) => {
    for (const jitterMs of [0, 5, 40, 300]) {
      const { otherRate } = check({ obeys: false, oldRate, jitterMs });
      expect(Math.abs(otherRate / oldRate - 1), `${jitterMs} ms`).toBeLessThan(
        jitterMs > 5 ? 0.015 : 0.005,
      );
    }
  },
);

test('a ragged backlog that grows and clears is not taken for another rate', () => {
  fc.assert(
    fc.property(
      between(500, 9000),
      between(500, 9000),
      between(100, 1500),
      (rise, fall, peakMs) => {
        const delayAt = (time) =>
          peakMs * Math.max(0, Math.min(time / rise, 1 - (time - rise) / fall));
        expect(check({ delayAt, jitterMs: 200 }).otherRate).toBeUndefined();
      },
    ),
    { numRuns: 50 },
  );
});
