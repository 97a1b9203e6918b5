import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeStation, randomStation, runStation } from '@tuneplan/test-support/deadlines';

const seed = fc.noBias(fc.nat(1e9));

test('at any time scale and through changes, no gap is too long that was not announced', async () => {
  const outcomes = { kept: 0, late: 0 };
  await fc.assert(
    fc.asyncProperty(seed, fc.nat(60), async (each, saveAt) => {
      const { late } = await runStation(randomStation(each), each, saveAt);
      outcomes[late.size > 0 ? 'late' : 'kept']++;
    }),
    { numRuns: 80, endOnFailure: true },
  );
  expect(outcomes.kept).toBeGreaterThan(40);
  expect(outcomes.late).toBeGreaterThan(4);
});

test('their verdicts, cycles and live planners agree with each other and with the checker', async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(
      seed,
      async (each) => void verdicts.add(await judgeStation(randomStation(each))),
    ),
    { numRuns: 8, endOnFailure: true },
  );
  expect([...verdicts]).toContain('kept');
});

test.each([
  ['a deadline that comes back during a detour', 1553],
  ['a shorter period with a shorter dwell, before any hit', 2724],
  ['a block that repeats a look that is still settling', 6545],
  ['a deadline that comes back, and whose first look takes more than a plan', 23974],
])('nothing is late unannounced after %s', async (_, each) => {
  await expect(runStation(randomStation(each), each)).resolves.toBeDefined();
});
