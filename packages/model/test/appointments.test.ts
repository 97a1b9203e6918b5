import { describe, expect, test } from 'vitest';
import { checkPlans, PlanChecker, resolveScenario } from '@tuneplan/model';
import { Diary } from '@tuneplan/model/internal';

const scenarioOf = (at, { nodes = 1, ...more } = {}) => ({
  version: 1,
  unit: 'MHz',
  system: {
    nodes,
    slotMs: 1000,
    receiverTypes: [
      { id: 'r', range: [50, 500], perNode: 2, shapes: [{ width: [2, 2] }], settle: '500 ms' },
    ],
  },
  tracks: [{ id: 'a', emitters: [{ band: [100, 100.1] }], at }],
  ...more,
});

describe('the checker', () => {
  const centers = { a: 100e6, A: 100.5e6, b: 300e6 };
  /** A row of letters for each receiver, two a node. */
  const planOf = (rows, firstSlot = 0) => ({
    version: 1,
    index: 0,
    firstSlot,
    receivers: rows.map((_, at) => ({ node: at >> 1, type: 'r' })),
    slots: [...rows[0]].map((_, slot) =>
      rows.map((row) => {
        const center = centers[row[slot]];
        return center ? { center, bands: [[center - 1e6, center + 1e6]] } : null;
      }),
    ),
  });

  test.each([
    ['every slot from the settle to the end', ['.aaaa.'], 1],
    ['a start without time to settle', ['..aaaa'], 0],
    ['an end within the last slot', ['aaaa..'], 0],
    ['an idle slot', ['.aa.a.'], 0],
    ['a retune to another window that sees it', ['.aaAA.'], 0],
    ['a change of receiver', ['.aa...', '...aa.'], 0],
    ['a window that does not see it', ['.bbbb.'], 0],
    ['both nodes', ['.aaaa.', '......', '......', 'aaaaaa'], 1],
    ['one node that is late', ['.aaaa.', '......', '..aaa.'], 0],
    ['two nodes on different windows', ['.aaaa.', '......', '.AAAA.'], 0],
  ])('%s', (_, rows, kept) => {
    const scenario = scenarioOf([{ from: '2 s', to: '4.2 s' }], {
      nodes: Math.ceil(rows.length / 2),
    });
    expect(checkPlans(scenario, [planOf(rows)])).toMatchObject({
      faults: [],
      appointments: { kept, missed: 1 - kept },
    });
  });

  test('counts only those that lie wholly in the run', () => {
    const scenario = scenarioOf([{ from: '0 s', for: '2 s', repeat: '3 s' }]);
    expect(checkPlans(scenario, [planOf(['aaaaabbbaa'])]).appointments).toEqual({
      kept: 1,
      missed: 1,
    });
  });

  test('follows changes: one under way counts if it was there before, and a new one does not', () => {
    const [old, late] = [
      { from: '2 s', for: '3 s' },
      { from: '1 s', for: '5 s' },
    ];
    const checker = new PlanChecker(scenarioOf([old]));
    checker.add(planOf(['aaa']));
    checker.put({ tracks: scenarioOf([late, old]).tracks });
    checker.add(planOf(['aaa'], 3));
    expect(checker.result().appointments).toEqual({ kept: 1, missed: 0 });
  });
});

test.each([
  [
    { from: '2027-03-01T14:02', for: '1 min' },
    'at[0].from (id "a"): expected an offset after the time',
  ],
  [{ from: '14:02', for: '1 min' }, 'expected a date and time with its offset'],
  [{ from: '2027-02-30T14:02Z', for: '1 min' }, 'expected a date and time that exist'],
  [{ from: '10 s', to: '9 s' }, 'at[0].to (id "a"): expected an end after the start'],
  [{ from: 10, for: '1 s' }, 'at[0].from'],
  [{ from: '10 s' }, 'expected either for or to, got neither'],
  [
    { from: '1 s', for: '1 min', repeat: '30 s' },
    'at[0].repeat (id "a"): expected at least its length',
  ],
  [{ from: '1 s', for: '1 s', zone: 'UTC' }, 'expected only beside cron'],
  [{ cron: '0 0 30 2 *', for: '1 h' }, 'never does'],
  [{ cron: '61 * * * *', for: '1 s' }, 'expected a cron pattern'],
  [{ cron: '2027-03-01T14:02:00', for: '1 s' }, 'expected a cron pattern'],
  [{ cron: '0 6 * * *', zone: 'Europe/Atlantis', for: '1 h' }, 'expected an IANA time zone'],
])('%o is refused', (entry, message) => {
  expect(() => resolveScenario(scenarioOf([entry], { start: '2027-01-01T00:00Z' }))).toThrow(
    message,
  );
});

test('a date and a pattern need a start, and a start needs its offset', () => {
  for (const entry of [{ from: '2027-03-01T14:02Z' }, { cron: '0 6 * * *' }])
    expect(() => resolveScenario(scenarioOf([{ ...entry, for: '1 s' }]))).toThrow(
      'needs the moment of slot 0',
    );
  expect(() => resolveScenario(scenarioOf([], { start: '2027-01-01T00:00' }))).toThrow(
    'start: expected an offset',
  );
});

describe('times', () => {
  const startsOf = (entry, start, count) =>
    new Diary(resolveScenario(scenarioOf([entry], { start })), 0)
      .before(-Infinity, count)
      .map(({ fromMs }) => new Date(Date.parse(start) + fromMs).toISOString().slice(5, 16));
  const daily = (cron) => ({ cron, zone: 'Europe/Berlin', for: '10 min' });

  test('follow summer time as it begins, and an hour that is skipped comes at its end', () => {
    expect(startsOf(daily('0 6 * * *'), '2027-03-27T00:00Z', 2)).toEqual([
      '03-27T05:00',
      '03-28T04:00',
    ]);
    expect(startsOf(daily('30 2 * * *'), '2027-03-28T00:00Z', 2)).toEqual([
      '03-28T01:00',
      '03-29T00:30',
    ]);
  });

  test('follow it as it ends, and a time that comes twice counts once', () => {
    expect(startsOf(daily('0 6 * * *'), '2027-10-30T00:00Z', 2)).toEqual([
      '10-30T04:00',
      '10-31T05:00',
    ]);
    expect(startsOf(daily('30 2 * * *'), '2027-10-31T00:00Z', 2)).toEqual([
      '10-31T00:30',
      '11-01T01:30',
    ]);
  });

  test('include the one that is under way at the start', () => {
    expect(startsOf(daily('0 6 * * *'), '2027-01-05T06:09+01:00', 1)).toEqual(['01-05T05:00']);
    const weekly = { from: '2020-01-07 06:00+0100', for: '1 h', repeat: '7 days' };
    expect(startsOf(weekly, '2027-01-05T05:30Z', 2)).toEqual(['01-05T05:00', '01-12T05:00']);
  });
});
