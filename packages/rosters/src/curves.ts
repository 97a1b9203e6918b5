// Targets without ends make a curve. Each row lasts until the next of its skill, and the last of a
// day is as long as the one before it, so that the hours at which nothing is listed ask for nothing.
import { quote } from '@tuneplan/documents';
import { sumOf } from './arithmetic.js';
import { DAY_MINUTES, spanText } from './axis.js';
import type { End } from './cells/spans.js';
import type { Placed, Timeline } from './timeline.js';

/** A row from this hour on belongs to the day that it names. */
const MORNING = 6 * 60;

const startOf = ({ intervals }: Placed): number => intervals[0][0];
const endOf = ({ intervals }: Placed): number => intervals[0][1];
const widthOf = (step: Placed): number => Number((endOf(step) - startOf(step)).toPrecision(9));
const cellOf = ({ entry }: Placed): End => entry.stints[0].spans[0].start;

function groupBy(rows: readonly Placed[], keyOf: (row: Placed) => unknown): Placed[][] {
  const groups = new Map<unknown, Placed[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row)) ?? [];
    group.push(row);
    groups.set(keyOf(row), group);
  }
  return [...groups.values()];
}

function refuseStep(step: Placed, reason: string): never {
  const { text, heading } = cellOf(step);
  return step.entry.refuse(`${quote(text)} ${reason}`, heading);
}

/** Gives each step its end. In a curve `ofTime`, an end that could lie elsewhere is refused. */
export function endCurves(timeline: Timeline, ofTime: boolean): void {
  const { axis, period, targets } = timeline;
  const turn = axis.kind === 'number' ? period : DAY_MINUTES;
  for (const rows of groupBy(targets, ({ entry }) => entry.skill)) {
    const [steps, spans] = [true, false].map((is) => rows.filter(({ isStep }) => isStep === is));
    if (axis.kind !== 'number') groupBy(spans, ({ day }) => day).forEach(refuseSmallHours);
    if (steps.length === 0) continue;
    if (turn !== undefined)
      for (const list of groupBy(steps, ({ day }) => day)) followPastMidnight(list, turn);
    steps.sort((a, b) => startOf(a) - startOf(b));
    if (ofTime) refuseHoursFromOne(steps);
    const open = endSteps(steps, period);
    if (!ofTime) continue;
    const days = groupBy(steps, ({ day }) => day);
    refuseGaps(
      days.flatMap((list) => list.slice(0, -1)),
      timeline,
    );
    for (const list of days) if (open.has(list[list.length - 1])) refuseOpenEnd(list, timeline);
  }
}

function refuseNamedDay(row: Placed): void {
  const { date, weekday } = cellOf(row);
  if ((date ?? weekday) === undefined) return;
  refuseStep(
    row,
    'follows midnight, so it may be on the day that is named or on the next; put it first for that day, or count on, as in 24:00 and 25:00, for the next',
  );
}

/** As for Friday's 23:00-00:00 and then Friday's 00:00-01:00. */
function refuseSmallHours(rows: readonly Placed[]): void {
  rows.slice(1).forEach((row, at) => {
    const follows = startOf(row) + DAY_MINUTES === endOf(rows[at]);
    if (follows && startOf(row) - row.day * DAY_MINUTES < MORNING) refuseNamedDay(row);
  });
}

/** In 22:00, 23:00, 00:00, 01:00, the last two are on the next day. `steps` are in the table's order. */
function followPastMidnight(steps: readonly Placed[], turn: number): void {
  const starts = steps.map(startOf);
  const falls = starts.flatMap((start, at) => (start < starts[at - 1] ? at : []));
  const unlisted = starts[0] - starts[starts.length - 1];
  if (falls.length !== 1 || unlisted <= 0) return;
  const [fall] = falls;
  // With a longer way over midnight than from the last row to the first, the rows are only out of order.
  if (starts[fall] + turn - starts[fall - 1] > unlisted) {
    if (steps.length > 2) return;
    refuseStep(
      steps[1],
      'may be before the row above it, or on the next day; give both rows an end',
    );
  }
  refuseNamedDay(steps[fall]);
  for (const step of steps.slice(fall))
    step.intervals = [[startOf(step) + turn, startOf(step) + turn]];
}

/** Hours that are numbered 1 to 24 are often named by their ends. */
function refuseHoursFromOne(steps: readonly Placed[]): void {
  const hours = new Set(steps.map((step) => Number(cellOf(step).digits)));
  const last = steps.find((step) => Number(cellOf(step).digits) === 24);
  if (last === undefined || hours.size !== 24 || hours.has(0) || hours.has(25)) return;
  if (last.entry.numbers.demand === 0 || !/hour|time/i.test(cellOf(last).heading)) return;
  refuseStep(
    last,
    'may be the hour that ends then, or the one that starts; write starts from 0 to 23',
  );
}

/** Returns the steps that end before the next one starts. */
function endSteps(curve: readonly Placed[], period = Infinity): Set<Placed> {
  if (curve.length === 1) curve[0].entry.refuse('a single target needs an end or a duration');
  const open = new Set<Placed>();
  let length = startOf(curve[1]) - startOf(curve[0]);
  curve.forEach((step, at) => {
    const [start, next] = [startOf(step), curve.at(at + 1)];
    if (next && startOf(next) === start) next.entry.refuse('another row starts at the same time');
    const latest = next ? startOf(next) : Math.max(start, startOf(curve[0]) + period);
    // Were it as long as the row before it, 24:00 after 23:00 would ask for the hour of 00:00 again.
    if (
      latest === start &&
      step.entry.numbers.demand !== 0 &&
      step.entry.numbers.demand !== curve[0].entry.numbers.demand
    )
      step.entry.refuse('another row starts at the same time');
    const end = next?.day === step.day ? latest : Math.min(latest, sumOf(start, length));
    if (end < latest) open.add(step);
    step.intervals = [[start, end]];
    length = end - start;
  });
  return open;
}

/** Among hourly rows, one that is followed by none for hours may last an hour, or all that time. */
function refuseGaps(steps: readonly Placed[], { axis }: Timeline): void {
  if (steps.length < 2) return;
  const widths = steps.map(widthOf).sort((a, b) => a - b);
  const [usual, longest, secondLongest] = [
    widths[0],
    widths[widths.length - 1],
    widths[widths.length - 2],
  ];
  const isRegular = 3 * widths.filter((width) => width === usual).length >= 2 * widths.length;
  const hour = axis.kind === 'number' ? 1 : 60;
  const isGap = (width: number): boolean =>
    (isRegular && (usual <= hour ? width >= 2 * usual : width > 3 * usual)) ||
    (width === longest && width > 12 * secondLongest);
  const step = steps.find((row) => row.entry.numbers.demand !== 0 && isGap(widthOf(row)));
  if (step === undefined) return;
  const [short, long] = [sumOf(startOf(step), usual), endOf(step)].map((end) =>
    spanText(axis, [startOf(step), end]),
  );
  refuseStep(
    step,
    `may stand for ${short}, as the other rows suggest, or for ${long}; add a row with a demand of 0 where it ends, or a column "end"`,
  );
}

/** Uneven rows do not show how long the last one is, unless it would end as the last covers do. */
function refuseOpenEnd(steps: readonly Placed[], { axis, covers, period }: Timeline): void {
  const last = steps[steps.length - 1];
  if (last.entry.numbers.demand === 0 || steps.every((step) => widthOf(step) === widthOf(last)))
    return;
  const times = [0, -1, 1].map((turns) => endOf(last) + turns * (period ?? 0));
  const spans = covers.flatMap(({ intervals }) => intervals);
  const closes = spans.some(([, high]) => times.includes(high));
  if (closes && !spans.some(([low, high]) => times.some((time) => low <= time && time < high)))
    return;
  refuseStep(
    last,
    `is the last of rows that differ in length, so it may not be ${spanText(axis, last.intervals[0])}; add a row with a demand of 0 where it ends, or a column "end"`,
  );
}
