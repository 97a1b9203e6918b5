import { Option, type Command } from 'commander';
import {
  examples,
  SCENARIO_HELP,
  seedOption,
  strategyOption,
  wholeNumber,
} from '../../arguments.js';
import type { PlanFlags } from './run.js';

export function addPlanCommand(program: Command): void {
  program
    .command('plan')
    .description('make tuning plans for a scenario')
    .argument('<scenario>', SCENARIO_HELP)
    .option('--plans <count>', 'how many plans in a row', wholeNumber(1), 1)
    .addOption(seedOption())
    .addOption(strategyOption())
    .addOption(
      new Option('--format <format>', 'table is for people')
        .choices(['table', 'jsonl', 'csv'])
        .default('table'),
    )
    .option('--strict', 'exit with 1 if anything is unservable')
    .option('--bound', 'also show the gap to the lowest possible shortfall')
    .option('--all', 'in the table, show every plan and every request')
    .addHelpText(
      'after',
      examples(
        'plan examples/coastal-watch.yaml --plans 100 --bound',
        'plan scenario.yaml --plans 500 --format jsonl > plans.jsonl',
      ),
    )
    .action(async (path: string, flags: PlanFlags) => (await import('./run.js')).plan(path, flags));
}
