// The solver counts a cover for every target that it contains, but a person fills one post at a time.
// By Hall's theorem, the people on duty can be dealt out to the posts exactly if, for each group of
// skills, those who have any of them are as many as the group needs. So each group becomes a target.
import { quote } from '@tuneplan/documents';
import type { Interval } from '@tuneplan/intervals';
import type { Target } from '@tuneplan/micntp';
import { sumOf } from './arithmetic.js';
import { spanText } from './axis.js';
import { ROSTER_LIMITS, type RosterOptions } from './options.js';
import { countsPeople, type Cutter } from './targets.js';
import type { Placed, Timeline } from './timeline.js';

/** Undefined stands for a post that anybody can fill. */
type Skill = string | undefined;

export interface Staff {
  /** The skills that each type of cover has. The groups are added to these. */
  readonly skills: Map<string, string[]>;
  readonly cut: Cutter;
  /** The rows that a single cover must contain, although some start or end within them. */
  readonly straddled: ReadonlySet<Placed>;
}

/** The further targets that keep anybody from filling two posts at once. */
export function postTargets(
  timeline: Timeline,
  staff: Staff,
  { overlaps, variables }: RosterOptions,
  notes: string[],
): Target[] {
  const { axis, covers, targets: rows } = timeline;
  const isOfPeople = rows.some(
    ({ entry }) =>
      countsPeople(entry) ||
      (entry.skill !== undefined && entry.source.column('skill')?.meaning?.isOfPeople) ||
      (axis.kind !== 'number' && entry.numbers.demand !== undefined),
  );
  if (overlaps === 'share') return [];
  if (overlaps === undefined && !isOfPeople) {
    if (axis.kind !== 'number' && !overlapsIn(timeline).next().done)
      notes.push(
        'A cover counts for all the targets within it, even at one time; --overlaps add gives each its own.',
      );
    return [];
  }
  const lists = [...staff.skills.values()].map((list) => new Set<Skill>(list));
  const anyHasAll = covers.some(({ entry }) => entry.skill === undefined);
  const areShared = (a: Skill, b: Skill): boolean =>
    anyHasAll || lists.some((list) => list.has(a) && list.has(b));
  const needOf = ({ entry }: Placed): number =>
    variables === 'continuous' ? (entry.numbers.demand ?? 1) : Math.ceil(entry.numbers.demand ?? 1);

  const targets: Target[] = [];
  for (const [span, active] of overlapsIn(timeline)) {
    if (overlaps === undefined) refuseDoubles(active, spanText(axis, span));
    for (const group of groupsOf(active, areShared)) {
      const posts = active.filter(({ entry }) => group.includes(entry.skill));
      if (posts.length < 2) continue;
      refuseInexact(posts, staff, spanText(axis, span));
      const type = group.includes(undefined) ? undefined : group.toSorted().join(' or ');
      for (const list of staff.skills.values()) {
        if (
          type !== undefined &&
          !list.includes(type) &&
          list.some((skill) => group.includes(skill))
        )
          list.push(type);
      }
      const demand = posts.reduce((sum, post) => sumOf(sum, needOf(post)), 0);
      for (const { intervals } of staff.cut(span)) {
        const id = [spanText(axis, intervals[0]), type, 'in all'].filter(Boolean).join(' ');
        targets.push({ id, intervals, demand, ...(type !== undefined && { type }) });
      }
    }
  }
  if (targets.length > 0 && overlaps === undefined) {
    notes.push(
      'A person fills one post at a time, and may change posts; --overlaps share lets one count for several.',
    );
  }
  return targets;
}

/** Each stretch in which the same two or more rows ask for something, with those rows. */
function* overlapsIn({ targets, period }: Timeline): Generator<[Interval, Placed[]]> {
  const events = targets
    .filter(({ entry }) => entry.numbers.demand !== 0)
    .flatMap((row) =>
      row.intervals
        .flatMap((span) => arcsOf(span, period))
        .filter(([low, high]) => low < high)
        .flatMap(([low, high]) => [
          { row, at: low, change: 1 },
          { row, at: high, change: -1 },
        ]),
    )
    .sort((a, b) => a.at - b.at);
  const depths = new Map<Placed, number>();
  for (const [index, { row, at, change }] of events.entries()) {
    const depth = (depths.get(row) ?? 0) + change;
    if (depth === 0) depths.delete(row);
    else depths.set(row, depth);
    const next = events.at(index + 1)?.at ?? at;
    if (next > at && depths.size > 1) yield [[at, next], [...depths.keys()]];
  }
}

function arcsOf([low, high]: Interval, period?: number): Interval[] {
  if (period === undefined || (low >= 0 && low <= high && high <= period)) return [[low, high]];
  if (high - low >= period) return [[0, period]];
  const [from, to] = [low, high].map((end) => sumOf(((end % period) + period) % period, 0));
  return from <= to
    ? [[from, to]]
    : [
        [from, period],
        [0, to],
      ];
}

/** Rows of different skills are different posts. Of any others, one may be part of the other. */
function refuseDoubles(active: readonly Placed[], when: string): void {
  const seen = new Map<Skill, Placed>();
  for (const row of active.toSorted((a, b) => a.entry.line - b.entry.line)) {
    const { skill } = row.entry;
    const [first] = seen.values();
    const other = seen.get(skill) ?? (skill === undefined ? first : seen.get(undefined));
    seen.set(skill, row);
    if (other === undefined) continue;
    row.entry.refuse(
      `line ${other.entry.line} asks for ${when} too; add --overlaps add if each row needs people of its own, or --overlaps share if the same people count for both`,
    );
  }
}

/** The groups of skills that hang together. Any other asks only for what its parts do. */
function groupsOf(
  active: readonly Placed[],
  areShared: (a: Skill, b: Skill) => boolean,
): Skill[][] {
  const all = [...new Set(active.map(({ entry }) => entry.skill))];
  const named = all.filter((skill) => skill !== undefined).sort();
  const groups = new Map(named.map((skill) => [JSON.stringify([skill]), [skill]]));
  for (const group of groups.values()) {
    if (groups.size >= 2 ** ROSTER_LIMITS.skills + named.length) {
      active[0].entry.refuse(
        `more than ${ROSTER_LIMITS.skills} skills share people at one time; give each cover one skill, with a row for each`,
      );
    }
    for (const skill of named) {
      if (group.includes(skill) || !group.some((other) => areShared(skill, other))) continue;
      const larger = [...group, skill].sort();
      groups.set(JSON.stringify(larger), larger);
    }
  }
  return all.includes(undefined) ? [...groups.values(), all] : [...groups.values()];
}

/** Counting heads does not say which post stays empty, nor that one person keeps a post throughout. */
function refuseInexact(posts: readonly Placed[], { straddled }: Staff, when: string): void {
  const advice = 'give each cover one skill, with a row for each, and each skill one row at a time';
  for (const post of posts) {
    const { entry } = post;
    const field = entry.numbers.penalty === undefined ? entry.size && 'size' : 'penalty';
    if (field)
      entry.refuse(
        `a ${quote(field)} cannot be kept apart from the other posts of ${when}; ${advice}`,
      );
    if (straddled.has(post))
      entry.refuse(
        `a whole task cannot be kept apart from the other posts of ${when}; add --cut-targets, or ${advice}`,
      );
  }
}
