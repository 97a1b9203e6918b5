import { PlanChecker, type Band } from '@tuneplan/model';
import { createPlanner } from '@tuneplan/planner';
import { standardScenario } from '@tuneplan/simulator';
import { expect, test } from 'vitest';
import { Looks } from '../src/simulation/looks.js';

const scenario = standardScenario({ load: 3, tracks: 150, limited: 0.5 });

test.each(['balanced', 'thesis'] as const)(
  'in a plan of %s, a fix is what the checker calls realized',
  async (strategy) => {
    const plan = (await createPlanner(scenario, { strategy })).nextPlan();
    const checker = new PlanChecker(scenario);
    checker.add(plan);
    const looks = plan.slots.map((slot) => new Looks(slot, plan.receivers, 4));
    const tracks = checker.result().goals.filter(({ kind }) => kind === 'track');
    const fixes = tracks.map(
      ({ emitters }) => looks.filter((each) => each.wouldFix(emitters[0])).length,
    );
    expect(fixes).toEqual(tracks.map(({ hits }) => hits));
    expect(new Set(fixes).size).toBeGreaterThan(2);
  },
);

test('an emitter is detected when a node that hears it listens to its centre', async () => {
  const { slots, receivers } = (await createPlanner(scenario)).nextPlan();
  const answers = new Set<boolean>();
  for (const slot of slots) {
    const looks = new Looks(slot, receivers, 4);
    scenario.tracks.forEach(({ emitters: [{ band }] }, at) => {
      const heardBy = new Set([at % 4, at % 3]);
      const holdsCentre = ([low, high]: Band) =>
        2 * low <= band[0] + band[1] && band[0] + band[1] <= 2 * high;
      const expected = slot.some(
        (tuned, receiver) =>
          heardBy.has(receivers[receiver].node) && tuned?.bands.some(holdsCentre),
      );
      expect(looks.wouldDetect({ band, heardBy })).toBe(expected);
      answers.add(expected);
    });
  }
  expect(answers.size).toBe(2);
});

test('two receivers of one node, or of two types, make no fix', () => {
  const tuned = { center: 15, bands: [[10, 20] as const] };
  const fixes = (...receivers: [number, string][]) =>
    new Looks(
      [tuned, tuned],
      receivers.map(([node, type]) => ({ node, type })),
      2,
    ).wouldFix({ band: [12, 13] });
  expect([fixes([0, 'a'], [1, 'a']), fixes([0, 'a'], [0, 'a']), fixes([0, 'a'], [1, 'b'])]).toEqual(
    [true, false, false],
  );
});
