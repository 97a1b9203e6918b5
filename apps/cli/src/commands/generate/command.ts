import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { examples, positiveNumber, seedOption, wholeNumber } from '../../arguments.js';
import { EXPERIMENT_NAMES } from '../experiment/names.js';
import type { GenerateFlags, ScenarioKind } from './run.js';

function fraction(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError('Expected a number from 0 to 1.');
}

export function addGenerateCommand(program: Command): void {
  program
    .command('generate')
    .description('write a random scenario for the reference system')
    .addArgument(
      new Argument('[kind]', "the standard scenario, or an experiment's at its largest x")
        .choices(['standard', ...EXPERIMENT_NAMES])
        .default('standard'),
    )
    .option(
      '--load <sum>',
      "the sum of the tracks' rates; receivers run out above 5 (standard: 1)",
      positiveNumber,
    )
    .option('--tracks <count>', 'how many tracks (standard: 400)', wholeNumber(0))
    .option('--emitters <count>', 'emitters a track (standard: 1)', wholeNumber(0))
    .option('--limited <chance>', 'that an emitter has a bandwidth limit (standard: 0.3)', fraction)
    .option('--survey-rate <rate>', '0 for no survey (standard: a tenth of the load)', fraction)
    .option('--size <factor>', 'multiplies tracks, load, ranges and receivers', wholeNumber(1))
    .addOption(seedOption())
    .addOption(
      new Option('--format <format>', "json, unless the file's name says yaml").choices([
        'json',
        'yaml',
      ]),
    )
    .option('-o, --output <file>', 'in place of standard output')
    .addHelpText(
      'after',
      examples('generate --load 5 -o busy.json', 'generate survey --tracks 100 --format yaml'),
    )
    .action(async (kind: ScenarioKind, flags: GenerateFlags) =>
      (await import('./run.js')).generate(kind, flags),
    );
}
