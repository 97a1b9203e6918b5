// The flags of --power, --detect and --record. Values with units are read once the command runs.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { wholeNumber } from '../../arguments.js';
import { UsageError } from '../../failure.js';
import { repeatable } from '../cover/repeatable.js';

export interface SignalFlags {
  power?: string;
  powerBin?: string;
  powerInterval?: string;
  detect?: boolean;
  detectThreshold?: number;
  detectSilence?: string;
  detectMax?: number;
  ignore?: string[];
  record?: string;
  recordTrack?: string[];
  recordLimit?: number;
  recordRate?: string;
  recordFormat?: 'cu8' | 'cs16' | 'cf32';
}

const MOST_FOUND_TRACKS = 1000;

function decibels(text: string): number {
  const value = Number(/^\s*(\d+(?:\.\d*)?)\s*(?:dB)?\s*$/i.exec(text)?.[1]);
  if (value >= 1 && value <= 100) return value;
  throw new InvalidArgumentError('Expected 1 to 100 dB.');
}

function byteCount(text: string): number {
  const [, amount, prefix, binary] =
    /^\s*(\d+(?:\.\d*)?|\.\d+)\s*(?:b|([kmgt])(i?)b?)\s*$/i.exec(text) ?? [];
  const power = prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
  if (bytes >= 1000) return bytes;
  throw new InvalidArgumentError('Expected a size from 1 kB up, such as 500MB or 2GiB.');
}

export function addSignalOptions(command: Command): Command {
  return command
    .optionsGroup('Surveys:')
    .option('--power <file>', "append the surveys to this file, as rtl_power's CSV")
    .option('--power-bin <width>', 'the step from one value to the next (default: 2.5k)')
    .option('--power-interval <duration>', 'the least time between sweeps (default: 1s)')
    .option('--detect', 'make a track of each signal that a survey finds')
    .option('--detect-threshold <dB>', 'above the noise floor (default: 6)', decibels)
    .option('--detect-silence <duration>', 'drop a track after this long (default: 30s)')
    .option(
      '--detect-max <tracks>',
      'the most found tracks at once (default: 32)',
      wholeNumber(1, MOST_FOUND_TRACKS),
    )
    .addOption(repeatable('--ignore <band>', 'find nothing there, though it may be tuned across'))
    .optionsGroup('Recording:')
    .option('--record <folder>', 'record tracks there, as SigMF')
    .addOption(repeatable('--record-track <id>', 'only this track; by default all'))
    .option('--record-limit <size>', 'of all recordings in the folder (default: 1GB)', byteCount)
    .option('--record-rate <rate>', 'samples a second (default: 250k, or more for a wide track)')
    .addOption(
      new Option('--record-format <format>', 'of the samples (default: cs16)').choices([
        'cu8',
        'cs16',
        'cf32',
      ]),
    )
    .optionsGroup('Options:');
}

/** Refuses a flag such as --power-bin without its --power, which would silently do nothing. */
export function refuseStrayFlags(flags: SignalFlags, main: 'power' | 'detect' | 'record'): void {
  const stray = Object.keys(flags).find((key) => key !== main && key.startsWith(main));
  if (stray === undefined || flags[main] !== undefined) return;
  throw new UsageError(`--${main}-${stray.slice(main.length).toLowerCase()} needs --${main}`);
}
