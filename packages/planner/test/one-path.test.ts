import { expect, test } from 'vitest';
import { checkPlans, createPlanner, loadStrategy, restorePlanner } from '@tuneplan/planner';
import { standardScenario } from '@tuneplan/simulator';
import { seeds } from '@tuneplan/test-support';
import { channelScenario, withSettle } from '@tuneplan/test-support/deadlines';
import { measureRun, smallSystem } from '@tuneplan/test-support/quality';

const balanced = await loadStrategy('balanced');
const plansOf = (planner, count) => Array.from({ length: count }, () => planner.nextPlan());
const channel = (id, mhz, more) => ({ id, emitters: [{ band: [mhz, mhz + 0.01] }], ...more });
const withDwell = {
  ...channelScenario([], { settle: 1 }),
  tracks: [
    channel('timed', 100, { every: '8 s' }),
    channel('slow', 200, { rate: 0.1, dwell: '3 s' }),
    channel('quick', 300, { rate: 0.3 }),
  ],
};

test.each([
  ['a small system', smallSystem(3)],
  ['a small system with a settle', withSettle(smallSystem(3), 1)],
  ['deadlines and dwells', withDwell],
])('wrapping every step changes no plan of %s, and each is called', async (_, scenario) => {
  const calls = { generateBlocks: 0, allocate: 0, construct: 0 };
  const strategy = { ...balanced };
  for (const step of Object.keys(calls))
    strategy[step] = (...given) => (calls[step]++, balanced[step](...given));
  expect(plansOf(await createPlanner(scenario, { strategy }), 8)).toEqual(
    plansOf(await createPlanner(scenario), 8),
  );
  expect(calls).toEqual({ generateBlocks: 1, allocate: 8, construct: 8 });
});

test('shares that a wrapper has changed are kept to, in a small system too', async () => {
  const scenario = {
    ...channelScenario([]),
    tracks: [100, 200].map((mhz) => channel(`${mhz}`, mhz, { rate: 0.5 })),
  };
  const allocate = (problem) => {
    const allocation = balanced.allocate(problem);
    allocation.shares.forEach((_, block) => (allocation.shares[block] = 0));
    const first = problem.blocks.sees.entries.indexOf(0);
    allocation.shares[first] = 1;
    return allocation;
  };
  const planner = await createPlanner(scenario, { strategy: { ...balanced, allocate } });
  expect(checkPlans(scenario, plansOf(planner, 10)).goals[0].hits).toBeGreaterThan(190);
});

test('a step that is assigned later takes effect, and the checker judges one that ignores dwells', async () => {
  const strategy = { ...balanced };
  const planner = await createPlanner(withDwell, { strategy });
  strategy.construct = (problem) => balanced.construct({ ...problem, retuneCosts: undefined });
  const { faults, late, goals } = checkPlans(withDwell, plansOf(planner, 30));
  expect([faults, late, goals[1].hits]).toEqual([[], 0, 0]);
  const own = checkPlans(withDwell, plansOf(await createPlanner(withDwell), 100));
  expect(own).toMatchObject({ late: 0, shortfall: 0 });
});

test('a stay that is under way survives a snapshot', async () => {
  const planner = await createPlanner(withDwell);
  for (let plans = 0; plans < 12; plans++) {
    const twin = await restorePlanner(JSON.parse(JSON.stringify(planner.snapshot())));
    expect(twin.nextPlan()).toEqual(planner.nextPlan());
  }
});

test.each([0.001, 0.9])(
  'a settle of %d slots costs small systems next to nothing',
  async (slots) => {
    for (const seed of seeds(4)) {
      const [free, settling] = await Promise.all(
        [smallSystem(seed), withSettle(smallSystem(seed), slots)].map(async (scenario) =>
          measureRun(await createPlanner(scenario), 600),
        ),
      );
      expect(settling.shortfall).toBeLessThanOrEqual(free.shortfall + 0.01);
    }
  },
);

test('a settle that costs no slot saves retunes where there is time to spare', async () => {
  const scenario = {
    ...channelScenario([]),
    tracks: [100, 200].map((mhz) => channel(`${mhz}`, mhz, { rate: 0.05 })),
  };
  const [free, settling] = await Promise.all(
    [scenario, withSettle(scenario, 0.9)].map(async (each) =>
      checkPlans(each, plansOf(await createPlanner(each), 30)),
    ),
  );
  expect(settling.shortfall).toBe(0);
  expect(settling.retunes).toBeLessThan(free.retunes / 2);
});

test('a settle of one slot leaves the standard scenario at load 4 nearly all that it asks', async () => {
  const scenario = withSettle(standardScenario({ load: 4 }), 1);
  const { shortfall, starved, wait } = measureRun(await createPlanner(scenario), 2000);
  expect([shortfall <= 0.02, starved, wait <= 11.2]).toEqual([true, 0, true]);
});
