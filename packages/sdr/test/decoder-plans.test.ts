import { checkPlans, resolveScenario } from '@tuneplan/model';
import { expect, test } from 'vitest';
import { createPlanner } from '@tuneplan/planner';
import { plannerForDecoders, WidthPlanner } from '@tuneplan/sdr/decoders';

/** Sensors in windows of their own, each with a dwell of five slots. */
function sensors(count, every) {
  const receiverTypes = [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1, settle: '100 ms' }];
  return resolveScenario({
    version: 1,
    unit: 'MHz',
    system: { nodes: 1, slotMs: 100, receiverTypes },
    tracks: Array.from({ length: count }, (_, at) => ({
      id: `s${at}`,
      every,
      dwell: '500 ms',
      emitters: [{ band: [300 + 50 * at, 300.1 + 50 * at] }],
    })),
    surveys: [{ id: 'air', band: [118, 134], rate: 0.2 }],
  });
}

async function run(scenario, decoded) {
  const { planner, notes } = await plannerForDecoders(scenario, decoded, createPlanner);
  const plans = Array.from({ length: 30 }, () => planner.nextPlan());
  return { notes, ...checkPlans(scenario, plans) };
}

test('a decoded track is looked at a dwell sooner, and another only in time', async () => {
  const { goals, late, notes } = await run(sensors(2, '4 s'), ['s0']);
  const gapOf = (wanted) => goals.find(({ id }) => id === wanted).deadlineGap;
  expect(gapOf('s0')).toBeLessThanOrEqual(35);
  expect(gapOf('s1')).toBeGreaterThan(35);
  expect(late).toBe(0);
  expect(notes).toEqual([expect.stringContaining('1 decoded track is planned a dwell shorter')]);
});

test('no deadline is given up for it', async () => {
  const { late, notes } = await run(sensors(3, '2 s'), ['s0', 's1', 's2']);
  expect(late).toBe(0);
  expect(notes).toEqual([expect.stringContaining('3 tracks may come up to a dwell after')]);
});

async function widthsOver(megahertz, every) {
  const receiverTypes = [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1, settle: '100 ms' }];
  const tracks = megahertz.map((place, at) => ({
    id: `t${at}`,
    every,
    emitters: [{ band: [place - 0.005, place + 0.005] }],
  }));
  const system = { nodes: 1, slotMs: 250, receiverTypes };
  const planner = await createPlanner(resolveScenario({ version: 1, unit: 'MHz', system, tracks }));
  const bandOf = () => planner.scenario.tracks.find(({ id }) => id === 't0').emitters[0].band;
  return { planner, bandOf, widths: new WidthPlanner(planner, [2_400_000]) };
}

test('a wide decoder gets windows that hold it, and a narrow one changes nothing', async () => {
  const { planner, widths, bandOf } = await widthsOver([912.6, 914], '2 s');
  expect(widths.hold({ id: 't0', width: 1_760_000 })).toBeUndefined();
  const windows = planner.nextPlan().slots.flatMap(([one]) => one?.bands ?? []);
  expect(windows.some(([low, high]) => low <= 911.72e6 && high >= 913.48e6)).toBe(true);
  expect(widths.hold({ id: 't0', width: 200_000 })).toBeUndefined();
  expect(bandOf()).toEqual([912_595_000, 912_605_000]);
});

test.each([
  [3_000_000, 'no window holds all 3 MHz'],
  [1_760_000, 'a deadline would be lost'],
])(
  'a width of %d that cannot be had is not planned, and the reason is given',
  async (width, reason) => {
    const { planner, widths, bandOf } = await widthsOver([912.6, 914], '250 ms');
    expect(widths.hold({ id: 't0', width })).toContain(reason);
    expect(bandOf()).toEqual([912_595_000, 912_605_000]);
    expect([...planner.givenUp, ...planner.unservable]).toEqual([]);
  },
);
