import type { Command } from 'commander';
import {
  examples,
  positiveNumber,
  SCENARIO_HELP,
  wholeNumber,
  startOption,
} from '../../arguments.js';
import type { BoundFlags } from './run.js';

export function addBoundCommand(program: Command): void {
  program
    .command('bound')
    .description('find the lowest possible shortfall, and what more receivers would gain')
    .argument('<scenario>', SCENARIO_HELP)
    .option('--slots <count>', 'the length of the run', wholeNumber(1), 2000)
    .option('--no-advice', 'skip what more receivers would gain, which takes longest')
    .option(
      '--time-limit <seconds>',
      'then print the bound so far, which is still true',
      positiveNumber,
    )
    .option('--json', 'print the result as JSON')
    .addOption(startOption())
    .addHelpText('after', examples('bound examples/overloaded.yaml --slots 2000'))
    .action(async (path: string, flags: BoundFlags) =>
      (await import('./run.js')).bound(path, flags),
    );
}
