// One roster, and the ways in which people write it down. Times are minutes.
import { workbook } from '@tuneplan/test-support/lists';
import fc from 'fast-check';

export const DAY = 1440;
const NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
/** A Monday, whose day could be a month. */
const FIRST_DATE = Date.UTC(2026, 4, 11);

const between = (min, max) => fc.integer({ min, max });

/** Office hours, or any time of day and night. */
export const rosters = fc
  .record({
    isOffice: fc.boolean(),
    grain: fc.constantFrom(30, 60),
    calendar: fc.constantFrom('clock', 'week', 'date'),
  })
  .chain(({ isOffice, grain, calendar }) => {
    const time = (from, to) =>
      between((60 * from) / grain, (60 * to) / grain).map((grains) => grains * grain);
    const shift = fc.record({
      start: isOffice ? time(7, 15) : time(0, 23),
      length: time(3, isOffice ? 8 : 12),
      rate: between(20, 60).map((halves) => halves / 2),
      hasBreak: fc.boolean(),
    });
    const dayCount = calendar === 'clock' ? 1 : 3;
    return fc.record({
      isOffice: fc.constant(isOffice),
      calendar: fc.constant(calendar),
      shifts: fc.array(shift, { minLength: 1, maxLength: 4 }),
      opens: isOffice ? time(7, 13) : time(0, 23),
      step: fc.constantFrom(grain, 2 * grain),
      demand: between(2, 5).chain((steps) =>
        fc.array(fc.array(between(1, 9), { minLength: steps, maxLength: steps }), {
          minLength: dayCount,
          maxLength: dayCount,
        }),
      ),
    });
  });

const two = (number) => String(number).padStart(2, '0');
const parts = (at) => [Math.floor(at / 60) % 24, two(at % 60)];
const twelve = (at) => parts(at)[0] % 12 || 12;
const half = (at) => (parts(at)[0] < 12 ? 'am' : 'pm');
const brief = (at) => `${twelve(at)}${at % 60 ? `:${parts(at)[1]}` : ''}`;

const CLOCKS = {
  padded: (at) => `${two(parts(at)[0])}:${parts(at)[1]}`,
  seconds: (at) => `${CLOCKS.padded(at)}:00`,
  halves: (at) => `${twelve(at)}:${parts(at)[1]} ${half(at).toUpperCase()}`,
  brief: (at) => brief(at) + half(at),
  french: (at) => parts(at).join('h'),
  unpadded: (at) => parts(at).join(':'),
  military: (at) => CLOCKS.padded(at).replace(':', ''),
  pointed: (at) => parts(at).join('.'),
  hours: (at) => (at % 60 ? CLOCKS.unpadded(at) : String(parts(at)[0])),
  // The half of the day is left to the reader.
  office: (at) => `${twelve(at)}:${parts(at)[1]}`,
};
const PLAIN_CLOCKS = ['padded', 'seconds', 'halves', 'brief', 'french'];

const dateOf = (day) => new Date(FIRST_DATE + day * 86_400_000).toISOString().slice(0, 10);
const DAYS = {
  week: [(day) => NAMES[day], (day) => NAMES[day].slice(0, 3).toUpperCase()],
  date: [
    dateOf,
    (day) => `${11 + day}.5.2026`,
    (day) => `5/${11 + day}/26`,
    (day) => `${NAMES[day].slice(0, 3)} ${11 + day} May 2026`,
  ],
};

const style = (clocks) =>
  fc.record({
    clock: fc.constantFrom(...clocks),
    ends: fc.constantFrom('columns', 'range', 'short range', 'hours', 'minutes'),
    dash: fc.constantFrom('-', ' - ', '–', ' to '),
    headings: fc.constantFrom(
      ['Start', 'End'],
      ['FROM', 'TO'],
      ['start_time', 'end_time'],
      ['Begin', 'Finish'],
    ),
    separator: fc.constantFrom(',', ';', '\t', '|'),
    file: fc.constantFrom('text', 'windows', 'utf-16', 'workbook'),
    hasTitle: fc.boolean(),
    hasNotes: fc.boolean(),
    isMirrored: fc.boolean(),
  });

/** With `isPlain`, only those that leave no doubt. */
export const spellings = (isPlain) =>
  fc.record({
    shifts: style(isPlain ? PLAIN_CLOCKS : Object.keys(CLOCKS)),
    demand: style(isPlain ? PLAIN_CLOCKS : Object.keys(CLOCKS)),
    cost: fc.constantFrom(
      'Cost',
      'Price (€)',
      'Cost per shift',
      'Hourly rate',
      'Wage ($/hour)',
      ...(isPlain ? [] : ['Rate', 'Kosten']),
    ),
    need: fc.constantFrom(
      'Staff',
      'Agents required',
      'Min. staff',
      '# of people',
      ...(isPlain ? [] : ['Demand', 'Baristas', 'Bedarf']),
    ),
    layout: fc.constantFrom('rows', 'stamps', 'day columns', 'hour columns'),
    isCurve: fc.boolean(),
    dayStyle: fc.nat(3),
    isSwapped: fc.boolean(),
  });

function clockOf({ clock }, { isOffice }) {
  return CLOCKS[clock === 'office' && !isOffice ? 'unpadded' : clock];
}

function rangeOf(look, roster, from, to) {
  const clock = clockOf(look, roster);
  const isShort = look.ends === 'short range' && look.clock === 'brief' && to - from < 720;
  return (isShort ? brief(from) : clock(from)) + look.dash + clock(to);
}

/** The columns that give a span, as pairs of a heading and a cell. */
function spanColumns(look, roster, from, to, ends = look.ends) {
  const clock = clockOf(look, roster);
  const start = [look.headings[0], clock(from)];
  if (ends === 'none') return [['Time', clock(from)]];
  if (ends === 'columns') return [start, [look.headings[1], clock(to)]];
  if (ends === 'hours') return [start, ['Hours', (to - from) / 60]];
  if (ends === 'minutes') return [start, ['Length (min)', to - from]];
  return [['Time', rangeOf(look, roster, from, to)]];
}

function shiftRows(roster, { shifts: look, cost }) {
  const isHourly = /hour|^Rate/i.test(cost);
  return roster.shifts.map(({ start, length, rate, hasBreak }, at) => [
    ['Shift', ['Day', 'Late', 'Früh', 'B 2'][at]],
    ...spanColumns(look, roster, start, start + length, isHourly ? 'columns' : look.ends),
    ['Break', hasBreak ? rangeOf(look, roster, start + 60, start + 120) : ''],
    [cost, isHourly ? rate : (rate * length) / 60],
    ...(isHourly ? [['Paid hours', length / 60]] : []),
  ]);
}

function demandRows(roster, { demand: look, need, layout, isCurve, dayStyle }) {
  const { calendar, opens, step, demand } = roster;
  const span = (at, ends?) =>
    spanColumns(look, roster, opens + at * step, opens + (at + 1) * step, isCurve ? 'none' : ends);
  if (calendar === 'clock') return demand[0].map((count, at) => [...span(at), [need, count]]);
  const dayOf = DAYS[calendar][dayStyle % DAYS[calendar].length];
  if (layout === 'day columns')
    return demand[0].map((_, at) => [
      ...span(at),
      ...demand.map((counts, day) => [dayOf(day), counts[at]]),
    ]);
  if (layout === 'hour columns')
    return demand.map((counts, day) => [
      ['Day', dayOf(day)],
      ...counts.map((count, at) => [span(at, 'range')[0][1], count]),
    ]);
  return demand.flatMap((counts, day) =>
    counts.map((count, at) => {
      if (layout === 'rows') return [['Day', dayOf(day)], ...span(at), [need, count]];
      const [[heading, cell], ...more] = span(
        at,
        look.ends === 'short range' ? 'range' : look.ends,
      );
      return [[heading, `${dayOf(day)} ${cell}`], ...more, [need, count]];
    }),
  );
}

function fileOf(rows, look, mayMirror) {
  const full = rows.map((row) => (look.hasNotes ? [...row, ['Notes', 'ask Jo, 2nd floor']] : row));
  const grid = [
    full[0].map(([heading]) => heading),
    ...full.map((row) => row.map(([, cell]) => cell)),
  ].map((row) => (look.isMirrored && mayMirror ? row.toReversed() : row));
  const all = look.hasTitle ? [['Rota for May'], [], ...grid] : grid;
  if (look.file === 'workbook') return workbook({ Sheet1: all });
  const textOf = (cell) => {
    const text =
      typeof cell === 'number' && look.separator === ';'
        ? String(cell).replace('.', ',')
        : String(cell);
    return text.includes(look.separator) ? `"${text}"` : text;
  };
  const lines = all.map((row) => row.map(textOf).join(look.separator));
  if (look.file === 'text') return lines.join('\n');
  return Buffer.from(
    `\ufeff${lines.join('\r\n')}\r\n`,
    look.file === 'windows' ? 'utf8' : 'utf16le',
  );
}

export function written(roster, spelling) {
  const files = [
    fileOf(shiftRows(roster, spelling), spelling.shifts, true),
    fileOf(demandRows(roster, spelling), spelling.demand, !spelling.layout.endsWith('columns')),
  ];
  return spelling.isSwapped ? files.toReversed() : files;
}
