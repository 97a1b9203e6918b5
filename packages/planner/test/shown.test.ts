import { createPlanner, withChecker } from '@tuneplan/planner';
import { expect, test } from 'vitest';

const track = (id, low) => ({ id, rate: 0.1, emitters: [{ band: [low, low + 0.1] }] });
const start = () =>
  createPlanner({
    version: 1,
    unit: 'MHz',
    system: {
      nodes: 1,
      slotMs: 100,
      receiverTypes: [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1 }],
    },
    tracks: [track('a', 100), track('b', 200), track('far', 9000)],
  });

test('readings give the same objects while nothing changes', async () => {
  for (const planner of [await start(), withChecker(await start())]) {
    const { scenario } = planner;
    planner.nextPlan();
    expect(planner.scenario).toBe(scenario);
    expect(planner.scenario.tracks.indexOf(planner.scenario.tracks[1])).toBe(1);
    expect(planner.unservable.indexOf(planner.unservable[0])).toBe(0);
    expect(planner.statistics).toBe(planner.statistics);
    expect(structuredClone(scenario)).toEqual(scenario);
  }
});

test('a change replaces what it touches, and leaves an earlier reading as it was', async () => {
  const planner = await start();
  const before = planner.scenario;
  const kept = structuredClone(before);
  planner.put({ tracks: [track('far', 300)] }, { remove: ['a'] });
  expect(planner.scenario.tracks.indexOf(before.tracks[1])).toBe(0);
  expect(planner.scenario.tracks).not.toContain(before.tracks[2]);
  expect(planner.scenario.system).toBe(before.system);
  expect(before).toEqual(kept);
});

test.each([
  ['a number', ({ tracks }) => (tracks[0].emitters[0].band[1] = 7)],
  ['a new key', ({ tracks }) => (tracks[0].note = undefined)],
  ['a key less', ({ options }) => delete options.planLength],
  ['a shorter list', ({ tracks }) => tracks.pop()],
  ['another order', ({ tracks }) => tracks.reverse()],
  ['another list', (scenario) => (scenario.users = null)],
])('after the caller makes %s, it keeps that and the next reading is true', async (_, edit) => {
  const planner = await start();
  const mine = planner.scenario;
  const truth = structuredClone(mine);
  edit(mine);
  const edited = structuredClone(mine);
  expect(planner.scenario).toStrictEqual(truth);
  expect(mine).toStrictEqual(edited);
});
