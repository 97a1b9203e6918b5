import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createPlanner,
  planAgenda,
  planCycle,
  PlanChecker,
  restorePlanner,
  withChecker,
} from '@tuneplan/planner';
import { answerMessage } from '@tuneplan/planner/stream';
import { seeds } from '@tuneplan/test-support';
import {
  channelScenario,
  diaryScenario,
  mostWorth,
  randomDiary,
  randomStation,
  runStation,
} from '@tuneplan/test-support/deadlines';

const slots = (count) => `${100 * count} ms`;
const pass = (id, mhz, from, length, more) => ({
  id,
  emitters: [{ band: [mhz, mhz + 0.01] }],
  at: [{ from: slots(from), for: slots(length) }],
  ...more,
});
const station = (channels, tracks, radios = { settle: 1 }) => {
  const scenario = channelScenario(channels, radios);
  return { ...scenario, tracks: [...scenario.tracks, ...tracks] };
};
const outcomes = (list) =>
  Object.fromEntries(list.map(({ id, kept, reason }) => [id, kept || reason]));

async function run(scenario, length) {
  const [planner, checker] = [await createPlanner(scenario), new PlanChecker(scenario)];
  const [decided, announced, hits] = [new Map(), new Map(), {}];
  while (planner.nextSlot < length) {
    for (const each of planner.appointments)
      decided.set(JSON.stringify([each.fromMs, each.toMs, each.id, each.priority]), each);
    for (const { id, reason } of planner.givenUp) announced.set(id, announced.get(id) ?? reason);
    checker.add(planner.nextPlan(), (slot, _, goal) =>
      (hits[scenario.tracks[goal].id] ??= []).push(slot),
    );
  }
  const result = checker.result();
  expect(result.faults).toEqual([]);
  return { ...result, decided: [...decided.values()], announced, hits };
}

test.each([false, true])(
  'the most worth is kept, live as in the agenda; mixed: %s',
  async (mixed) => {
    for (const seed of seeds(4)) {
      const diary = randomDiary(seed, 14, mixed);
      const scenario = diaryScenario(diary);
      const { appointments } = planAgenda(scenario);
      const kept = appointments.filter((each) => each.kept);
      expect(kept.reduce((sum, { priority }) => sum + priority, 0)).toBe(await mostWorth(diary));
      const live = await run(scenario, Math.max(...diary.wishes.map(({ to }) => to)));
      expect(live.decided).toEqual(appointments);
      expect(live.appointments).toEqual({ kept: kept.length, missed: 14 - kept.length });
    }
  },
);

test('a long chain of conflicts is decided the same live as in the agenda', async () => {
  const scenario = { ...diaryScenario(randomDiary(3, 100, true)), options: { planLength: 200 } };
  const { appointments } = planAgenda(scenario);
  expect((await run(scenario, appointments.at(-1).toMs / 1000 + 200)).decided).toEqual(
    appointments,
  );
});

test('a missed one names its rival, is served where that costs nothing, and asks for a receiver', async () => {
  const scenario = station(
    [],
    [pass('low', 300, 40, 60), pass('high', 400, 60, 20, { priority: 2 })],
  );
  const { hits, decided } = await run(scenario, 120);
  expect(outcomes(decided)).toEqual({ low: 'the receivers go to "high"', high: true });
  const heard = (from, to) => hits.low.filter((slot) => slot >= from && slot < to).length;
  expect([heard(40, 59), heard(81, 100)]).toEqual([19, 19]);
  expect(planAgenda(scenario).withOneMore).toEqual([{ type: 'radio', kept: 1, worth: 1 }]);
});

test('a user request comes first, and shares its receiver with one that it sees', async () => {
  const users = [{ id: 'u', bands: [[299.5, 301.5]], nodes: [0], slots: [50, 55] }];
  const scenario = {
    ...station([], [pass('seen', 300, 40, 30), pass('other', 400, 45, 9, { priority: 9 })]),
    users,
  };
  const { decided, appointments } = await run(scenario, 100);
  expect(outcomes(decided)).toEqual({
    seen: true,
    other: expect.stringContaining('user request "u"'),
  });
  expect(appointments).toEqual({ kept: 1, missed: 1 });
});

describe('beside a deadline', () => {
  const beside = (priority) =>
    station([{ period: 50, dwell: 4 }], [pass('pass', 300, 200, 150, { priority })]);

  test('of its own priority it wins, and the gap is no longer than it must be', async () => {
    const { hits, appointments, announced } = await run(beside(1), 500);
    expect(appointments).toEqual({ kept: 1, missed: 0 });
    expect(announced.get('c0')).toBe(
      'an appointment of "pass" leaves no room for a look before slot 354',
    );
    expect(hits.c0.filter((slot) => slot >= 198 && slot <= 354)).toEqual([198, 354]);
    expect(planAgenda(beside(1)).suspensions).toEqual([
      { id: 'c0', fromMs: 19_900, toMs: 35_400, by: ['pass'] },
    ]);
  });

  test('of a higher priority it yields, unless there is room for both', async () => {
    const { late, decided } = await run(beside(0.5), 500);
    expect([late, outcomes(decided).pass]).toEqual([
      0,
      expect.stringContaining('the deadline of "c0"'),
    ]);
    const short = station(
      [{ period: 50, dwell: 4 }],
      [pass('pass', 300, 200, 40, { priority: 0.5 })],
    );
    expect(await run(short, 400)).toMatchObject({ late: 0, appointments: { kept: 1 } });
  });
});

test('rates have the receiver up to the slot in which it must settle', async () => {
  const busy = { id: 'busy', rate: 0.9, emitters: [{ band: [500, 500.01] }] };
  const { hits, appointments } = await run(station([], [busy, pass('pass', 300, 107, 30)]), 200);
  expect([appointments.kept, hits.busy.filter((slot) => slot > 100 && slot < 140)]).toEqual([
    1,
    [101, 102, 103, 104, 105, 138, 139],
  ]);
});

test('one under way is dropped for a better, and not for an equal', async () => {
  for (const [priority, kept] of [
    [1, 'first'],
    [1.1, 'second'],
  ]) {
    const planner = withChecker(await createPlanner(station([], [pass('first', 300, 10, 90)])));
    planner.nextPlan();
    planner.put({ tracks: [pass('second', 400, 30, 10, { priority })] });
    expect(planner.appointments.filter((each) => each.kept).map(({ id }) => id)).toEqual([kept]);
    for (let plans = 0; plans < 5; plans++) planner.nextPlan();
    expect(planner.check().appointments).toEqual({ kept: 1, missed: 1 });
  }
});

test('a missed one is kept once what was in its way has gone', async () => {
  const users = [{ id: 'u', bands: [[500, 502]], nodes: [0], slots: [35, 45] }];
  const planner = await createPlanner({ ...station([], [pass('pass', 300, 30, 20)]), users });
  planner.nextPlan();
  expect(planner.appointments[0].kept).toBe(false);
  const { reply } = answerMessage(planner, '{"op":"round","remove":["u"]}');
  expect(JSON.parse(reply).appointments).toMatchObject([
    { id: 'pass', kept: true, receiver: 'radio' },
  ]);
});

test('a run that starts in the middle of one hears the rest, and a snapshot keeps the start', async () => {
  const track = { ...pass('fax', 300, 0, 0), at: [{ cron: '0 6 * * *', for: '10 s' }] };
  const busy = { id: 'busy', rate: 1, emitters: [{ band: [500, 500.01] }] };
  const scenario = { ...station([], [track, busy]), start: '2027-01-01T06:00:04Z' };
  const { hits, appointments } = await run(scenario, 100);
  expect([hits.fax.length, hits.fax.at(-1), appointments]).toEqual([
    59,
    59,
    { kept: 0, missed: 0 },
  ]);
  const restored = await restorePlanner((await createPlanner(scenario)).snapshot());
  expect(restored.appointments[0]).toMatchObject({ fromMs: -4000, toMs: 6000 });
  expect((await planCycle(scenario)).leftOut.map(({ id }) => id)).toEqual(['fax']);
});

test('a user request that an earlier one has pushed onto another type is expected there', async () => {
  const { appointmentsKept } = await runStation(randomStation(14125, true), 14125);
  expect(appointmentsKept).toBeGreaterThan(0);
});

test('in random stations, through changes, what is said to be kept is, and no gap is a surprise', async () => {
  let kept = 0;
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat(1e9)), fc.nat(40), async (seed, saveAt) => {
      kept += (await runStation(randomStation(seed, true), seed, saveAt)).appointmentsKept;
    }),
    { numRuns: 40, endOnFailure: true },
  );
  expect(kept).toBeGreaterThan(40);
});
