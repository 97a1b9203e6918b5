// What is plain is read, and what could mean two things is refused with what to write.
import { containmentMatrix, MicntpError, solve } from '@tuneplan/micntp';
import { workbook } from '@tuneplan/test-support/lists';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { listed, read } from './read.js';

const SHIFTS = 'Shift,Start,End\nEarly,06:00,14:00\nLate,14:00,22:00';
const DEMAND = 'Time,Staff\n06:00,2\n14:00,3';
const needs = async (demand, options?, shifts = SHIFTS) =>
  (await read([shifts, demand], options)).instance.targets
    .map(({ id, demand }) => `${id} ${demand}`)
    .join(', ');
const optimum = async (contents, options?) =>
  (await solve((await read(contents, options)).instance)).objective;

describe('times', () => {
  test.each([
    ['1-5pm', '780,1020'],
    ['9-5pm', '540,1020'],
    ['11:30 to 1p', '690,780'],
    ['10-6am', '1320,360'],
    ['9am-5', '540,1020'],
    ['12 noon - 8 p.m.', '720,1200'],
    ['0600-1430', '360,870'],
    ['16:00-23:59', '960,1440'],
    ['"9:00-12:00, 14:00-18:00"', '540,720 840,1080'],
  ])('the shift %s is %s', async (cell, minutes) => {
    const { instance } = await read([`Shift,Time\nA,${cell}`, DEMAND]);
    expect(instance.covers[0].intervals.join(' ')).toBe(minutes);
  });

  test('an end is told from a zone', async () => {
    expect(await needs('Time,Staff\n2026-05-04 07:00-08:00,1\n2026-05-04 08:00-10:00,4')).toBe(
      '2026-05-04 07:00-08:00 1, 2026-05-04 08:00-10:00 4',
    );
    for (const [first, second] of [
      ['T07:00-05:00', 'T09:00-05:00'],
      [' 07:00:00-05:00', ' 09:00:00-05:00'],
    ]) {
      expect(await needs(`Time,Staff\n2026-05-04${first},1\n2026-05-04${second},4`)).toBe(
        '2026-05-04 07:00-09:00 1, 2026-05-04 09:00-11:00 4',
      );
    }
  });

  test('--clock 24 takes times as they stand', async () => {
    const { instance } = await read(['Start,End\n9:00,5:00', DEMAND], { clock: 24 });
    expect(instance.covers[0].intervals).toEqual([[540, 300]]);
  });

  test('hours as numbers go round the day, and other numbers only if asked', async () => {
    expect(await optimum(['Start,Hours\n6,12\n18,12', 'Hour,Need\n0,5\n6,1\n12,1\n18,2'])).toBe(6);
    const { instance, notes } = await read(['Start,Length\n0,18\n18,12', 'Start,End\n0,6\n18,24']);
    expect([instance.period, notes.join()]).toEqual([
      undefined,
      expect.stringContaining('--period 24'),
    ]);
  });
});

describe('demand', () => {
  test.each([
    'Agents required',
    'No. of nurses',
    'Min staff',
    'Baristas needed',
    'Required FTE (per hour)',
  ])('%s is the demand', async (heading) =>
    expect(await needs(DEMAND.replace('Staff', heading))).toBe('06:00-14:00 2, 14:00-22:00 3'),
  );

  test('a heading of your own can be explained, and a forecast beside the demand is left out', async () => {
    const demand = 'Zeit,Calls,Bedarf,Level\n06:00,90,2,7\n14:00,70,3,7';
    const columns = { zeit: 'start', Bedarf: 'staff', Level: 'ignore' };
    expect(await needs(demand, { columns })).toBe('06:00-14:00 2, 14:00-22:00 3');
    expect((await read([SHIFTS, demand], { columns })).notes[0]).toContain(
      'not used: "Calls", "Level"',
    );
  });

  test('a curve runs on over midnight, and ends after its last row', async () => {
    const [night, curve] = ['Start,End\n21:00,05:00', 'Time,Staff\n23:00,3\n00:00,2\n01:00,1'];
    expect(await needs(curve, {}, night)).toBe('23:00-00:00 3, 00:00-01:00 2, 01:00-02:00 1');
    expect(await needs('Time,Fri\n23:00,3\n24:00,2', {}, night)).toBe(
      'Fri 23:00-00:00 3, Sat 00:00-01:00 2',
    );
  });

  test.each([
    'Day,06:00,14:00,Total\nMon,1,2,3\nTue,3,4,7',
    ',6am-2pm,2pm-10pm\nMo,1,2\nTu,3,4',
    'Hour \\ Day,Monday,Tuesday\n06:00,1,3\n14:00,2,4',
    '| | Mon | Tue |\n|--|--|--|\n| 06:00-14:00 | 1 | 3 |\n| 14:00-22:00 | 2 | 4 |',
  ])('the matrix %j', async (demand) => {
    expect((await needs(demand)).split(', ').sort()).toEqual([
      'Mon 06:00-14:00 1',
      'Mon 14:00-22:00 2',
      'Tue 06:00-14:00 3',
      'Tue 14:00-22:00 4',
    ]);
  });

  test('a heading may stand for several days', async () => {
    const { instance } = await read([SHIFTS, 'Time,Weekdays,Weekend\n06:00-14:00,2,1']);
    expect(instance.targets.map(({ demand }) => demand)).toEqual([2, 2, 2, 2, 2, 1, 1]);
  });

  test('the times are found beside a column that numbers the rows', async () => {
    expect(await needs('Period,Time,Required\n1,6 am-2 pm,3\n2,2 pm-10 pm,5')).toBe(
      '06:00-14:00 3, 14:00-22:00 5',
    );
  });

  test('people relieve each other within a row, unless it is a task', async () => {
    const row = '10:00,18:00,2';
    expect(await needs(`From,To,Staff\n${row}`)).toBe('10:00-14:00 2, 14:00-18:00 2');
    expect(await needs(`From,To,Staff\n${row}`, { wholeTargets: true })).toBe('10:00-18:00 2');
    expect(await needs(`Task,From,To,Staff\nAudit,${row}`)).toBe('Audit 2');
  });
});

describe('shifts', () => {
  const WEEK = 'Day,Start,End,Staff\nMon-Wed,09:00,17:00,2';

  test.each([
    'Name,Start,End,Mon,Tue,Wed\nA,09:00,17:00,1,1,0\nB,09:00,17:00,0,1,1',
    'Name,Start,End,Mon,Tue,Wed\nA,09:00,17:00,x,x,\nB,09:00,17:00,,x,x',
    'Name,Mon,Tue,Wed\nA,09:00-17:00,9am-5pm,OFF\nB,-,09:00-17:00,09:00-17:00',
    'Pattern,Days,Time\nA,Mon-Tue,09:00-17:00\nB,"Tue, Wed",09:00-17:00',
    'Name,Days off,Time\nA,Wed-Sun,09:00-17:00\nB,Thu-Mon,09:00-17:00',
  ])('the days of %j are worked together', async (shifts) => {
    const { instance } = await read([shifts, WEEK]);
    expect(listed(instance.covers)).toEqual(['A = 540,1020 1980,2460', 'B = 1980,2460 3420,3900']);
    expect([
      await optimum([shifts, WEEK]),
      await optimum([shifts, WEEK], { days: 'apart' }),
    ]).toEqual([4, 6]);
  });

  test.each([
    ['Wage ($/hour)', '20', 160],
    ['Rate per hour', '20', 160],
    ['Cost', '$20/h', 160],
    ['Wage', '20', 20],
    ['Cost per hour,Break,Paid hours', '20,10:00-10:30,7.5', 150],
    ['Cost per shift,Mon,Tue', '20,1,1', 40],
  ])('%s of %s costs %d', async (headings, cells, cost) => {
    const { instance } = await read([`Start,End,${headings}\n06:00,14:00,${cells}`, DEMAND]);
    expect(instance.covers[0].cost).toBe(cost);
  });

  test('a minimum holds only on days with demand', async () => {
    expect(await optimum(['Start,End,Min\n09:00,17:00,3', WEEK])).toBe(9);
  });
});

describe('posts', () => {
  const BOTH =
    'Start,End,Cost,Skills\n09:00,17:00,100,till\n09:00,17:00,100,bar\n09:00,17:00,110,till and bar';
  const POSTS = 'Start,End,Staff,Skill\n09:00,17:00,1,till\n09:00,17:00,1,bar';

  test('are shared or added as the user says', async () => {
    expect([
      await optimum([BOTH, POSTS]),
      await optimum([BOTH, POSTS], { overlaps: 'share' }),
    ]).toEqual([200, 110]);
    const twice = [SHIFTS, 'Start,End,Staff\n06:00,14:00,2\n10:00,12:00,1'];
    expect([
      await optimum(twice, { overlaps: 'add' }),
      await optimum(twice, { overlaps: 'share' }),
    ]).toEqual([3, 2]);
  });

  test('cost what the cheapest dealing out of people does', () => {
    const SKILLS = ['a', 'b', 'c'];
    const shift = fc.record({
      skills: fc.subarray(SKILLS),
      hours: fc.constantFrom([0], [1], [0, 1]),
      cost: fc.integer({ min: 1, max: 9 }),
    });
    const demand = fc.array(fc.integer({ min: 0, max: 1 }), { minLength: 6, maxLength: 6 });
    const canFill = (posts, people) =>
      posts.length === 0 ||
      people.some(
        ({ skills }, at) =>
          (skills.length === 0 || skills.includes(posts[0])) &&
          canFill(posts.slice(1), people.toSpliced(at, 1)),
      );
    const crews = (shifts) =>
      shifts.reduce(
        (all, one) =>
          all.flatMap((crew) => [0, 1, 2, 3].map((count) => [...crew, ...Array(count).fill(one)])),
        [[]],
      );
    return fc.assert(
      fc.asyncProperty(
        fc.array(shift, { minLength: 2, maxLength: 4 }),
        demand,
        async (shifts, counts) => {
          const costs = crews(shifts)
            .filter((crew) =>
              [0, 1].every((hour) =>
                canFill(
                  SKILLS.filter((_, at) => counts[3 * hour + at]),
                  crew.filter(({ hours }) => hours.includes(hour)),
                ),
              ),
            )
            .map((crew) => crew.reduce((sum, { cost }) => sum + cost, 0));
          // The second hour is after midnight.
          const time = (hour) => ['23:00', '00:00', '01:00'][hour];
          const rows = shifts.map(
            ({ skills, hours, cost }, at) =>
              `s${at},${time(hours[0])},${time(hours.at(-1) + 1)},${cost},${skills.join('/')}`,
          );
          const posts = counts.map(
            (count, at) => `${time(Math.floor(at / 3))},${count},${SKILLS[at % 3]}`,
          );
          const { instance } = await read([
            ['Shift,Start,End,Cost,Skills', ...rows].join('\n'),
            ['Time,Staff,Skill', ...posts].join('\n'),
          ]);
          const result = await solve(instance);
          expect(result.status === 'infeasible' ? Infinity : result.objective).toBe(
            Math.min(...costs),
          );
        },
      ),
      { numRuns: 40 },
    );
  });
});

describe('files', () => {
  test('one may hold both tables, one below the other', async () => {
    expect(await optimum([`Demand\n${DEMAND}\n\nShifts\n${SHIFTS}`])).toBe(5);
  });

  test("a workbook's times, dates and merged cells are read as they are shown", async () => {
    const time = (hours) => ({ time: hours / 24 });
    const monday = { date: 46_146 };
    const book = workbook(
      {
        Notes: [['Made on Friday']],
        Demand: [
          ['Date', 'From', 'To', 'Staff'],
          [monday, time(8), time(16), 2],
          ['', time(16), time(24), 3],
        ],
        Shifts: [
          ['Start', 'Length'],
          [time(8), time(8)],
          [time(16), time(8.5)],
        ],
      },
      { Demand: ['A2:A3'] },
    );
    const { instance } = await read([book]);
    expect(listed(instance.targets)).toEqual([
      '2026-05-04 08:00-16:00 = 480,960',
      '2026-05-04 16:00-00:00 = 960,1440',
    ]);
    expect(instance.covers.map(({ intervals }) => intervals.join())).toEqual([
      '480,960',
      '-480,30',
      '960,1470',
    ]);
  });

  test("a workbook's number has a point, and its text may have either mark", async () => {
    const costing = (cost) =>
      read([
        workbook({
          Shifts: [
            ['Time', 'Cost'],
            ['06:00-22:00', cost],
          ],
        }),
        DEMAND,
      ]);
    expect((await costing(12.125)).instance.covers[0].cost).toBe(12.125);
    await expect(costing('12,125')).rejects.toThrow('a fraction or over a thousand');
  });

  test('the summary has the span, the total and the lengths', async () => {
    expect(
      (
        await read([
          'Shift,Time,Price\nA,8pm-2am,90\nB,22:00-02:00,70',
          'Time,Staff\n22:00,3\n00:00,1',
        ])
      ).summary,
    ).toEqual([
      '1.csv: 2 rows of covers, with "Shift" as name, "Time" as start, "Price" as cost.',
      '2.csv: 2 rows of targets, with "Time" as start, "Staff" as demand.',
      'Covers: 2, each 4 to 6 h long and costing 70 to 90.',
      'Demand: from 22:00 to 02:00, 8 person-hours in all; a row needs 1 to 3.',
    ]);
  });
});

test.each([
  ['Start,End\n9:00,5:00', 'line 2: column "End": in "5:00", 5:00 may be before or after noon'],
  ['Start,End\n09:00,05:00', 'before or after noon'],
  ['Pattern,Mon,Tue,Hourly rate\nA,1,1,20', 'does not show its hours'],
  ['Start,End\n4pm,12pm', 'noon or as midnight'],
  ['Start,Half,Hours\n7:00,PM,8', 'halves of the day'],
  ['Start,End\n1,5pm', 'write 1:00 am or 1:00 pm'],
  ['Time\n8:00-12:00\n1:00-5:00', 'line 3'],
  ['Start,End\n09:00,10:00-11:00', 'one time, and no range'],
  ['Start,Length\n09:00,480', '"480 min" or "480 h"'],
  ['Start,Hours\n09:00,7.30', 'with a colon'],
  ['Start,End,Hours\n09:00,17:00,3', '8 hours apart, and not 3'],
  ['Start,End,Wage\n06:00,14:00,20\n14:00,18:00,15', '"Wage per hour" or "cost"'],
  ['Start,End,Break,Hourly pay\n06:00,14:00,10:00-10:30,20', '"paid hours"'],
  ['Start,End,Break\n06:00,14:00,30', '--column "Break=ignore"'],
  ['Start,End,Salary\n06:00,14:00,100', 'column "Salary" has values such as "100"'],
  ['Start,End,Cost,Cap\n06:00,14:00,100,2', '--column "Cap=ignore"'],
  ['Start,End,Active\n06:00,14:00,no', 'could change the answer'],
  ['Start,End,Tag\n06:00,14:00,Sat', 'has days or times'],
  ['Employee,Start,End\nAda,06:00,14:00', 'named people'],
  ['Days,Start,End\nMon-Fri,06:00,14:00', '--days together or --days apart'],
  ['Start,End,Mon,Tue\n06:00,14:00,120,130', 'column "Mon": expected 1 or 0'],
  ['Start,End\n06:00,14:00\nWeekend\n10:00,14:00', 'line 3: "Weekend" seems to head the rows'],
  ['Date,Day,Start,End\n2026-05-04,Tue,06:00,14:00', 'a Monday'],
])('the shifts %j are refused', (shifts, message) =>
  expect(read([shifts, DEMAND])).rejects.toThrow(message),
);

test.each([
  ['Time,Calls\n06:00,90\n14:00,70', 'column "Calls" has values'],
  ['Time,Hours needed\n06:00,16\n14:00,24', 'call it demand or penalty'],
  ['Time,Nurses,Aides\n06:00,1,2\n14:00,1,2', 'column "Aides"'],
  ['Time,Staff,Max\n06:00,1,2\n14:00,1,2', 'no meaning in a table of targets'],
  ['Time,06:00,14:00\nCalls,90,70', 'got "Calls"'],
  ['Hour (ending),Staff\n14:00,1\n22:00,1', 'found no header'],
  ['Time,Mon,Tue\n06:00-14:00,2,n/a', 'column "Tue": expected a number'],
  ['Period,Staff\n6,1\n7,1', 'only number the row'],
  [
    'Time,Staff\n10:00,1\n11:00,1\n12:00,1\n18:00,1\n19:00,1',
    '12:00-13:00, as the other rows suggest, or for 12:00-18:00',
  ],
  ['Time,Staff\n06:00,1\n12:00,2\n14:00,1', 'may not be 14:00-16:00'],
  ['Time,Staff\n18:00,1\n08:00,2', 'give both rows an end'],
  ['Time,Fri\n22:00,1\n23:00,1\n00:00,1', 'follows midnight'],
  ['Day,Time,Staff\nFri,23:00-00:00,1\nFri,00:00-01:00,1', 'follows midnight'],
  [
    `Hour,Staff\n${Array.from({ length: 24 }, (_, at) => `${at + 1},1`).join('\n')}`,
    'the hour that ends then',
  ],
  ['Time,Staff\n2026-05-04T08:00-09:00,1\n2026-05-04T09:00-10:00,1', 'an end or a time zone'],
  ['Time,Staff\n2026-03-28T08:00+01:00,1\n2026-03-29T08:00+02:00,1', 'no time zone'],
  ['Start,End,Staff\n00:00,00:00,1', 'a moment or a whole day'],
  ['Start,End,Need\n10:00,18:00,2', '--cut-targets if covers may relieve each other'],
  ['Start,End,Staff\n06:00,14:00,2\n10:00,12:00,1', 'line 3: line 2 asks for 10:00-12:00 too'],
  [
    'Start,End,Staff,Role,Penalty\n06:00,14:00,2,till,9\n06:00,14:00,1,bar,',
    'give each cover one skill',
  ],
  [`${DEMAND}\n\nStaff,Time\n1,06:00`, 'got 3 tables'],
])('the demand %j is refused', (demand, message) =>
  expect(read([SHIFTS, demand])).rejects.toThrow(message),
);

test.each([
  ['Site', 'North', 'Site', 'South', 'call it skill in both'],
  ['Site', 'North', 'Place', 'north', 'call it skill in both'],
  ['Licence', 'van', 'Role', 'bus', 'call it skill if it does'],
  ['Notes', 'weekends only', 'Notes', '', 'speaks of days'],
  ['Shift', 'Sat early', 'Notes', '', 'would be offered on every day'],
])('%s is not left out for %s beside %s', (heading, cell, other, value, message) =>
  expect(
    read([
      `Start,End,${heading}\n06:00,14:00,${cell}`,
      `Day,Time,${other}\nMon,06:00-14:00,${value}\nSat,06:00-14:00,East`,
    ]),
  ).rejects.toThrow(message),
);

test.each([
  [{ cutTarget: true }, 'did you mean "cutTargets"'],
  [{ days: 'each' }, 'expected "together" or "apart"'],
  [{ columns: { Stuff: 'demand' } }, 'did you mean "Staff"'],
  [{ columns: { Staff: 'colour' } }, 'expected a meaning'],
  [{ sheets: ['Rota'] }, 'no sheet'],
])('the options %j are refused', (options, message) =>
  expect(read([SHIFTS, DEMAND], options)).rejects.toThrow(message),
);

test("anything gives an instance that the solver takes, or the solver's kind of error", () => {
  const heading = fc.constantFrom(
    ...'End,Hours,Day,Break,Cost,Staff,Skill,Mon,Tue,08:00,12:00,Min,Wage per hour,Start 2,End date,Days off,Size,'.split(
      ',',
    ),
  );
  const cell = fc.constantFrom(
    ...'1,0,8,24,1.5,08:00,16:00,22:00,24:00,9am-5pm,08:00-16:00,Mon,Sat-Sun,2026-05-04,x,__proto__,'.split(
      ',',
    ),
  );
  const table = fc
    .uniqueArray(heading, { maxLength: 3 })
    .chain((headings) =>
      fc
        .array(
          fc.tuple(
            fc.constantFrom('08:00-16:00', '22:00-06:00', '8', '16:00', 'Mon'),
            ...headings.map(() => cell),
          ),
          { minLength: 1, maxLength: 2 },
        )
        .map((rows) => [['Start', ...headings], ...rows].join('\n')),
    );
  return fc.assert(
    fc.asyncProperty(table, table, async (covers, targets) => {
      const roster = await read([covers, targets]).catch(
        (error) => void expect(error).toBeInstanceOf(MicntpError),
      );
      if (roster === undefined) return;
      expect(roster.summary.join()).not.toMatch(/NaN|Infinity|undefined/);
      expect(() => containmentMatrix(roster.instance)).not.toThrow();
    }),
    { numRuns: Number(process.env.FC_RUNS ?? 400) },
  );
});
