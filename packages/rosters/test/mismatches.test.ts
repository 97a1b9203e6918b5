// Days, skills and units that a table gives only in a name, a caption or a remark.
import { solve } from '@tuneplan/micntp';
import { expect, test } from 'vitest';
import { read } from './read.js';

const SHIFT = 'Shift,Time,Cost\nA,09:00-17:00,100';
const DAY = 'Time,Staff\n09:00,2\n13:00,3';
const WEEK = 'Day,Time,Staff\nMon,09:00-17:00,1\nSat,09:00-17:00,1';
const POSTS = 'Time,Role,Staff\n09:00-17:00,till,1\n09:00-17:00,bar,1';
const JOBS = 'Job,Time,Staff\ncook,09:00-13:00,1\nwaiter,13:00-17:00,1';
const beside = (heading, cell) => `Shift,Time,${heading}\nA,09:00-17:00,${cell}`;
const named = (heading, name) => `${heading},Time\n${name},09:00-17:00`;

test.each([
  [beside('Pattern', 'Mon-Fri'), WEEK, 'column "Pattern" has days'],
  [beside('Pattern', '1111100'), WEEK, 'column "Pattern" has values'],
  [beside('Label', 'weekends only'), WEEK, 'column "Label" speaks of days'],
  ...['MTWTF--', 'Early M-F', 'Mo-Fr', '0000011'].map((name) => [
    named('Pattern', name),
    WEEK,
    'names days',
  ]),
  [`Weekday shifts\n${SHIFT}`, WEEK, '"Weekday shifts" names days'],
  [`${SHIFT}\nWeekend shifts\nB,09:00-17:00,5`, WEEK, '"Weekend shifts" names days'],
  [`${SHIFT}\nA runs on Saturday only`, WEEK, 'Saturday only" names days'],
  [`${SHIFT}\nBar\nB,09:00-17:00,5`, POSTS, '"Bar" is a skill of the other table'],
  [SHIFT, 'Shift,Mon,Tue\nA,1,2', '"A" has no times here'],
  [beside('Job', 'bar'), POSTS, 'column "Job" may say what the skills'],
  [beside('Job', 'cook'), JOBS, 'column "Job" has its like'],
  [named('Job', 'cook'), JOBS, '"cook" names "cook"'],
  [named('Shift', 'Bar early'), POSTS, '"Bar early" names "bar"'],
  ...['Max (hrs)', 'Max (per week)', 'Max staff (per week)', 'Cost (per slot)', 'Cost (€/Std)'].map(
    (heading) => [beside(heading, 4), WEEK, `column "${heading}" has values`],
  ),
  [SHIFT, DAY.replace('Staff', 'Count (calls)'), 'column "Count (calls)" has values'],
  [beside('Status', 'inactive'), DAY, 'calls a row "inactive"'],
  [SHIFT.replace('Time', 'Time (UTC)'), DAY.replace('Time', 'Time (EST)'), 'time zone'],
  ['Shift,Start,End\nMorning,8:00,12:00\nEvening,7:00,11:00', DAY, '7:00 may be before or after'],
])('%j with %j is refused', (covers, targets, message) =>
  expect(read([covers, targets])).rejects.toThrow(message),
);

test.each([
  [beside('Label', 'early'), WEEK, 2],
  [`Shifts for Mon-Sat\n${SHIFT}`, WEEK, 200],
  [`Saturday\n${SHIFT}`, DAY, 300],
  [beside('Cost (per person)', 4), DAY, 12],
  [beside('Max (per day)', 4), WEEK, 2],
  [beside('Status', 'active'), DAY, 3],
  [SHIFT, POSTS, 200],
  [SHIFT.replace('Time', 'Time (UTC)'), DAY.replace('Time', 'Time (GMT)'), 300],
  ['Pattern,Days,Time,Cost\nAll,Mon-Sun,9am-5pm,150\nShort,Mon-Fri,9am-5pm,100', WEEK, 150],
])('%j with %j costs %d', async (covers, targets, cost) => {
  const { instance } = await read([covers, targets]);
  expect((await solve(instance)).objective).toBe(cost);
});
