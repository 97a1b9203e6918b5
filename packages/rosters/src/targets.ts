// Targets from the placed rows: cut into pieces where covers may relieve each other, or else whole.
import { counted, quote } from '@tuneplan/documents';
import { ContainmentIndex, type Interval } from '@tuneplan/intervals';
import { targetsOver, type Cover, type Target } from '@tuneplan/micntp';
import { spanText } from './axis.js';
import { nameDisambiguator } from './covers.js';
import type { Entry } from './entries.js';
import type { RosterOptions } from './options.js';
import { isWholeDay, type Placed, type Timeline } from './timeline.js';

export type Cutter = (span: Interval, penalty?: number) => Target[];

/** Cuts a span where covers start or end. On a line, which may be long, it looks only at the near ones. */
export function spanCutter(covers: readonly Cover[], period?: number): Cutter {
  const ends = new Set(covers.flatMap(({ intervals }) => intervals.flat()));
  const points = Array.from(ends, (end): Interval => [end, end]);
  const index = new ContainmentIndex(points);
  return (span, penalty) => {
    const intervals = period === undefined ? index.inside(...span).map((at) => points[at]) : points;
    return targetsOver(span, { covers: [{ intervals }], period, penalty });
  };
}

/** Whether its heading, or its place in a grid, says that the row counts people. */
export function countsPeople({ source }: Entry): boolean {
  const column = source.column('demand');
  return column ? column.meaning?.isOfPeople === true : source.columns.some(({ grid }) => grid);
}

/** Whether most rows begin where another ends, as the steps of a curve do. */
function adjoin({ targets }: Timeline): boolean {
  const ends = new Set(
    targets.map(({ intervals, entry }) => `${intervals.at(-1)?.[1]} ${entry.skill}`),
  );
  const joined = targets.filter(({ intervals, entry }) =>
    ends.has(`${intervals[0]?.[0]} ${entry.skill}`),
  );
  return 2 * joined.length >= targets.length;
}

/** The targets, and the rows that stay whole although a cover starts or ends within them. */
export function targetsOf(
  timeline: Timeline,
  cut: Cutter,
  { cutTargets, wholeTargets }: RosterOptions,
  notes: string[],
): { targets: Target[]; straddled: Set<Placed> } {
  const { axis, targets: rows } = timeline;
  const hasTimes = axis.kind !== 'number';
  const named = nameDisambiguator(rows);
  const isCurve = hasTimes && adjoin(timeline);
  const ids = new Set<string>();
  const straddled = new Set<Placed>();
  let relieved = 0;
  const targets = rows.flatMap((row) => {
    const { entry, intervals, isStep } = row;
    const { demand, penalty } = entry.numbers;
    const [{ start, end }] = entry.stints[0].spans;
    const isOpen = demand !== undefined && !entry.isTask && !wholeTargets;
    const isStaffing = isOpen && !isWholeDay(start) && (isCurve || countsPeople(entry));
    const isCut = isStep || cutTargets || isStaffing;
    if (hasTimes && isOpen && end && intervals[0][0] === intervals[0][1]) {
      entry.refuse(
        `the end ${quote(end.text)} is the start, which may mean a moment or a whole day; write a day as 00:00 to 24:00, or add --whole-targets for a moment`,
        end.heading,
      );
    }
    const pieces =
      isCut || hasTimes || countsPeople(entry)
        ? intervals.flatMap((span) => cut(span, penalty))
        : [];
    if (pieces.length > intervals.length && demand !== 0) {
      if (!isCut && isOpen) {
        entry.refuse(
          `a cover starts or ends within ${spanText(axis, intervals[0])}; add --cut-targets if covers may relieve each other there, or --whole-targets if each must last throughout`,
        );
      }
      if (!isCut) straddled.add(row);
      else if (!isStep && !cutTargets) relieved++;
    }
    // A row that needs no cutting keeps its intervals together, and so its name.
    const isWhole = !isCut || (!isStep && !cutTargets && pieces.length === 1);
    return (isWhole ? [{ intervals }] : pieces).map((piece): Target => {
      const spans = piece.intervals.map((interval) => spanText(axis, interval)).join(' ');
      const skill = entry.skill ?? '';
      const label =
        entry.name === undefined ? `${spans} ${skill}`.trim() : named(entry.name, spans);
      let id = isCut && pieces.length > 1 && label === entry.name ? `${spans} ${label}` : label;
      // Whether rows at the same time add up is decided later.
      if (ids.has(id)) id = `${id} (line ${entry.line})`;
      if (ids.has(id))
        entry.refuse(`${quote(label)} is there twice; add the two up, or give each a name`);
      ids.add(id);
      const size =
        entry.size &&
        (hasTimes
          ? entry.size.seconds / 60
          : Number(entry.size.digits ?? entry.size.seconds / 3600));
      return {
        ...entry.numbers,
        ...piece,
        id,
        ...(entry.skill !== undefined && { type: entry.skill }),
        ...(size !== undefined && { size: piece.intervals.map(() => size) }),
      };
    });
  });
  if (relieved > 0) {
    notes.push(
      `Covers may relieve each other within ${counted(relieved, 'target')}; --whole-targets makes each last throughout.`,
    );
  }
  if (straddled.size > 0 && !wholeTargets) {
    notes.push(
      `A cover starts or ends within ${counted(straddled.size, 'target')}, and so does not count there; --cut-targets lets covers relieve each other.`,
    );
  }
  return { targets, straddled };
}
