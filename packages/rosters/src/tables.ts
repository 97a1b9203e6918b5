// Finds the tables in the files, and which of them has the covers.
import { counted, didYouMean, firstFew, quote } from '@tuneplan/documents';
import { isZip, readTables, TableError, type Table } from '@tuneplan/documents/tables';
import { MicntpError } from '@tuneplan/micntp';
import { readDays } from './cells/days.js';
import { hasClockTime } from './cells/spans.js';
import { hourColumns } from './columns.js';
import { meaningOf, sideNamed, wordsOf, type Field, type Meaning, type Side } from './headings.js';
import { refuse, ROSTER_LIMITS, type RosterFile, type RosterOptions } from './options.js';

export interface NamedTable extends Table {
  /** The file, and the sheet if it has any. */
  readonly name: string;
  /** What each heading says, or what the user says of it. */
  readonly meanings: readonly (Meaning | 'ignore' | undefined)[];
}

type Glossary = (heading: string) => Meaning | 'ignore' | undefined;

const keyOf = (heading: string): string => wordsOf(heading).join('') || heading.trim();

export async function tablesOf(
  files: readonly RosterFile[],
  options: RosterOptions,
  notes: string[],
): Promise<NamedTable[]> {
  const glossary = glossaryOf(options.columns ?? {});
  const tables: NamedTable[] = [];
  for (const file of files) tables.push(...(await tablesIn(file, options, glossary, notes)));

  const headings = tables.flatMap(({ header }) => header.cells).filter((cell) => cell !== '');
  for (const heading of Object.keys(options.columns ?? {})) {
    if (headings.some((other) => keyOf(other) === keyOf(heading))) continue;
    refuse(`--column: no column is called ${quote(heading)}; ${didYouMean(heading, headings)}`);
  }
  const missing = options.sheets?.find((name) =>
    tables.every(({ sheet }) => sheet === undefined || keyOf(sheet) !== keyOf(name)),
  );
  if (missing !== undefined) refuse(`--sheet: no sheet with a table is called ${quote(missing)}`);
  if (tables.length > 2) {
    const places = firstFew(tables, ({ name, header }) => `${name} (line ${header.line})`);
    const advice = tables.some(({ sheet }) => sheet) ? 'choose with --sheet, or join' : 'join';
    refuse(
      `expected a table of covers and one of targets, got ${counted(tables.length, 'table')}: ${places}; ${advice} those of one kind under one header`,
    );
  }
  tables.forEach(refuseLostRows);
  return tables;
}

function glossaryOf(columns: Readonly<Record<string, string>>): Glossary {
  const given = new Map(
    Object.entries(columns).map(([heading, word]) => {
      const meaning = /^ignored?$/i.test(word) ? ('ignore' as const) : meaningOf(word);
      if (meaning !== undefined) return [keyOf(heading), meaning];
      return refuse(
        `--column: expected a meaning such as demand, cost, "cost per hour", start, end, day, skill or ignore, got ${quote(word)}`,
      );
    }),
  );
  return (heading) => (given.size > 0 && given.get(keyOf(heading))) || meaningOf(heading);
}

async function tablesIn(
  { name, content }: RosterFile,
  { sheets, encoding }: RosterOptions,
  glossary: Glossary,
  notes: string[],
): Promise<NamedTable[]> {
  const own: string[] = [];
  const limits = { noun: 'table', ...ROSTER_LIMITS };
  const knownHeadings = (cells: readonly string[], isFirst: boolean): number =>
    countHeadings(cells, isFirst, glossary);
  const tables = await readTables(content, { limits, knownHeadings, sheets, encoding }, own).catch(
    (error: unknown) => {
      if (!(error instanceof TableError)) throw error;
      const place = error.line === undefined ? '' : `line ${error.line}: `;
      throw new MicntpError(error.kind, `${name}: ${place}${error.message}`);
    },
  );
  if (tables.length === 0) {
    const chosen = sheets && typeof content !== 'string' && isZip(content);
    refuse(
      `${name}: found no header${chosen ? ' in a sheet that --sheet names' : ''}; expected a line that names the columns, such as "shift,start,end,cost" or "start,end,demand", or --column HEADING=start for a heading of your own`,
    );
  }
  for (const note of own) notes.push(`${name}: ${note}`);
  return tables.map((table) => ({
    ...table,
    name: table.sheet === undefined ? name : `${name}, sheet ${quote(table.sheet)}`,
    meanings: table.header.cells.map(glossary),
  }));
}

function countHeadings(cells: readonly string[], isFirst: boolean, glossary: Glossary): number {
  const words = cells.filter((cell) => !/^\d/.test(cell));
  const fields = new Set(words.map((cell) => fieldOf(glossary(cell))).filter((field) => field));
  const hasTimes = fields.has('start') || fields.has('duration');
  if (!isFirst && !hasTimes) return 0;
  const days = cells.filter((cell) => readDays(cell) !== undefined).length;
  const values = cells.filter((cell) => /^\d/.test(cell) && readDays(cell) === undefined);
  // `Time,09:00,17:00` may head a matrix, but below a header it is a shift.
  if (!isFirst) return values.length > 0 ? 0 : fields.size + days;
  const hours = hourColumns(cells).length;
  const corner = cells.find((cell) => cell !== '') ?? '';
  const isCorner = fields.size > 0 || /^\d|day|date|time|hour/i.test(corner);
  if (hours > 0 && isCorner && days === 0) return fields.size + hours;
  const known = fields.size + (days > 1 || hasTimes ? days : 0);
  return (hasTimes || fields.has('day') || known > 1) && known > values.length ? known : 0;
}

function fieldOf(meaning: Meaning | 'ignore' | undefined): Field | undefined {
  return meaning === 'ignore' ? undefined : meaning?.field;
}

/** What is passed over must not be rows, nor say on which days the rows below it hold. */
function refuseLostRows({ name, titles, remarks, header, rows }: NamedTable): void {
  const timed = titles.filter(({ cells }) => cells.length > 1 && cells.some(hasClockTime));
  if (timed.length > 1) {
    refuse(
      `${name}: line ${timed[0].line}: this looks like a row, but the first header is in line ${header.line}; give it a header such as "shift,start,end,cost", or remove it`,
    );
  }
  for (const { line, cells } of remarks) {
    const text = cells.join('').replace(/^[#\s]+|:$/g, '');
    if (line > (rows.at(-1)?.line ?? 0) || readDays(text) === undefined) continue;
    refuse(
      `${name}: line ${line}: ${quote(text)} seems to head the rows below it; write each row's day in a column "day"`,
    );
  }
}

/** Undefined for a table whose column `kind` says the side of each row. */
export function sidesOf(tables: readonly NamedTable[]): (Side | undefined)[] {
  const hasKinds = tables.map(({ meanings, rows }) => {
    const at = meanings.findIndex((meaning) => fieldOf(meaning) === 'kind');
    return (
      at >= 0 && (tables.length === 1 || rows.every(({ cells }) => sideNamed(cells[at] ?? '')))
    );
  });
  if (tables.length === 1 && !hasKinds[0]) {
    refuse(
      `${tables[0].name}: give a second file with the targets, or add a column "kind" that says "cover" or "target"`,
    );
  }
  // Covers come first, unless the tables show that it is the other way round.
  const isSwapped = tables.length > 1 && signsOfCovers(tables[1]) > signsOfCovers(tables[0]);
  const sides: Side[] = isSwapped ? ['targets', 'covers'] : ['covers', 'targets'];
  return hasKinds.map((has, at) => (has ? undefined : sides[at]));
}

/** Below 0 if it looks more like targets. */
function signsOfCovers({ meanings, header, sheet = '' }: NamedTable): number {
  const has = (...fields: Field[]): boolean =>
    meanings.some((meaning) => fields.some((field) => field === fieldOf(meaning)));
  const signs: [holds: boolean, weight: number][] = [
    [has('cost', 'max', 'days off'), 4],
    [has('demand', 'penalty', 'size') || hourColumns(header.cells).length > 0, -4],
    [has('end', 'duration') && has('min'), 1],
    [header.cells.some((cell) => /^(shift|pattern|tour|cover)\b/i.test(cell)), 2],
    [sideNamed(sheet) === 'covers', 2],
    [sideNamed(sheet) === 'targets', -2],
  ];
  return signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
