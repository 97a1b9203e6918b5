import { Option, type Command } from 'commander';
import {
  examples,
  SCENARIO_HELP,
  seedOption,
  strategyOption,
  wholeNumber,
  startOption,
} from '../../arguments.js';
import { boundLimitOption } from './options.js';
import type { PlanFlags } from './run.js';

export function addPlanCommand(program: Command): void {
  program
    .command('plan')
    .description('make tuning plans for a scenario')
    .argument('<scenario>', SCENARIO_HELP)
    .option('--plans <count>', 'how many plans in a row', wholeNumber(1), 1)
    .addOption(
      new Option(
        '--cycle',
        'make one short plan that keeps the deadlines in a loop; exit with 1 if it cannot',
      ).conflicts(['plans', 'bound', 'timeLimit']),
    )
    .addOption(seedOption())
    .addOption(strategyOption())
    .addOption(
      new Option('--format <format>', 'table is for people')
        .choices(['table', 'jsonl', 'csv'])
        .default('table'),
    )
    .option('--strict', 'exit with 1 if anything is unservable or late')
    .option('--bound', 'also show the gap to the lowest possible shortfall')
    .addOption(boundLimitOption().implies({ bound: true }))
    .option('--all', 'in the table, show every plan and every request')
    .addOption(startOption())
    .addHelpText(
      'after',
      examples(
        'plan examples/coastal-watch.yaml --plans 100 --bound',
        'plan examples/two-dongles.yaml --cycle',
        'plan scenario.yaml --plans 500 --format jsonl > plans.jsonl',
      ),
    )
    .action(async (path: string, flags: PlanFlags) => (await import('./run.js')).plan(path, flags));
}
