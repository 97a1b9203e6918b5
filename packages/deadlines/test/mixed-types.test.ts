// Receiver types that overlap and settle differently, and loops that have rates in them.
import { describe, expect, test } from 'vitest';
import {
  checkLoop,
  createPlanner,
  judgeDeadlines,
  planCycle,
  withChecker,
} from '@tuneplan/planner';
import { seeds } from '@tuneplan/test-support';

const type = (id, half, more) => ({
  id,
  range: [200, 240],
  perNode: 1,
  shapes: [{ bands: [[-half, half]] }],
  ...more,
});
const channel = (id, mhz, more) => ({ id, emitters: [{ band: [mhz, mhz + 0.01] }], ...more });
const scenarioOf = (receiverTypes, ...tracks) => ({
  version: 1,
  unit: 'MHz',
  system: { nodes: 1, slotMs: 50, receiverTypes },
  tracks,
});

// The wide, quick receiver and the narrow, slow one have to take turns at "b".
const inTurns = scenarioOf(
  [type('quick', 3), type('slow', 1, { settle: '250 ms' })],
  channel('a', 210, { every: '200 ms', dwell: '150 ms' }),
  channel('b', 215.5, { every: '350 ms', dwell: '100 ms' }),
  channel('c', 218, { every: '550 ms', dwell: '250 ms' }),
);

test.each(seeds(4))(
  'a deadline that two types keep in turns is never late, with seed %i',
  async (seed) => {
    const planner = withChecker(await createPlanner(inTurns, { seed }));
    for (let plans = 0; plans < 40; plans++) {
      expect(planner.givenUp).toEqual([]);
      planner.nextPlan();
    }
    expect(planner.check()).toMatchObject({ faults: [], late: 0 });
  },
);

test('a verdict and a loop allow for an early hit on the quicker type', async () => {
  const scenario = scenarioOf(
    [type('quick', 1), type('slow', 1, { range: [200, 220], settle: '900 ms' })],
    channel('a', 204, { every: '500 ms', dwell: '200 ms' }),
    channel('b', 230, { every: '2500 ms' }),
    channel('c', 212, { every: '1 s', dwell: '400 ms' }),
  );
  expect((await judgeDeadlines(scenario)).verdict).toBe('kept');
  const { plan, givenUp } = await planCycle(scenario);
  expect([givenUp, checkLoop(scenario, plan).late]).toEqual([[], 0]);
});

test('each remedy is one that a live planner keeps', async () => {
  const tracks = (factor) =>
    [600, 450, 900, 1300].map((ms, at) =>
      channel(`c${at}`, 203 + 9 * at, { every: `${ms * factor} ms`, dwell: '100 ms' }),
    );
  const types = (more) => [
    type('a', 1, { settle: '400 ms', perNode: 1 + more }),
    type('b', 1, { settle: '800 ms' }),
  ];
  const { verdict, reason } = await judgeDeadlines(scenarioOf(types(0), ...tracks(1)));
  expect(verdict).toBe('impossible');
  const more = Number(/(\d+|one) more receivers? of type "a"/.exec(reason)[1].replace('one', 1));
  const percent = Number(/deadlines (\d+)% longer/.exec(reason)[1]);
  for (const mended of [
    scenarioOf(types(more), ...tracks(1)),
    scenarioOf(types(0), ...tracks(1 + percent / 100)),
  ]) {
    expect((await createPlanner(mended)).givenUp).toEqual([]);
    expect((await judgeDeadlines(mended)).verdict).toBe('kept');
  }
});

describe('a loop', () => {
  const dongle = [type('dongle', 1, { settle: '20 ms' })];

  test('serves the rates that fit, and names the one that does not', async () => {
    const scenario = scenarioOf(
      dongle,
      channel('often', 205, { every: '3 s', dwell: '400 ms' }),
      channel('long', 215, { rate: 0.2, dwell: '20 s' }),
      channel('plain', 225, { rate: 0.6 }),
    );
    const { plan, givenUp, leftOut } = await planCycle(scenario);
    const { late, starved, goals } = checkLoop(scenario, plan);
    expect([givenUp, leftOut.map(({ id }) => id), late, starved]).toEqual([[], ['long'], 0, 1]);
    expect(goals[2].hits / plan.slots.length).toBeGreaterThanOrEqual(0.6);
  });

  test('serves the rates of one type although another is full', async () => {
    const scenario = scenarioOf(
      [type('low', 1, { range: [200, 220] }), type('high', 1, { range: [220, 240] })],
      channel('always', 203, { every: '50 ms' }),
      ...[210, 225, 235].map((mhz) => channel(`${mhz}`, mhz, { rate: 0.2 })),
    );
    expect((await planCycle(scenario)).leftOut.map(({ id }) => id)).toEqual(['210']);
  });

  test('gives a rate the time that looks do not need', async () => {
    const scenario = scenarioOf(
      dongle,
      channel('rare', 205, { every: '5 min', dwell: '6 s' }),
      channel('short', 215, { every: '15 s', dwell: '200 ms' }),
      channel('busy', 225, { rate: 0.88 }),
    );
    const { late, shortfall, goals } = checkLoop(scenario, (await planCycle(scenario)).plan);
    expect([late, shortfall]).toEqual([0, 0]);
    expect(goals[1].hits).toBeLessThan(goals[2].hits / 100);
  });
});
