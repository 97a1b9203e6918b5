// What people call the columns of covers and of targets.
const NAMES = {
  kind: 'kind, record, row type',
  name: 'id, name, shift, shift name, shift id, shift code, cover, target, task, task name, job, label, code, pattern, tour',
  day: 'day, days, date, weekday, weekdays, day of week, day of the week, dow, start date, start day, days worked, work days, working days',
  'end date': 'end date, end day',
  'days off': 'day off, days off, off days, rest days',
  start:
    'start, starts, from, begin, begins, low, start time, starting time, start hour, starts at, time from, from time, time start, time in, clock in, time, times, time of day, time slot, time period, hour, hour of day, slot, interval, interval start, period, period start, timestamp, datetime, date time, when, start 1, from 1, shift start, shift time, shift times',
  end: 'end, ends, to, until, till, finish, stop, high, end time, ending time, finish time, stop time, end hour, ends at, time to, to time, time end, time out, clock out, interval end, period end, end 1, to 1, shift end',
  duration:
    'duration, length, hours, hrs, minutes, shift length, shift hours, paid hours, length hours, duration hours, length minutes, duration minutes, duration min',
  'start 2': 'start 2, from 2, low 2, second start',
  'end 2': 'end 2, to 2, high 2, second end',
  break: 'break, breaks, break time, break start, break from, lunch, lunch break, lunch start',
  'break end': 'break end, break to, break until, lunch end',
  min: 'min, minimum, at least',
  max: 'max, maximum, at most, available',
  demand: 'count',
  penalty: 'penalty',
  skill: 'type, skill, skills, role, roles, required skill, skill required, skill needed',
  size: 'size',
} as const;

export type Field = keyof typeof NAMES | 'cost';
export type Side = 'covers' | 'targets';

export interface Meaning {
  readonly field: Field;
  /** What a cost is for. `unsaid` for a wage, which is often by the hour. */
  readonly per?: 'hour' | 'day' | 'shift' | 'unsaid';
  /** The seconds in one unit of a length, if the heading names it. */
  readonly unit?: number;
  /** The heading counts people, or names what they can do. */
  readonly isOfPeople?: boolean;
}

const FIELDS = new Map(
  Object.entries(NAMES).flatMap(([field, names]) =>
    names.split(', ').map((name) => [name.replaceAll(' ', ''), field as Field] as const),
  ),
);

const anyOf = (words: string): RegExp => new RegExp(`^(${words.replaceAll(' ', '|')})$`);
const PEOPLE = anyOf(
  'staff staffing people persons personnel headcount heads? ftes? crew agents nurses doctors workers employees guards officers operators drivers cashiers volunteers technicians',
);
const NEED = anyOf('demand needs? needed required requirements? reqd?');
const COUNT = anyOf('no number num count of on duty level total');
const LEAST = anyOf('min minimum');
const MOST = anyOf('max maximum available');
/** What may be needed, or be in demand, and is not a number of covers. */
const WORKLOAD = anyOf(
  'h hrs? hours? mins minutes? seconds? days? weeks? times? calls? contacts orders? customers? patients? visitors? tickets? sales units? items? breaks? skills? percent',
);
const MONEY = anyOf('costs? price pay wages? rate salary');
const HOUR = anyOf('hourly hours? hrs? h ph');
const OF_MONEY = anyOf(
  'per an? in each total labou?r unit person staff shift day daily usd eur gbp chf cad aud jpy inr sek nok dkk pln czk',
);
const ONE_COVER = anyOf(
  'cover pattern tour item use worker employee agent nurse doctor guard officer operator driver cashier',
);
const LONGER_THAN_A_DAY = anyOf('week wk fortnight month year');

/** In lower case, without punctuation. `startTime` is two words. */
export function wordsOf(heading: string): string[] {
  const parted = heading.normalize('NFKC').replace(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, ' ');
  return (
    parted
      .toLowerCase()
      .replace('%', ' percent ')
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** Capitals and punctuation make no difference, nor does a remark in brackets that changes no unit. */
export function meaningOf(heading: string): Meaning | undefined {
  if (heading.length > 200) return undefined;
  const all = wordsOf(heading);
  const words = wordsOf(heading.normalize('NFKC').replace(/\(.*\)|\[.*\]/g, ''));
  const field = FIELDS.get(all.join('')) ?? FIELDS.get(words.join(''));
  if (hasOtherUnit(heading, field)) return undefined;
  if (field === 'duration' || field === 'size') return { field, unit: unitIn(all) };
  if (field === 'skill') return { field, isOfPeople: words[0] !== 'type' };
  if (field === 'start' && all.some((word) => word.startsWith('end')) && !all.includes('start'))
    return undefined;
  // The half of the day belongs in the cells.
  if (field !== undefined) return all.includes('pm') && !all.includes('am') ? undefined : { field };
  return costIn(words, all) ?? amountIn(words, all);
}

/** As in `Max (hours)`, `Max staff (per week)` and `Cost (per slot)`. */
function hasOtherUnit(heading: string, field: Field | undefined): boolean {
  if (field !== undefined && !['min', 'max', 'demand'].includes(field)) return false;
  const remark = /\(.*\)|\[.*\]/.exec(heading.normalize('NFKC'))?.[0] ?? '';
  const words = wordsOf(remark.replaceAll('/', ' per '));
  const isCost = wordsOf(heading).some((word) => MONEY.test(word));
  return words.some((word, at) => {
    if (words[at - 1] !== 'per') return field !== undefined && WORKLOAD.test(word);
    return isCost
      ? ![HOUR, OF_MONEY, PEOPLE, ONE_COVER].some((known) => known.test(word))
      : LONGER_THAN_A_DAY.test(word);
  });
}

function unitIn(words: readonly string[]): number | undefined {
  const units: [RegExp, number][] = [
    [/^(m|mins?|minutes?)$/, 60],
    [/^(s|secs?|seconds?)$/, 1],
    [/^(d|days?)$/, 86_400],
    [HOUR, 3600],
  ];
  return units.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

function costIn(words: readonly string[], all: readonly string[]): Meaning | undefined {
  const has = (pattern: RegExp): boolean => all.some((word) => pattern.test(word));
  const isCost =
    words.some((word) => MONEY.test(word)) &&
    words.every((word) => MONEY.test(word) || HOUR.test(word) || OF_MONEY.test(word));
  if (!isCost || has(/^(week|wk|month|year|annu|min|percent|\d)/)) return undefined;
  if (has(HOUR)) return { field: 'cost', per: 'hour' };
  if (has(/^shift$/)) return { field: 'cost', per: 'shift' };
  if (has(/^(day|daily)$/)) return { field: 'cost', per: 'day' };
  if (has(/^(costs?|price|total)$/)) return { field: 'cost' };
  return has(/^(rate|salary)$/) ? undefined : { field: 'cost', per: 'unsaid' };
}

/** Such as `Agents required`, `No. of staff`, `Max staff` or `Baristas needed`. */
function amountIn(words: readonly string[], all: readonly string[]): Meaning | undefined {
  const has = (pattern: RegExp): boolean => all.some((word) => pattern.test(word));
  if (all.some((word, at) => WORKLOAD.test(word) && all[at - 1] !== 'per')) return undefined;
  const others = words.filter((word) =>
    [PEOPLE, NEED, COUNT, LEAST, MOST].every((pattern) => !pattern.test(word)),
  );
  const isTrade = others.length === 1 && others[0].endsWith('s') && has(/^(needed|required)$/);
  if (others.length > 0 && !isTrade) return undefined;
  const isOfPeople = isTrade || has(PEOPLE);
  if (!isOfPeople && !words.some((word) => NEED.test(word))) return undefined;
  if (has(MOST)) return { field: 'max', isOfPeople };
  return { field: has(LEAST) ? 'min' : 'demand', isOfPeople };
}

/** The fields that only one side has. */
export const OWN_FIELDS: Record<Side, readonly Field[]> = {
  covers: ['cost', 'min', 'max', 'days off'],
  targets: ['demand', 'penalty', 'size'],
};

/** The side that a cell of the column `kind`, or the name of a sheet, names. */
export function sideNamed(word: string): Side | undefined {
  if (/^(cover|shift)s?$/i.test(word)) return 'covers';
  return /^(target|demand|task)s?$/i.test(word) ? 'targets' : undefined;
}
