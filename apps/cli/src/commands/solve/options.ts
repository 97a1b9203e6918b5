import type { RosterOptions } from '@tuneplan/rosters';
import { InvalidArgumentError, Option } from 'commander';
import { positiveNumber } from '../../arguments.js';

export type InstanceFormat = 'json' | 'scp' | 'rail' | 'hgr';

/** Just under the longest string that Node can hold. */
export const MAX_INSTANCE_BYTES = 500 * 2 ** 20;

/** Listed here so that help loads no solver. A test compares it with the solver's own list. */
export const METHODS = [
  'greedy',
  'shortest-path',
  'consecutive-ones-lp',
  'lp',
  'mip',
  'portfolio',
  'dynamic-program',
];

export function fromOption(): Option {
  return new Option(
    '--from <format>',
    "the file's format; scp and rail are OR-Library's, hgr is PACE's",
  )
    .choices(['json', 'scp', 'rail', 'hgr', 'csv'])
    .default('json');
}

/** What tables cannot say of an instance. */
export interface CsvFlags extends Omit<RosterOptions, 'clock' | 'columns' | 'sheets'> {
  clock?: '24';
  column?: [heading: string, meaning: string][];
  sheet?: string[];
}

export function csvOptions(): Option[] {
  return [
    new Option('--variables <kind>', 'what amounts may be; integer if there are demands').choices([
      'binary',
      'integer',
      'continuous',
    ]),
    new Option('--minimize <what>', 'costs plus penalties, or penalties alone').choices([
      'cost',
      'penalty',
    ]),
    new Option('--period <length>', 'of the circle, in hours for times, or none').argParser(
      (text) => (text === 'none' ? text : positiveNumber(text)),
    ),
    new Option('--max-total <amount>', 'a limit on the amounts of all covers').argParser(
      positiveNumber,
    ),
    new Option('--budget <cost>', 'a limit on their cost').argParser(positiveNumber),
    new Option('--cut-targets', 'let covers relieve each other within a target'),
    new Option('--whole-targets', 'a single cover must contain each target that has an end'),
    new Option(
      '--overlaps <rule>',
      'whether targets at one time each need their own people',
    ).choices(['add', 'share']),
    new Option('--days <rule>', "whether the same people work all of a cover's days").choices([
      'together',
      'apart',
    ]),
    new Option(
      '--column <heading=meaning>',
      'such as Baristas=demand or Calls=ignore; repeatable',
    ).argParser(addColumn),
    new Option('--sheet <name>', 'a sheet of a workbook; repeatable').argParser(
      (name, names: string[] = []) => [...names, name],
    ),
    new Option('--encoding <name>', 'the code page, such as windows-1251'),
    new Option('--clock <hours>', 'of times without am or pm').choices(['24']),
    new Option('--date-order <order>', 'of dates such as 01/02/2026').choices(['dmy', 'mdy']),
  ].map((option) => option.helpGroup('For tables:'));
}

function addColumn(text: string, columns: CsvFlags['column'] = []): CsvFlags['column'] {
  const [, heading, meaning] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (meaning !== undefined) return [...columns, [heading, meaning]];
  throw new InvalidArgumentError('Expected a heading, = and its meaning, such as Baristas=demand.');
}

/** Reads `0.01` or `1%`. */
export function share(text: string): number {
  const value = /\d/.test(text) ? Number(text.replace(/%$/, 'e-2')) : NaN;
  if (value >= 0 && (value < 1 || text === '100%')) return value;
  throw new InvalidArgumentError(
    'Expected a share below 1, such as 0.01, or a percentage, such as 1%.',
  );
}
