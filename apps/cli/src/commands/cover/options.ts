// Flags that several of the radio commands share. Their values are read once a command runs.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { positiveNumber, wholeNumber } from '../../arguments.js';

export interface ListFlags {
  unit?: string;
  column?: string;
  where?: string[];
  encoding?: string;
  channelWidth?: string;
  priority?: string[];
}

export interface RadioFlags {
  sampleRate?: string;
  usable?: string;
  dcGuard?: string;
  range?: string;
  hole?: string[];
  count?: number;
}

export interface SearchFlags extends ListFlags, RadioFlags {
  receiver?: string;
  timeLimit?: number;
}

export const DEFAULT_TIME_LIMIT = 20;

export const LIST_HELP = 'channel lists, frequencies such as 145.5M, or - for standard input';

export const RECEIVER_HELP =
  'rtl-sdr, rtl-sdr-v4, e4000, airspy-r2, airspy-mini, hackrf, sdrplay-rsp1a, or a name of your own with --range and --sample-rate';

export function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description} (repeatable)`).argParser(
    (value, earlier: string[] = []) => [...earlier, value],
  );
}

export function addListOptions(command: Command): Command {
  return command
    .optionsGroup('The list:')
    .option('--unit <unit>', 'of frequencies that have none: Hz, kHz, MHz or GHz')
    .option('--column <title>', 'the column that holds the frequencies')
    .addOption(repeatable('--where <column=value>', 'keep only such rows'))
    .option('--encoding <name>', 'of a file that is not Unicode, such as windows-1251')
    .option('--channel-width <width>', "in place of the list's widths, or of 12.5k")
    .addOption(
      repeatable('--priority <channel=weight>', 'by name or frequency; the default weight is 1'),
    )
    .optionsGroup('Options:');
}

export function addRadioOptions(command: Command, receiver: Option): Command {
  return command
    .optionsGroup('The receiver:')
    .addOption(receiver)
    .option('--sample-rate <rate>', 'such as 2.4M')
    .option('--usable <share>', "of the sample rate, inside the filter's roll-off, such as 0.8")
    .option('--dc-guard <width>', 'keep channels this far from the centre, such as 20k')
    .option('--range <band>', 'what it can tune to, such as 70M-6G')
    .addOption(repeatable('--hole <band>', 'a part of the range that it cannot reach'))
    .optionsGroup('Options:');
}

/** Everything that leads from a list to a cover. */
export function addSearchOptions(command: Command): Command {
  const receiver = new Option('--receiver <name>', RECEIVER_HELP).argParser(
    (name, earlier?: string) => {
      if (earlier === undefined) return name;
      throw new InvalidArgumentError(
        'A cover is for one kind of receiver. --count says how many, and `tuneplan import` mixes kinds.',
      );
    },
  );
  return addListOptions(addRadioOptions(command, receiver))
    .option('--count <receivers>', 'with too few, cover the most by priority', wholeNumber(1))
    .option(
      '--time-limit <seconds>',
      `for the proof (default: ${DEFAULT_TIME_LIMIT})`,
      positiveNumber,
    );
}

const HIGHEST_GAIN = 200;

export function gainOption(description: string): Option {
  return new Option('--gain <dB>', description).argParser((text) => {
    const gain = Number(/^\s*(\d+(?:\.\d*)?)\s*(?:dB)?\s*$/i.exec(text)?.[1]);
    if (gain <= HIGHEST_GAIN) return gain;
    throw new InvalidArgumentError(`Expected 0 to ${HIGHEST_GAIN} dB.`);
  });
}

export function outputOption(): Option {
  return new Option('-o, --output <file>', 'write there, not to standard output');
}
