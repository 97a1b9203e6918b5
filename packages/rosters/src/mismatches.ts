// What one table says only in passing, where the other has a column for it or says otherwise.
import { quote } from '@tuneplan/documents';
import { weekdayOf } from './calendar.js';
import { mentionsDays, readDays } from './cells/days.js';
import { spansOf, type Entry } from './entries.js';
import { wordsOf } from './headings.js';
import { refuse } from './options.js';
import type { Source } from './source.js';
import { isWholeDay } from './timeline.js';

const ZONE = /[([](?:.*\b)?(UTC|GMT|[Ll]ocal|[A-Z]{1,2}[SDE]T|[ECMP]T)\b( ?[+-][\d:]+)?/;

export function refuseMismatches(sources: readonly Source[], entries: readonly Entry[]): void {
  if (sources.length < 2) return;
  sources.forEach((source, at) => {
    const [own, others] = [source, sources[1 - at]].map((one) =>
      entries.filter((entry) => entry.source === one),
    );
    refuseDaysInCaptions(source, others);
    refuseDemandByShift(own, others);
    refuseSkillsInNames(source, own, others);
  });
  refuseOtherZones(sources);
}

/** As for `Weekday shifts` above a table without days. A caption with a number may be a date of printing. */
function refuseDaysInCaptions(source: Source, others: readonly Entry[]): void {
  if (source.namesDays()) return;
  const weekdays = new Set(
    others
      .flatMap(spansOf)
      .flatMap(({ start: { date, weekday } }) =>
        date === undefined ? (weekday ?? []) : weekdayOf(date),
      ),
  );
  const caption = source.captions.find((text) => {
    if (!mentionsDays(text) || /\d/.test(text)) return false;
    const named = weekdaysIn(text);
    return [...weekdays].some((weekday) => !named.includes(weekday));
  });
  if (caption === undefined) return;
  refuse(
    `${source.name}: ${quote(caption)} names days, but each row would hold on every day; write its days, or "daily", in a column "day"`,
  );
}

function weekdaysIn(text: string): number[] {
  return text
    .replace(/ ?[-–] ?| to /g, '-')
    .split(/[^\p{L}-]+/u)
    .filter(mentionsDays)
    .map((word) => readDays(word))
    .flatMap((days) => (Array.isArray(days) ? days : []))
    .flatMap(({ weekday }) => weekday ?? []);
}

/** A row of demand that has a shift's name and no times would last all day. */
function refuseDemandByShift(own: readonly Entry[], others: readonly Entry[]): void {
  const isTimed = (entry: Entry): boolean => !isWholeDay(entry.stints[0].spans[0].start);
  const shifts = new Set(
    others
      .filter((entry) => entry.side === 'covers' && isTimed(entry))
      .flatMap(({ name }) => name?.toLowerCase() ?? []),
  );
  const row = own.find(
    (entry) =>
      entry.side === 'targets' && !isTimed(entry) && shifts.has(entry.name?.toLowerCase() ?? ''),
  );
  row?.refuse(
    `${quote(row.name ?? '')} has no times here, and so would last all day; give this table the columns "start" and "end"`,
  );
}

/** As for a shift `Bar early`, which would also serve at the till. */
function refuseSkillsInNames(
  source: Source,
  own: readonly Entry[],
  others: readonly Entry[],
): void {
  const column = source.column('name');
  if (source.column('skill') || others.length === 0) return;
  const { source: other } = others[0];
  const isJob = (one: Source): boolean => /^job$/i.test(one.column('name')?.heading ?? '');
  const texts = other.column('skill')?.meaning?.isOfPeople
    ? others.map(({ skill }) => skill)
    : others.map(({ name }) => (isJob(source) && isJob(other) ? name : undefined));
  const skills = new Set(
    texts.flatMap((text) => text?.split(/[,;|]/) ?? []).map((text) => wordsOf(text).join(' ')),
  );
  if (skills.size < 2) return;
  const advice = 'give both tables a column "skill", in which an empty cell restricts nothing';
  const title = source.captions.find((text) => skills.has(wordsOf(text).join(' ')));
  if (title !== undefined)
    refuse(
      `${source.name}: ${quote(title)} is a skill of the other table, and seems to head rows; ${advice}`,
    );
  for (const { name = '', refuse: refuseRow } of own) {
    const words = wordsOf(name);
    // Shifts and skills may both be lettered or numbered.
    const skill = [words.join(' '), ...words].find(
      (word) => /\p{L}{2}/u.test(word) && skills.has(word),
    );
    if (skill === undefined) continue;
    refuseRow(
      `${quote(name)} names ${quote(skill)} of the other table, but the row would go with any skill; ${advice}`,
      column?.heading,
    );
  }
}

function refuseOtherZones(sources: readonly Source[]): void {
  const headings = sources.map((source) => source.column('start')?.heading ?? '');
  const [first, second] = headings.map((heading) =>
    ZONE.exec(heading)?.slice(1).join('').toUpperCase().replace('GMT', 'UTC'),
  );
  if (first === undefined || second === undefined || first === second) return;
  sources[1].refuse(
    sources[1].header.line,
    `its time zone is not that of ${quote(headings[0])} in the other table; write both tables in one zone`,
    headings[1],
  );
}
