import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createPlanner, judgeDeadlines, PlanChecker } from '@tuneplan/planner';
import { channelScenario } from '@tuneplan/test-support/deadlines';

const pass = (first, length, id = `pass${first}`) => ({
  id,
  bands: [[900, 902]],
  nodes: [0],
  slots: [first, first + length - 1],
});
const busy = { id: 'busy', rate: 0.3, emitters: [{ band: [600, 600.01] }] };
const station = (channels, users, radios, planLength = 20) => ({
  ...channelScenario(channels, radios),
  options: { planLength },
  users,
});

/** For each goal, its gaps that are too long; and for each id, the plans that announced it. */
async function run(scenario, slots) {
  const [planner, checker] = [await createPlanner(scenario), new PlanChecker(scenario)];
  const hits = scenario.tracks.map(() => []);
  const announced = {};
  while (planner.nextSlot < slots) {
    for (const { id } of planner.givenUp) (announced[id] ??= []).push(planner.nextSlot);
    checker.add(planner.nextPlan(), (slot, _, goal) => hits[goal].push(slot));
  }
  const { faults, goals } = checker.result();
  expect(faults).toEqual([]);
  const gaps = hits.map((own, goal) =>
    own.flatMap((slot, at) =>
      slot - own[at - 1] > goals[goal].period ? [[own[at - 1], slot]] : [],
    ),
  );
  return { gaps, announced, late: goals.filter(({ late }) => late).map(({ id }) => id) };
}

describe('a user request on the only receiver', () => {
  test('suspends a deadline from the last slot before it to the first lead after it', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({
          period: fc.integer({ min: 30, max: 400 }),
          dwell: fc.integer({ min: 1, max: 12 }),
          first: fc.integer({ min: 50, max: 1500 }),
          length: fc.integer({ min: 1, max: 900 }),
        }),
        async ({ period, dwell, first, length }) => {
          const scenario = station([{ period, dwell }], [pass(first, length)], { settle: 1 }, 50);
          const { gaps, announced } = await run(scenario, first + length + 100);
          const [before, after] = [first - 1, first + length + dwell];
          const isForced = after - before > period;
          expect(gaps).toEqual([isForced ? [[before, after]] : []]);
          const plans = announced.c0 ?? [];
          expect(plans.length > 0).toBe(isForced);
          for (const slot of plans) expect(slot + 50 > before && slot <= after).toBe(true);
          expect((await judgeDeadlines(scenario)).verdict).toBe(isForced ? 'impossible' : 'kept');
        },
      ),
      { numRuns: 25 },
    ));

  test('costs only the deadlines that are shorter than it, and those only that gap', async () => {
    const channels = [
      { period: 80, dwell: 8 },
      { period: 500, dwell: 40 },
      { period: 4000, dwell: 25 },
    ];
    const { gaps, announced, late } = await run(
      station(channels, [pass(5000, 3000)], { settle: 1 }, 100),
      9000,
    );
    expect([late, Object.keys(announced).sort()]).toEqual([
      ['c0', 'c1'],
      ['c0', 'c1'],
    ]);
    for (const own of gaps.slice(0, 2)) {
      expect(own).toHaveLength(1);
      // No longer than the request, and one look of every channel on either side of it.
      expect(own[0][1] - own[0][0]).toBeLessThanOrEqual(3000 + 2 * (9 + 41 + 26));
    }
    expect(Math.min(...Object.values(announced).flat())).toBeGreaterThanOrEqual(4800);
  });

  test('that is a day away costs nothing now, and has its verdict', async () => {
    const channels = [{ period: 50, dwell: 5 }, { period: 864_000 }];
    const verdictFor = (length) => judgeDeadlines(station(channels, [pass(860_000, length)]));
    expect(await run(station(channels, [pass(860_000, 7000)]), 400)).toMatchObject({
      late: [],
      announced: {},
    });
    expect((await verdictFor(45)).verdict).toBe('kept');
    expect(await verdictFor(46)).toMatchObject({
      verdict: 'impossible',
      reason: expect.stringContaining('"pass860000" leaves no room for a look at "c0" for 5 s'),
    });
  });

  test('counts as one with those that leave no room for a look between them', async () => {
    const users = [0, 1, 2, 3].map((at) => pass(1000 + 210 * at, 200));
    expect((await run(station([{ period: 900, dwell: 20 }], users), 2400)).late).toEqual([]);
  });

  test('counts as one with a long chain of others', async () => {
    const users = Array.from({ length: 200 }, (_, at) => pass(500 + 4 * at, 4));
    const scenario = station([{ period: 900, dwell: 3 }], users);
    scenario.tracks.push(busy);
    expect((await run(scenario, 1400)).late).toEqual([]);
  });

  test('that is taken back ends the gap at once', async () => {
    const planner = await createPlanner(station([{ period: 10 }], [pass(5, 1e6)]));
    for (let plans = 0; plans < 3; plans++) planner.nextPlan();
    expect(planner.givenUp.map(({ id }) => id)).toEqual(['c0']);
    planner.remove(['pass5']);
    expect(planner.nextPlan().slots[0][0].center).toBeLessThan(102e6);
    expect(planner.givenUp).toEqual([]);
  });
});

test('on one of two receivers, it costs the deadlines of the lowest priority that no longer fit', async () => {
  const scenario = station(Array(3).fill({ period: 20, dwell: 9 }), [pass(200, 600)], {
    perNode: 2,
  });
  scenario.tracks = scenario.tracks.map((track, at) => ({ ...track, priority: [2, 1, 3][at] }));
  const { late, announced, gaps } = await run(scenario, 1200);
  expect([late, Object.keys(announced)]).toEqual([['c1'], ['c1']]);
  expect(Math.min(...gaps[1].flat())).toBeGreaterThanOrEqual(180);
  expect(Math.max(...gaps[1].flat())).toBeLessThan(840);
});

test('on one of two receivers, a look that the other has no room for comes before it', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 200, max: 900 }),
      fc.integer({ min: 1, max: 4 }),
      async (first, parts) => {
        // The breaks between the parts are too short for the long look.
        const users = Array.from({ length: parts }, (_, at) =>
          pass(first + (at * 720) / parts, 720 / parts - 12),
        );
        const channels = [
          { period: 6, dwell: 1 },
          { period: 900, dwell: 18 },
        ];
        const scenario = station(channels, users, { perNode: 2, settle: 1 });
        scenario.tracks.push(busy);
        expect(await run(scenario, first + 800)).toMatchObject({ late: [], announced: {} });
      },
    ),
    { numRuns: 8 },
  ));

test('plans are the same however many requests lie far ahead', async () => {
  const plansWith = async (count) => {
    const users = Array.from({ length: count }, (_, at) => pass(100 + 170 * at, 5));
    const planner = await createPlanner(station([{ period: 60 }, { period: 36_000 }], users));
    return Array.from({ length: 30 }, () => planner.nextPlan());
  };
  expect(await plansWith(2000)).toEqual(await plansWith(20));
});

test('every conflict among user requests is named at once', async () => {
  const other = (first, id) => ({ ...pass(first, 10, id), bands: [[700, 702]] });
  const users = [pass(0, 10), other(5, 'b'), pass(100, 10), other(109, 'd'), other(200, 'fits')];
  const wrong = { ...pass(300, 1, 'wide'), bands: [[700, 709]] };
  const error = await createPlanner(station([], [...users, wrong])).catch((thrown) => thrown);
  expect(error.code).toBe('user-conflict');
  expect(error.problems.map(({ id }) => id).sort()).toEqual(['b', 'd', 'wide']);
});
