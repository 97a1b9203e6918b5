// Covers from the placed rows: their ids, and what each costs.
import { quote } from '@tuneplan/documents';
import type { Cover } from '@tuneplan/micntp';
import { extentOf, sumOf } from './arithmetic.js';
import { DAY_MINUTES, dayName, spanText } from './axis.js';
import { mentionsDays } from './cells/days.js';
import { spansOf } from './entries.js';
import { isWholeDay, lengthOf, type Placed, type Timeline } from './timeline.js';

/** A name that several rows share gets a prefix that tells them apart. */
export function nameDisambiguator(
  placed: readonly Placed[],
): (name: string, prefix: string) => string {
  const counts = new Map<string | undefined, number>();
  for (const { entry } of placed) counts.set(entry.name, (counts.get(entry.name) ?? 0) + 1);
  return (name, prefix) => (counts.get(name) === 1 ? name : `${prefix} ${name}`.trim());
}

export function coversOf(timeline: Timeline): Cover[] {
  const { axis, covers, targets } = timeline;
  refuseVagueWages(timeline);
  const named = nameDisambiguator(covers);
  const neededDays = new Set(targets.map(({ day }) => day));
  const ids = new Set<string>();
  return covers.map((row) => {
    const { entry, intervals } = row;
    const day = dayName(axis, Math.floor((intervals[0]?.[0] ?? 0) / DAY_MINUTES));
    const spans = intervals.map((interval) => spanText(axis, interval)).join(' ');
    const id =
      entry.name === undefined ? `${spans} ${entry.skill ?? ''}`.trim() : named(entry.name, day);
    if (ids.has(id)) {
      entry.refuse(
        `${quote(id)} is there twice; give each cover a name of its own, and a split one the columns "start 2" and "end 2"`,
      );
    }
    ids.add(id);
    refuseOtherHours(row, timeline);
    const { date, weekday } = entry.stints[0].spans[0].start;
    const isDaily = (date ?? weekday) === undefined;
    if (
      isDaily &&
      neededDays.size > 1 &&
      !entry.source.column('day') &&
      mentionsDays(entry.name ?? '')
    ) {
      entry.refuse(
        `${quote(entry.name ?? '')} names days, but would be offered on every day; write each row's days, or "daily", in a column "day"`,
      );
    }
    const cover: Cover = { id, intervals, ...entry.numbers };
    if (entry.numbers.cost !== undefined)
      cover.cost = sumOf(entry.numbers.cost * paidUnits(row, timeline), 0);
    // A row for every day is offered on the eve and on days without demand, but not required there.
    if (row.day < 0 || (isDaily && !neededDays.has(row.day))) delete cover.min;
    return entry.skill === undefined ? cover : { ...cover, type: entry.skill };
  });
}

function hoursOf({ intervals }: Placed, { axis, period }: Timeline): number {
  return lengthOf(intervals, period) / (axis.kind === 'number' ? 1 : 60);
}

/** How many times the row's cost is paid. */
function paidUnits(row: Placed, timeline: Timeline): number {
  const { entry, stints } = row;
  const { heading } = entry.source.column('cost') ?? {};
  if (entry.costPer === 'day' && hoursOf(row, timeline) > 24 * stints) {
    entry.refuse('this cover lasts over a day; give its whole cost, in a column "cost"', heading);
  }
  if (entry.costPer === 'day' || entry.costPer === 'shift') return stints;
  if (entry.costPer !== 'hour') return 1;
  if (entry.paid !== undefined) return (stints * entry.paid) / 3600;
  const isTimed = spansOf(entry).every(({ start }) => !isWholeDay(start));
  if (!isTimed || (timeline.axis.kind === 'number' && hoursOf(row, timeline) > 24)) {
    entry.refuse(
      'the cost is by the hour, and the row does not show its hours; write a start and an end such as 06:30',
      heading,
    );
  }
  if (entry.stints[0].breaks.length > 0) {
    entry.refuse(
      'the cost is by the hour, and the break may be paid or not; add a column "paid hours" beside the start and the end',
      heading,
    );
  }
  return hoursOf(row, timeline);
}

/** A column of hours beside the ends may leave out a break, but not half of the cover. */
function refuseOtherHours(row: Placed, timeline: Timeline): void {
  const { entry, stints } = row;
  if (entry.paid === undefined || timeline.axis.kind === 'number') return;
  const [stated, hours] = [entry.paid / 3600, hoursOf(row, timeline) / stints];
  if (2 * stated > hours && (stated < 2 * hours || (stints === 1 && entry.costPer !== 'hour')))
    return;
  const { heading = '' } = entry.source.column('duration') ?? {};
  entry.refuse(
    `the start and the end are ${sumOf(hours, 0)} hours apart, and not ${sumOf(stated, 0)}; correct them, or add --column ${quote(`${heading}=ignore`)}`,
    heading,
  );
}

/** `Wage` is that of a shift only if it grows with the shifts' lengths, or these are all alike. */
function refuseVagueWages(timeline: Timeline): void {
  const rows = timeline.covers.filter(
    ({ entry }) => entry.costPer === 'unsaid' && entry.numbers.cost,
  );
  const spreadOf = (value: (row: Placed) => number): number => {
    const [least, most] = extentOf(rows.map(value));
    return most / least;
  };
  const wageOf = ({ entry }: Placed): number => entry.numbers.cost ?? 1;
  if (rows.length === 0 || spreadOf((row) => hoursOf(row, timeline)) === 1) return;
  if (spreadOf((row) => wageOf(row) / hoursOf(row, timeline)) ** 2 < spreadOf(wageOf)) return;
  const { entry } = rows[0];
  const { heading = '' } = entry.source.column('cost') ?? {};
  entry.refuse(
    `${entry.numbers.cost} may be for an hour or for the whole cover; call the column ${quote(`${heading} per hour`)} or "cost"`,
    heading,
  );
}
