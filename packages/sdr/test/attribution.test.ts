import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SampleClock } from '../src/reception/sample-clock.js';
import { play } from './model-server.js';

const between = (min, max) => fc.integer({ min, max });
const spans = fc.array(fc.tuple(between(700, 5000), between(1, 1200)), { maxLength: 3 });
const ghostsOf = (results) => results.reduce((sum, { ghosts }) => sum + ghosts, 0);
const lossesOf = (results) => results.map(({ possibleMs, trueMs }) => possibleMs - trueMs);
const evenStays = (count, length) => Array(count).fill(length);
/** The same for the same time, and scattered from 0 to 1. */
const scatter = (time) => Math.abs(Math.sin(time * 12.9898) * 43_758.5453) % 1;

test('no sample is given to another stay, whatever is late, lost or stalled', () => {
  let trueMs = 0;
  const troubles = fc.record({
    stayLengths: fc.array(between(10, 1200), { minLength: 8, maxLength: 14 }),
    rate: fc.constantFrom(250_000, 1_024_000, 2_400_000),
    oldRate: fc.constantFrom(undefined, 250_000, 2_048_000, 3_200_000),
    ppm: between(-150, 150),
    startMs: between(0, 80),
    neededMs: fc.constantFrom(50, 10_000),
    pieceBytes: between(30_000, 300_000),
    clientStalls: spans,
    outages: spans,
    backlogs: fc.array(fc.tuple(between(-2000, 5000), between(100, 9000), between(0, 900))),
    jitterMs: fc.constantFrom(0, 5, 80),
    lost: fc.array(between(0, 100)),
  });
  fc.assert(
    fc.property(troubles, ({ backlogs, jitterMs, lost, ...rest }) => {
      const backlogAt = (time) =>
        backlogs.find(([from, length]) => time >= from && time < from + length)?.[2] ?? 0;
      const results = play({
        ...rest,
        delayAt: (time) => backlogAt(time) + jitterMs * scatter(time),
        isLost: (index) => lost.includes(index),
      });
      expect(ghostsOf(results)).toBe(0);
      for (const result of results) {
        expect(result.ends).toBe(result.samples > 0 ? 1 : 0);
        trueMs += result.trueMs;
      }
    }),
    { numRuns: 150 },
  );
  expect(trueMs).toBeGreaterThan(20_000);
});

test('the model shows ghosts where a settle is too short', () => {
  expect(ghostsOf(play({ stayLengths: evenStays(5, 300), lockMs: 90 }))).toBeGreaterThanOrEqual(5);
});

test.each(['start', 'end'])('a server may tune whole blocks by their %s', (latch) => {
  const results = play({ stayLengths: evenStays(20, 250), latch, startMs: 0, delayAt: () => 0 });
  expect(ghostsOf(results.slice(1))).toBe(0);
  expect(Math.min(...results.map(({ trueMs }) => trueMs))).toBeGreaterThan(130);
});

test('samples that the server had in store are not taken for new ones', () => {
  const results = play({ stayLengths: evenStays(10, 300), startMs: -500 });
  expect(ghostsOf(results)).toBe(0);
  expect(Math.max(...lossesOf(results))).toBeLessThan(60);
});

test('a prompt server loses a settle and at most a block of each stay, and no block of a dwell', () => {
  const stayLengths = evenStays(20, 310);
  expect(Math.max(...lossesOf(play({ stayLengths })))).toBeLessThan(55 + 3);
  expect(Math.max(...lossesOf(play({ stayLengths, neededMs: 250 })))).toBeLessThan(3);
});

test('a stalled client loses nothing by it', () => {
  const stalls = { clientStalls: [[800, 700]], neededMs: 10_000 };
  const results = play({ stayLengths: evenStays(3, 1000), ...stalls });
  expect(results[0].possibleMs).toBeGreaterThan(1400);
  expect(Math.max(...lossesOf(results))).toBeLessThan(3);
});

test('a backlog costs each stay its length, for as long as it lasts', () => {
  const delayAt = (time) => (time > 2500 && time < 6500 ? 500 : 1);
  const losses = lossesOf(play({ stayLengths: evenStays(10, 1000), delayAt, neededMs: 10_000 }));
  for (const loss of losses.slice(3, 6)) expect(Math.abs(loss - 500)).toBeLessThan(5);
  for (const loss of [...losses.slice(0, 2), ...losses.slice(8)]) expect(loss).toBeLessThan(10);
});

/** Gives how far the lower bound has passed the truth at worst, and the doubt at the end. */
function followClock({ hours, ppm, delayAt }) {
  const [rate, block] = [2_400_000, 131_072];
  const clock = new SampleClock(rate, 0);
  let [arrival, worstError, slack] = [0, -Infinity, 0];
  for (let count = block; arrival < hours * 3_600_000; count += block) {
    const taken = 1 + (1000 * count) / (rate * (1 + ppm / 1e6));
    arrival = Math.max(arrival, taken + delayAt(taken));
    clock.observe(count, arrival);
    slack = taken - (clock.earliestOrigin + clock.durationOf(count));
    worstError = Math.max(worstError, -slack);
  }
  return { worstError, slack };
}

test.each([-100, 0, 100])('a crystal that is %d ppm out is followed for hours', (ppm) => {
  for (const backlogMs of [0, 500]) {
    const delayAt = (time) => backlogMs + 40 * scatter(time);
    const { worstError, slack } = followClock({ hours: 6, ppm, delayAt });
    expect(worstError).toBeLessThan(10);
    expect(slack).toBeLessThan(15);
  }
});

test('no pattern of delays is taken for drift', () => {
  const level = fc.oneof(between(0, 9), between(300, 900));
  const steps = fc.array(level, { minLength: 2, maxLength: 12 });
  fc.assert(
    fc.property(steps, between(3, 300), between(-150, 150), (levels, seconds, ppm) => {
      const floor = levels[0] > 9 ? levels[0] : 0;
      const delayAt = (time) => {
        const delay = levels[Math.floor(time / 1000 / seconds) % levels.length];
        return delay > 9 ? Math.round(delay / 100) * 100 : Math.round(floor / 100) * 100 + delay;
      };
      expect(followClock({ hours: 1, ppm, delayAt }).worstError).toBeLessThan(15);
    }),
    { numRuns: 60 },
  );
});

test('a link that sends in bursts costs each stay no more than a burst or two', () => {
  const delayAt = (time) => 200 - (time % 200);
  const results = play({ stayLengths: evenStays(10, 1030), settleMs: 100, delayAt });
  expect(ghostsOf(results)).toBe(0);
  expect(Math.max(...lossesOf(results))).toBeLessThan(400);
});

test.each([30, 500])('blocks that are %d ms on their way do not hide a stalled server', (delay) => {
  for (let from = 950; from <= 1000; from += 10) {
    const trouble = { delayAt: () => delay, serverStalls: [[from, 300]] };
    const results = play({ stayLengths: [1000, 3000], ...trouble });
    expect(ghostsOf(results)).toBe(0);
    expect(results[1].trueMs).toBeGreaterThan(500);
  }
});

test('a stay loses the doubt once, wherever in a block its retune falls', () => {
  const results = play({ stayLengths: evenStays(40, 251), startMs: 25 });
  expect(Math.max(...results.slice(1).map(({ deafMs }) => deafMs))).toBeLessThan(60 + 25 + 1);
});
