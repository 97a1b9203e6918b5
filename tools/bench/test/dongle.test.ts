// The benchmark of rhythms is measured against the clairvoyant, so that must be the best there is.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { foresee, isCaught } from '../src/rhythms/dongle.js';

test('the clairvoyant catches as much as exhaustive search', () => {
  const [windows, slots] = [['a', 'b'], 10];
  const message = fc.record({
    channel: fc.constantFrom(...windows),
    atMs: fc.integer({ min: 2, max: 18 }).map((half) => 50 * half),
    forMs: fc.constant(100),
  });
  const property = fc.property(fc.array(message, { maxLength: 8 }), (messages) => {
    const air = { windows, messages, slots };
    const caught = (stays) => messages.filter((each) => isCaught(air, stays, each)).length;
    const all = Array.from({ length: 2 ** slots }, (_, bits) =>
      caught(Array.from({ length: slots }, (__, slot) => (bits >> slot) & 1)),
    );
    expect(caught(foresee(air, messages))).toBe(Math.max(...all));
  });
  fc.assert(property, { numRuns: 200 });
});
