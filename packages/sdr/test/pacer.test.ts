import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pacer } from '../src/decoders/pacer.js';

const QUIET = 128;
const between = (min, max) => fc.integer({ min, max });

/**
 * Plays stays of `[gap, length]` at a sample a millisecond, whose samples come in blocks of 50 ms,
 * `delayMs` late. Gives each sample's I, which is the number of its stay, and the count at each tick.
 */
function play(stays, delayMs) {
  const pacer = new Pacer(1000, 0);
  const steps = [];
  const starts = [];
  let time = 0;
  stays.forEach(([gap, blocks], stay) => {
    const start = (starts[stay] = time += gap);
    steps.push([start + 50 + delayMs, () => pacer.beginStay(start)]);
    for (let block = 0; block < blocks; block++)
      steps.push([(time += 50) + delayMs, (now) => pacer.add(new Uint8Array(100).fill(stay), now)]);
    steps.push([time + delayMs + 50, () => pacer.endStay()]);
  });
  const [marks, counts] = [[], []];
  for (let now = 20; now < time + delayMs + 3000; now += 20) {
    while (steps[0]?.[0] <= now) steps.shift()[1](now);
    for (const piece of pacer.take(now)) marks.push(...piece.filter((_, at) => at % 2 === 0));
    counts.push([now, marks.length]);
  }
  return { marks, counts, starts };
}

const someStays = fc.array(fc.tuple(between(60, 1500), between(1, 20)), {
  minLength: 1,
  maxLength: 6,
});

test('prompt stays lie at their own times in an even stream', () => {
  fc.assert(
    fc.property(someStays, between(0, 150), (stays, delayMs) => {
      const { marks, counts, starts } = play(stays, delayMs);
      for (const [now, count] of counts) expect(Math.abs(count - now)).toBeLessThan(51);
      starts.forEach((start, stay) =>
        expect(Math.abs(marks.indexOf(stay) - 250 - start)).toBeLessThan(2),
      );
    }),
    { numRuns: 20 },
  );
});

test('late stays are whole and unbroken too, and the stream keeps its rate', () => {
  fc.assert(
    fc.property(someStays, between(150, 2000), (stays, delayMs) => {
      const { marks, counts } = play(stays, delayMs);
      stays.forEach(([, blocks], stay) => {
        const own = marks.slice(marks.indexOf(stay), marks.lastIndexOf(stay) + 1);
        expect(own).toEqual(Array(50 * blocks).fill(stay));
      });
      expect(marks.at(-1)).toBe(QUIET);
      expect(Math.abs(marks.length - counts.at(-1)[0])).toBeLessThan(2);
    }),
    { numRuns: 20 },
  );
});
