// An instance from a table of covers and a table of targets, or from one table that has both.
import type { Instance, Limit } from '@tuneplan/micntp';
import { extentOf } from './arithmetic.js';
import type { Axis } from './axis.js';
import { dateOrderOf } from './cells/times.js';
import { countsInHours, isOfPeople, settleClocks } from './clocks.js';
import { coversOf } from './covers.js';
import { entriesOf } from './entries.js';
import { refuseMismatches } from './mismatches.js';
import { checkOptions, refuse, type RosterFile, type RosterOptions } from './options.js';
import { postTargets } from './posts.js';
import { skillsOf } from './skills.js';
import { Source } from './source.js';
import { summaryOf } from './summary.js';
import { sidesOf, tablesOf } from './tables.js';
import { countsPeople, spanCutter, targetsOf } from './targets.js';
import { layOut, type Timeline } from './timeline.js';
import { accountForUnused } from './unused.js';

export interface Roster {
  instance: Instance;
  /** What the instance's coordinates stand for. */
  axis: Axis;
  /** For the user: what each column was read as, the covers' lengths, and the span and total of the demand. */
  summary: string[];
  /** For the user: what was inferred or left out. */
  notes: string[];
}

/**
 * Reads covers and targets, such as shifts and demand, from one or two text tables or workbooks.
 *
 * @throws MicntpError for what cannot be read or could mean two things. The message names the cell
 * and says what to write.
 * @example
 * const { instance } = await readRoster([
 *   { name: 'shifts', content: 'Shift,Time,Cost\nDay,9am-5pm,120' },
 *   { name: 'demand', content: 'Time,Staff\n09:00,2\n13:00,3' },
 * ]);
 */
export async function readRoster(
  files: readonly RosterFile[],
  options: RosterOptions = {},
): Promise<Roster> {
  checkOptions(options);
  checkFiles(files);
  const notes: string[] = [];
  const tables = await tablesOf(files, options, notes);
  const order =
    options.dateOrder ??
    dateOrderOf(
      tables.flatMap(({ header, rows }) => [header, ...rows].flatMap(({ cells }) => cells)),
    );
  const sides = sidesOf(tables);
  const sources = tables.map((table, at) => new Source(table, sides[at], order));
  accountForUnused(sources, notes);
  const entries = sources.flatMap((source) => entriesOf(source, options));
  refuseMismatches(sources, entries);
  settleClocks(entries, sources, options, notes);
  const isOfTime = countsInHours(sources) || isOfPeople(sources);
  const timeline = layOut(entries, options.period, isOfTime);
  for (const side of ['covers', 'targets'] as const) {
    if (timeline[side].length === 0)
      refuse(`${tables[Math.max(0, sides.indexOf(side))].name}: it has no ${side}`);
  }
  if (options.period === undefined) accountForPeriod(timeline, notes);
  if (options.days === undefined && timeline.covers.some(({ stints }) => stints > 1)) {
    notes.push(
      'Whoever takes a cover works all of its days; --days apart fills each day by itself.',
    );
  }

  const { axis, period } = timeline;
  const covers = coversOf(timeline);
  const skills = skillsOf(timeline, notes);
  const cut = spanCutter(covers, period);
  const { targets, straddled } = targetsOf(timeline, cut, options, notes);
  const posts = postTargets(timeline, { skills, cut, straddled }, options, notes);
  const limits = limitsOf(options);
  const isCounted =
    posts.length > 0 ||
    entries.some(({ numbers }) => (numbers.demand ?? numbers.min) !== undefined);
  const instance: Instance = {
    // Rows of a roster are people, who come in whole numbers.
    variables: options.variables ?? (isCounted ? 'integer' : 'binary'),
    ...(options.minimize && { minimize: options.minimize }),
    ...(period !== undefined && { period }),
    ...(skills.size > 0 && { measurable: Object.fromEntries(skills) }),
    covers,
    targets: [...targets, ...posts],
    ...(limits.length > 0 && { limits }),
  };
  return { instance, axis, summary: summaryOf(sources, timeline, covers), notes };
}

function checkFiles(files: readonly RosterFile[]): void {
  const isFile = (file?: RosterFile): boolean =>
    typeof file?.name === 'string' &&
    (typeof file.content === 'string' || ArrayBuffer.isView(file.content));
  if (Array.isArray(files) && files.length > 0 && files.every(isFile)) return;
  refuse(
    'expected a list of files, each with a name, and a content that is a string or a Uint8Array',
  );
}

function limitsOf({ maxTotal, budget }: RosterOptions): Limit[] {
  return [
    ...(maxTotal === undefined ? [] : [{ id: 'max-total', max: maxTotal }]),
    ...(budget === undefined ? [] : [{ id: 'budget', max: budget, by: 'cost' as const }]),
  ];
}

/** Tells that time is a circle, or that plain numbers look as if it should be one. */
function accountForPeriod({ axis, period, covers, targets }: Timeline, notes: string[]): void {
  if (period !== undefined) {
    notes.push(
      `The ${axis.kind === 'week' ? 'week' : 'day'} repeats, so its end joins its start; --period none parts them.`,
    );
  }
  if (axis.kind !== 'number') return;
  const [first, last] = extentOf(targets.flatMap(({ intervals }) => intervals.flat()));
  const over = covers.find(({ intervals }) =>
    intervals.some(([low, high]) => low < last && high > last),
  );
  if (over === undefined) return;
  const length = last - first;
  if ((length === 24 || length === 7) && targets.some(({ entry }) => countsPeople(entry))) {
    over.entry.refuse(
      `this cover runs past ${last}, where the demand ends, so it may go on at ${first}; add --period ${length} if it does, or --period none`,
    );
  }
  if (
    first >= 0 &&
    last <= 24 &&
    covers.some(({ intervals }) => intervals.some(([, high]) => high > 24))
  ) {
    notes.push(
      'The numbers lie on a line. If they are hours of a day that repeats, add --period 24.',
    );
  }
}
