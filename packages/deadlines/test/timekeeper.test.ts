import { expect, test } from 'vitest';
import { sweepBlocks } from '@tuneplan/blocks';
import { reserveForUsers } from '@tuneplan/construction';
import { readTimeState, Timekeeper } from '@tuneplan/deadlines';
import { checkPlans, listGoals, listReceivers, Random, resolveScenario } from '@tuneplan/model';
import { channelScenario } from '@tuneplan/test-support/deadlines';

test('a program that lays stays through the timekeeper alone has its deadlines and dwells served', () => {
  const input = channelScenario([{ period: 90, dwell: 3 }], { settle: 1 });
  const rated = { id: 'r', rate: 0.2, dwell: '2500 ms', emitters: [{ band: [300, 300.01] }] };
  const scenario = resolveScenario({ ...input, tracks: [...input.tracks, rated] });
  const { system, noise, options } = scenario;
  const blocks = sweepBlocks({ system, noise, goals: listGoals(scenario).goals });
  const shares = Float64Array.from(blocks.type, (_, block) => blocks.sees.entries[block]);
  const one = Float64Array.of(1);
  const plans = [];
  for (let index = 0, state; index < 40; index++) {
    const firstSlot = index * options.planLength;
    const lastSlot = plans.at(-1)?.slots.at(-1) ?? [];
    const timekeeper = new Timekeeper({
      scenario,
      blocks,
      firstSlot,
      lastSlot,
      state,
      seed: new Random(1).state,
    });
    expect([timekeeper.laysStays, timekeeper.givenUp]).toEqual([true, []]);
    timekeeper.reserve(reserveForUsers(blocks.problem, [], firstSlot, options.planLength));
    const slots = timekeeper.layStays({
      shares,
      needed: Float64Array.of(0.2),
      receivers: one,
      givenByUsers: new Float64Array(2),
    });
    plans.push({ version: 1, index, firstSlot, receivers: listReceivers(system), slots });
    state = readTimeState(JSON.parse(JSON.stringify(timekeeper.state)), system, 2);
  }
  expect(checkPlans(scenario, plans)).toMatchObject({ faults: [], late: 0, shortfall: 0 });
});
