// A column that is not understood is left out only if it cannot have been meant to change the answer.
import { quote } from '@tuneplan/documents';
import { mentionsDays, readDays } from './cells/days.js';
import type { Column } from './columns.js';
import { wordsOf, type Field, type Side } from './headings.js';
import { refuse } from './options.js';
import type { Source } from './source.js';

const REMARKS = /^(notes?|comments?|remarks?|description|details|colou?r)$/;
const SUMS = /^((grand|row|daily|weekly) )?(totals?|sum|average|avg|mean)$/;
/** What a demand is worked out from. */
const WORKLOAD =
  /\b(calls?|contacts|volume|aht|sales|customers|patients|visitors|orders|tickets|footfall|traffic|occupancy|service level)\b/;
const COUNTERS = /^(|no|nr|row|index|period|slot|interval|unnamed 0)$|\b(no|nr|id|number|code)$/;
const PERSONAL =
  /^(employee|person|worker|staff( member)?|nurse|agent|who|(first|last|full) name|surname)( name| id)?$|\b(rest|contract\w*|consecutive|(max|maximum|min|minimum|weekly) (hours|shifts|days)|hours per week)\b/;
const NUMBER = /^\W*([A-Z]{3} ?)?\d/;
const SWITCH = /^(y|n|yes|no|true|false|x|on|off)$/i;
const WITHDRAWN = /^(inactive|disabled|cancell?ed|unavailable|not (active|available))$/i;

const MAIN: Record<Side, Field> = { covers: 'cost', targets: 'demand' };
const MEANINGS: Record<Side, string> = {
  covers: 'cost, "cost per hour", min or max',
  targets: 'demand or penalty',
};

/** Refuses the columns that may matter, and adds the others to `notes`. */
export function accountForUnused(sources: readonly Source[], notes: string[]): void {
  const unused = sources.map(unusedIn);
  sources.forEach((source, at) => {
    for (const column of unused[at].filter(({ isIgnored }) => !isIgnored)) {
      const other = sources.find((one) => one !== source);
      const doubt = doubtAbout(column, source) ?? (other && doubtBeside(column, source, other));
      if (doubt === undefined) continue;
      const advice =
        column.heading === ''
          ? 'give it a heading, or remove it'
          : `leave it out with --column ${quote(`${column.heading}=ignore`)}`;
      refuse(
        `${source.name}: line ${source.header.line}: column ${titleOf(column)} ${doubt}, or ${advice}`,
      );
    }
    if (unused[at].length > 0)
      notes.push(
        `${source.name}: these columns were not used: ${unused[at].map(titleOf).join(', ')}`,
      );
  });
}

function unusedIn({ columns }: Source): Column[] {
  return columns.filter(
    ({ meaning, grid, heading, values }) =>
      !meaning && !grid && (heading !== '' || values.length > 0),
  );
}

function titleOf({ heading, at }: Column): string {
  return heading === '' ? `number ${at + 1}` : quote(heading);
}

/** Why the column may matter, and what to do. */
function doubtAbout(column: Column, source: Source): string | undefined {
  const { values, heading } = column;
  const key = wordsOf(heading).join(' ');
  if (values.length === 0 || REMARKS.test(key)) return undefined;
  const mostly = (test: (cell: string) => unknown): boolean =>
    2 * values.filter((cell) => test(cell)).length >= values.length;
  const { side = 'targets' } = source;
  const hasNumbers = mostly((cell) => NUMBER.test(cell));
  const example = `such as ${quote(values.find((cell) => NUMBER.test(cell)) ?? values[0])}`;

  if (source.side !== 'targets' && PERSONAL.test(key) && !(hasNumbers && key === 'staff')) {
    return 'is about named people or their rest, which the solver does not plan: it says how many work each shift; list each shift once, with a column "max"';
  }
  const isCounter = COUNTERS.test(key) && new Set(values).size === values.length;
  const first = Number(values[0]);
  if (
    isCounter &&
    (/\b(id|code)$/.test(key) || values.every((cell, at) => Number(cell) === first + at))
  )
    return undefined;
  const hasMain = source.column(MAIN[side]) ?? source.columns.find(({ grid }) => grid);
  if (hasMain && side === 'targets' && (SUMS.test(key) || WORKLOAD.test(key))) return undefined;

  if (mostly((cell) => readDays(cell) ?? /^\d\d?(:\d\d| ?[ap]m)/i.exec(cell))) {
    return `has days or times, ${example}, but its heading is not known; call it day, start, end or break`;
  }
  if (hasNumbers || mostly((cell) => SWITCH.test(cell))) {
    const meanings = source.side ? MEANINGS[side] : 'cost, min, max, demand or penalty';
    return `has values ${example} that could change the answer, and no meaning in a table of ${source.side ?? 'covers and targets'}; call it ${meanings} if it is that`;
  }
  const withdrawn = values.find((cell) => WITHDRAWN.test(cell));
  if (withdrawn !== undefined)
    return `calls a row ${quote(withdrawn)}, which would count all the same; remove such rows`;
  if (values.every((cell) => /^[ap]\.?m\.?$/i.test(cell)) && !/shift|part/.test(key)) {
    return 'has halves of the day; write them in the cells of the times';
  }
  return undefined;
}

/** Text that may tie the rows to days or to skills, which the other table has. */
function doubtBeside(column: Column, source: Source, other: Source): string | undefined {
  const key = wordsOf(column.heading).join(' ');
  const days = column.values.find(mentionsDays);
  if (days !== undefined && !source.namesDays() && other.namesDays()) {
    return `speaks of days, as in ${quote(days)}, but each row would hold on every day; write its days in a column "day"`;
  }
  if (REMARKS.test(key) || COUNTERS.test(key) || column.values.length === 0) return undefined;
  if (other.column('skill')?.meaning?.isOfPeople && !source.column('skill')) {
    return 'may say what the skills of the other table refer to; call it skill if it does';
  }
  const own = new Set(column.values.map((cell) => cell.toLowerCase()));
  const isTwin = ({ heading, values, isIgnored }: Column): boolean =>
    !isIgnored &&
    new Set([...own, ...values.map((cell) => cell.toLowerCase())]).size > 1 &&
    (wordsOf(heading).join(' ') === key ||
      values.some((cell) => own.has(cell.toLowerCase()) && !NUMBER.test(cell)));
  const kinds = other.columns.filter(
    ({ meaning, heading }) => meaning?.field === 'name' && wordsOf(heading).join(' ') === key,
  );
  return [...unusedIn(other), ...kinds].some(isTwin)
    ? 'has its like in the other table, so it may say which covers can serve which targets; call it skill in both if it does'
    : undefined;
}
