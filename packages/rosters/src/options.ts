import { didYouMean, quote } from '@tuneplan/documents';
import { MicntpError, type Variables } from '@tuneplan/micntp';

/** A text table or an `.xlsx` workbook. */
export interface RosterFile {
  /** What messages call it. */
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** What tables cannot say, or leave in doubt. Messages name these by their flags, as `--date-order`. */
export interface RosterOptions {
  /** By default `integer` if there are demands or minimums, and otherwise `binary`. */
  readonly variables?: Variables;
  readonly minimize?: 'cost' | 'penalty';
  /** The circle's length, in hours if there are times. By default a day or a week is a circle. */
  readonly period?: number | 'none';
  /** A limit on the amounts of all covers. */
  readonly maxTotal?: number;
  /** A limit on their cost. */
  readonly budget?: number;
  /** Covers may relieve each other within any target. */
  readonly cutTargets?: boolean;
  /** A single cover must contain each target that has an end. */
  readonly wholeTargets?: boolean;
  /** Whether targets at the same time each need people of their own, or may share them. */
  readonly overlaps?: 'add' | 'share';
  /** Whether a cover with several days is worked on all of them, or is offered on each. */
  readonly days?: 'together' | 'apart';
  readonly dateOrder?: 'dmy' | 'mdy';
  /** A time without `am` or `pm` is on the 24-hour clock, whatever it looks like. */
  readonly clock?: 24;
  /** What columns mean, by their headings: any heading that is known, or `ignore`. */
  readonly columns?: Readonly<Record<string, string>>;
  /** The sheets of a workbook to read. */
  readonly sheets?: readonly string[];
  /** The code page of text, such as `windows-1251`. */
  readonly encoding?: string;
}

/** Sizes beyond which a file is refused, with the code `limit-exceeded`. */
export const ROSTER_LIMITS = Object.freeze({
  bytes: 20 * 2 ** 20,
  lines: 5_000_000,
  lineLength: 2 ** 20,
  columns: 5_000,
  cells: 20_000_000,
  /** Of a workbook, once it is unpacked. */
  unpackedBytes: 64 * 2 ** 20,
  /** Over which rows without a date are repeated. */
  days: 3_700,
  /** That are needed at one time and share people. */
  skills: 10,
});

type Check = [expected: string, holds: (value: unknown) => boolean];

const oneOf = (...choices: unknown[]): Check => [
  choices.map((choice) => JSON.stringify(choice)).join(' or '),
  (value) => choices.includes(value),
];
const isText = (value: unknown): boolean => typeof value === 'string';
const isAmount = (value: unknown): boolean => Number.isFinite(value) && Number(value) >= 0;

const CHECKS: Record<keyof RosterOptions, Check> = {
  variables: oneOf('binary', 'integer', 'continuous'),
  minimize: oneOf('cost', 'penalty'),
  period: [
    'a number above 0, or "none"',
    (value) => value === 'none' || (isAmount(value) && value !== 0),
  ],
  maxTotal: ['a number of 0 or more', isAmount],
  budget: ['a number of 0 or more', isAmount],
  cutTargets: oneOf(true, false),
  wholeTargets: oneOf(true, false),
  overlaps: oneOf('add', 'share'),
  days: oneOf('together', 'apart'),
  dateOrder: oneOf('dmy', 'mdy'),
  clock: oneOf(24),
  columns: [
    'a meaning for each heading',
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(isText),
  ],
  sheets: ['a list of names', (value) => Array.isArray(value) && value.every(isText)],
  encoding: ['the name of an encoding', isText],
};

export function refuse(reason: string): never {
  throw new MicntpError('invalid-input', reason);
}

/** A mistyped option would leave a default in force, which changes the answer. */
export function checkOptions(options: RosterOptions): void {
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHECKS, key))
      refuse(`unknown option ${quote(key)}; ${didYouMean(key, Object.keys(CHECKS))}`);
    const [expected, holds] = CHECKS[key as keyof RosterOptions];
    if (value !== undefined && !holds(value))
      refuse(`${key}: expected ${expected}, got ${quote(String(value))}`);
  }
  if (options.cutTargets && options.wholeTargets)
    refuse('--cut-targets and --whole-targets contradict each other');
}
