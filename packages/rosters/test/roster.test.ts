import { solve } from '@tuneplan/micntp';
import { describe, expect, test } from 'vitest';
import { listed, read } from './read.js';

describe('covers', () => {
  const TARGET = 'start,end\n12:00,12:00';

  test.each([
    ['start,end\n6:00,14:30', '360,870'],
    ['From;To\r\n6 am;2:30 P.M.\r\n', '360,870'],
    ['sep=|\nRota for March\n\nbegin|until\n06h00|2.30pm', '360,870'],
    ['Hours\n06:00 – 14:30', '360,870'],
    ['start\tduration\n6\t8,5', '360,870'],
    ['start,length (min)\n06:00:00,510', '360,870'],
    ['start,end\n22:00,06:00', '1320,360'],
    ['start,end\n22:00,30:00', '1320,360'],
    ['start,end\nnoon,midnight', '720,1440'],
    ['start,end\n08:00,08:00', '480,1920'],
    ['start,end,break\n22:00,6:00,1:00-2:00', '1320,60 120,360'],
    ['start,end,start 2,end 2\n6:00,9:00,17:00,20:00', '360,540 1020,1200'],
  ])('%j is %s', async (covers, minutes) => {
    const { instance } = await read([covers, TARGET]);
    expect([instance.period, instance.covers[0].intervals.join(' ')]).toEqual([1440, minutes]);
  });

  test.each([
    ['2026-03-02T06:00', '2026-03-03T01:00'],
    ['2026-03-02 06:00Z', '2026-03-03 02:00+01:00'],
    ['2.3.2026 6:00 am', '1:00 am'],
    ['"Mon, 2 Mar 2026 6:00 AM"', '"March 3rd, 2026 1:00"'],
    ['2/28/26 6:00', '3/1/26 1:00'],
    ['28/2/2026 6:00', '1/3/2026 1:00'],
  ])('%s to %s is 19 hours', async (start, end) => {
    const { instance } = await read([`start,end\n${start},${end}`, TARGET]);
    expect([instance.period, instance.covers[0].intervals]).toEqual([undefined, [[360, 1500]]]);
  });

  test.each([
    ['start,end,cost\n0,1,"$1,250"', 1250],
    ['start,end,cost\n0,1,1.250', 1.25],
    ['start;end;cost\n0;1;1.250,50 €', 1250.5],
    ['start;end;cost\n0;1,5;1.250', 1250],
    ["start;end;cost (CHF)\n0;1;1'250", 1250],
  ])('%j costs %d', async (covers, cost) =>
    expect((await read([covers, 'start,end\n0,1'])).instance.covers[0].cost).toBe(cost),
  );

  test('a code page, a total and a column that is not used are told', async () => {
    const covers = Buffer.from(
      'shift;start;end;cost;notes\nFr\xfch;6:00;14:00;5 \x80;x\nTotal;;;5;',
      'latin1',
    );
    const { instance, notes } = await read([covers, TARGET]);
    expect(instance.covers).toEqual([{ id: 'Früh', intervals: [[360, 840]], cost: 5 }]);
    expect(notes.join('\n')).toMatch(/windows-1252[^]*line 3 was skipped[^]*not used: "notes"/);
  });
});

describe('days and curves', () => {
  const SHIFTS = 'name,start,end\nDay,6:00,18:00\nNight,18:00,6:00';

  test('shifts repeat on each date, with the night before the first', async () => {
    const { instance } = await read([SHIFTS, 'date,need\n2026-03-02,2'], { wholeTargets: true });
    expect(listed(instance.covers)).toEqual([
      'Day = 360,1080',
      '2026-03-01 Night = -360,360',
      '2026-03-02 Night = 1080,1800',
    ]);
    const cut = await read([SHIFTS, 'date,need\n2026-03-02,2'], { cutTargets: true });
    expect((await solve(cut.instance)).objective).toBe(6);
  });

  test('a grid of weekdays is a week that repeats, and a day ends with its last step', async () => {
    const { instance } = await read([SHIFTS, 'hour,Mon,Sunday\n4,1,\n5,1,\n6,2,3']);
    expect([instance.period, instance.covers.length]).toEqual([10_080, 14]);
    expect(instance.targets.at(-1)).toEqual({
      id: 'Sun 06:00-07:00',
      intervals: [[9000, 9060]],
      demand: 3,
    });
    expect((await solve(instance)).selection).toEqual({
      'Mon Day': 2,
      'Sun Day': 3,
      'Sun Night': 1,
    });
  });

  test('a curve is cut where covers change, and other targets only on request', async () => {
    const curve = await read([SHIFTS, 'time,staff,penalty\n00:00,1,\n12:00,2,10']);
    expect(curve.instance.targets.map(({ id, penalty }) => [id, penalty])).toEqual([
      ['00:00-06:00', undefined],
      ['06:00-12:00', undefined],
      ['12:00-18:00', 5],
      ['18:00-00:00', 5],
    ]);
    const task = await read([SHIFTS, 'start,end\n17:00,19:00']);
    expect(listed(task.instance.targets)).toEqual(['17:00-19:00 = 1020,1140']);
    expect(task.notes.at(-1)).toContain('--cut-targets');
  });

  test('skills decide who may serve, and the files may come in either order', async () => {
    const covers = 'name,start,end,cost,skills\na,0,9,1,Till\nb,0,9,3,"till, Bar"';
    const { instance } = await read(['start,end,need,skill\n1,2,2,till\n1,2,1,bar', covers]);
    expect((await solve(instance)).selection).toEqual({ a: 2, b: 1 });
  });
});

test.each([
  [['start,end\n0,1'], 'give a second file'],
  [['a,b\n0,1', ''], '1.csv: found no header'],
  [['kind,start,end\ncover,0,1'], 'it has no targets'],
  [['kind,start,end\n\ncover,22,6\ntarget,0,1'], 'line 3: the end 6 is before the start 22'],
  [['kind,start,end\ncover,6:75,8:00'], 'line 2: column "start": expected a number, or a time'],
  [['kind,start,end\ncover,0.25,8:00\ntarget,0,1'], 'stands among times'],
  [['kind,start,end\ncover,01/02/2026,03/02/2026'], '--date-order'],
  [['kind,start,end\ncover,2026-02-30,2026-03-01'], 'got "2026-02-30"'],
  [['kind,start,end\ncover,2026-02-01 8:00Z,2026-02-01 9:00\ntarget,0,1'], 'no time zone'],
  [['kind;start;end;cost\ncover;0;1;1,250'], 'a fraction or over a thousand'],
  [['kind,start,end,cost\ncover,0,1,1,5'], 'expected 4 cells, got 5'],
  [['kind,start,end,cost\ncover,0,1,'], 'column "cost": expected a number, got nothing'],
  [['kind,start,end,min,max\ncover,0,1,3,2\ntarget,0,1'], 'line 2: the min of 3'],
  [['kind,start,end,cost,price\ncover,0,1,1,1'], 'mean the same'],
  [['kind,name,start,end\ncover,a,0,1\ncover,a,2,3\ntarget,,0,1'], 'line 3: "a" is there twice'],
  [['kind,start,end\ncover,"0,1\ntarget,0,1'], 'line 2: a quotation mark'],
  [['kind,start,end,break\ncover,6:00,9:00,10:00-11:00\ntarget,0,1'], 'the break does not lie'],
  [
    ['kind,start,end\ncover,0,1600000002000000000\ntarget,0,1600000002000000070'],
    'too many digits',
  ],
  [[Buffer.from('PK\x03\x04'), ''], 'workbook'],
])('%j is refused', (contents, message) => expect(read(contents)).rejects.toThrow(message));
