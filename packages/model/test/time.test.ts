import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  checkLoop,
  checkPlans,
  durationMs,
  formatDuration,
  leadsOn,
  listGoals,
  resolveScenario,
} from '@tuneplan/model';
import { plainScenario } from '@tuneplan/test-support/scenarios';

const windowAt = (mhz) => ({ center: mhz * 1e6, bands: [[(mhz - 5) * 1e6, (mhz + 5) * 1e6]] });
const WINDOWS = { a: windowAt(1100), b: windowAt(1200), '.': null };
const a = (more) => ({ id: 'a', emitters: [{ band: [1099, 1101] }], ...more });
const survey = (more) => ({ id: 's', band: [1099, 1101], ...more });

/** Each row is a receiver's node, then a letter for each slot. */
function planOf(rows, firstSlot = 0) {
  return {
    version: 1,
    index: 0,
    firstSlot,
    receivers: rows.map((row) => ({ node: Number(row[0]), type: 'low' })),
    slots: [...rows[0].slice(2)].map((_, slot) => rows.map((row) => WINDOWS[row[slot + 2]])),
  };
}

describe('durations', () => {
  test.each([
    ['300 ms', 300],
    ['1.1s', 1100],
    ['15 min', 900_000],
    [' 7 H ', 25_200_000],
    ['500 µs', 0.5],
  ])('%s', (text, milliseconds) => expect(durationMs(text)).toBe(milliseconds));

  test('what is printed reads back', () => {
    fc.assert(
      fc.property(fc.nat(1e9), fc.constantFrom(1e-6, 0.01, 1, 1000, 60_000), (count, step) => {
        const milliseconds = Number((count * step).toPrecision(15));
        expect(durationMs(formatDuration(milliseconds))).toBe(milliseconds);
      }),
    );
  });

  test.each([
    [{ every: 40 }, /tracks\[0\].every \(id "a"\): expected a duration with its unit.*got 40/],
    [{ every: '40' }, /tracks\[0\].every \(id "a"\): expected a duration with its unit.*got "40"/],
    [{ every: '-1 s' }, /expected a duration/],
    [{ every: '19 ms' }, /expected at least one slot, which lasts 20 ms, got 19 ms/],
    [{ rate: 1, dwell: '9 h' }, /dwell.*expected at most 100,000 slots of 20 ms, got 9 h/],
    [{ dwell: '1 s' }, /expected either rate or maxRate, got neither/],
  ])('%o is refused', (fields, message) => {
    expect(() => resolveScenario(plainScenario({ tracks: [a(fields)] }))).toThrow(message);
  });

  test('a survey needs a rate or a deadline, and a settle its unit', () => {
    expect(() => resolveScenario(plainScenario({ surveys: [survey()] }))).toThrow(/missing/);
    expect(() => resolveScenario(plainScenario({}, { settle: '5' }))).toThrow(/\[0\].settle/);
  });
});

test('a deadline gives a period, and a rate where there is none', () => {
  const scenario = resolveScenario(
    plainScenario({
      tracks: [a({ every: '0.219 s' }), a({ id: 'b', every: '1 s', rate: 0.5 })],
      surveys: [survey({ every: '80 ms' })],
    }),
  );
  expect(listGoals(scenario).goals).toMatchObject([
    { period: 4, rate: 0.25 },
    { period: 10, rate: 0.1 },
    { period: 50, rate: 0.5 },
  ]);
  expect(resolveScenario(scenario)).toEqual(scenario);
});

test.each([
  [undefined, 0, 20, 1],
  ['5 ms', 0, 20, 1],
  ['20 ms', 0, 20, 2],
  ['5 ms', 20, 20, 2],
  ['20 ms', 20, 20, 2],
  ['0.1 ms', 0.2, 0.1, 3],
  ['0.3 ms', 0, 0.1, 4],
])('a settle of %s and a dwell of %d ms in slots of %d lead by %d', (settle, dwellMs, slot, lead) =>
  expect(leadsOn({ settle }, [{ dwellMs }], slot)[0]).toBe(lead),
);

describe('a lead of three slots', () => {
  const check = (requests, nodes, ...plans) =>
    checkPlans(plainScenario(requests, { nodes, perNode: 2, settle: '40 ms' }), plans);
  const hits = (...args) => check(...args).goals[0].hits;
  const tracks = [a({ rate: 1 })];

  test.each([
    ['a stay of the lead and two more', ['0 aaaaa'], 3],
    ['a stay that is too short', ['0 aabaa'], 0],
    ['an idle slot', ['0 aa.aa'], 0],
    ['a change of receiver', ['0 aa...', '0 ..aa.'], 0],
  ])('%s', (_, rows, expected) => expect(hits({ tracks }, 1, planOf(rows))).toBe(expected));

  test('a track waits for every node, and a sub-survey for any', () => {
    const plan = planOf(['0 aaaaa', '1 baaab']);
    expect(hits({ tracks }, 2, plan)).toBe(1);
    expect(hits({ surveys: [survey({ rate: 1 })] }, 2, plan)).toBe(3);
  });

  test('a stay goes on into a plan that lists the nodes in another order', () => {
    const plans = [planOf(['0 aa', '1 bb']), planOf(['1 b', '0 a'], 2)];
    const result = check({ surveys: [survey({ rate: 1 })] }, 2, ...plans);
    expect(result).toMatchObject({ retunes: 0, goals: [{ hits: 1 }] });
  });

  test('what a user request sees waits too', () => {
    const users = [{ id: 'u', bands: [[1095, 1105]], nodes: [0], slots: [0, 3] }];
    const result = check({ tracks, users }, 1, planOf(['0 aaaa']));
    expect(result).toMatchObject({ faultCount: 0, goals: [{ hits: 2 }] });
  });

  // With a period of 4, the first hit may be in slot 5.
  test.each([
    ['0 bbbaaa', 0],
    ['0 bbbbaaa', 1],
    ['0 bbbbb', 0],
    ['0 bbbbbb', 1],
    ['0 aaabaaa', 0],
    ['0 aaabbaaa', 1],
    ['0 aaabbb', 0],
    ['0 aaabbbb', 1],
  ])('%s has %d late', (row, late) => {
    const result = check({ tracks: [a({ every: '80 ms' })] }, 1, planOf([row]));
    expect(result).toMatchObject({ faultCount: 0, late });
  });

  test('a retune is a setting that the slot before did not have', () => {
    expect(check({}, 1, planOf(['0 aab.b.', '0 .aaaa.'])).retunes).toBe(3);
  });

  test.each([
    ['0 a', { late: 0, retunes: 0, goals: [{ hits: 1 }] }],
    ['0 abaa', { late: 0, retunes: 2, goals: [{ hits: 1 }] }],
    ['0 bbaaa', { late: 1, retunes: 2, goals: [{ deadlineGap: 5 }] }],
    ['0 b', { late: 1, starved: 1, goals: [{ hits: 0 }] }],
  ])('%s in a loop', (row, expected) => {
    const scenario = plainScenario({ tracks: [a({ every: '80 ms' })] }, { settle: '40 ms' });
    expect(checkLoop(scenario, planOf([row]))).toMatchObject(expected);
  });
});
