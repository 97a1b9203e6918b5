import { Option, type Command } from 'commander';
import { examples, positiveNumber, seedOption, wholeNumber } from '../../arguments.js';
import { addResultOptions } from '../../result-options.js';
import { csvOptions, fromOption, METHODS, share } from './options.js';
import type { SolveFlags } from './run.js';

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find the cheapest covers that contain every target')
    .argument('<file>', 'an instance, a table of covers or a workbook, or - for standard input')
    .argument('[targets]', 'a table of targets, to go with one of covers')
    .addOption(fromOption())
    .option('--time-limit <seconds>', 'then print the best answer so far', positiveNumber, 60)
    .option('--gap <share>', 'stop this near the bound, such as 1%', share)
    .option('--start <file>', 'begin from an earlier result of --json')
    .option('--threads <count>', 'how many to search in; by default one a core', wholeNumber(1))
    .addOption(seedOption())
    .addOption(
      new Option('--method <name>', 'by default the fastest that is valid').choices(METHODS),
    )
    .addOption(
      new Option('--convert <format>', 'print the instance in this format, and solve nothing')
        .choices(['json', 'lp'])
        .conflicts(['json', 'method', 'csv', 'output']),
    );
  addResultOptions(command);
  for (const option of csvOptions()) command.addOption(option);
  command
    .addHelpText(
      'after',
      `\nCtrl-C prints the best answer so far.\n${examples(
        'solve examples/instances/shifts.json',
        'solve examples/instances/desk-shifts.csv examples/instances/desk-demand.csv -o roster.html',
        'solve rail507.txt --from rail --time-limit 30 --json',
      )}`,
    )
    .action(async (file: string, targets: string | undefined, flags: SolveFlags) =>
      (await import('./run.js')).solve(targets === undefined ? [file] : [file, targets], flags),
    );
}
