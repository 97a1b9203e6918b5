import { Option, type Command } from 'commander';
import { examples, positiveNumber, seedOption } from '../../arguments.js';
import { fromOption, METHODS } from './options.js';
import type { SolveFlags } from './run.js';

export function addSolveCommand(program: Command): void {
  program
    .command('solve')
    .description('find the cheapest covers that contain every target')
    .argument('<file>', 'an instance, or - for standard input')
    .addOption(fromOption())
    .option('--time-limit <seconds>', 'then print the best answer so far', positiveNumber, 60)
    .addOption(seedOption())
    .addOption(
      new Option('--method <name>', 'by default the fastest that is valid').choices(METHODS),
    )
    .option('--json', 'print the result as JSON')
    .addOption(
      new Option('--convert <format>', 'print the instance in this format, and solve nothing')
        .choices(['json', 'lp'])
        .conflicts(['json', 'method']),
    )
    .addHelpText(
      'after',
      `\nCtrl-C prints the best answer so far.\n${examples(
        'solve examples/instances/shifts.json',
        'solve rail507.txt --from rail --time-limit 30 --json',
      )}`,
    )
    .action(async (file: string, flags: SolveFlags) =>
      (await import('./run.js')).solve(file, flags),
    );
}
