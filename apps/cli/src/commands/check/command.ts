import type { Command } from 'commander';
import { examples, SCENARIO_HELP } from '../../arguments.js';
import type { CheckFlags } from './run.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('check plans against the rules, and score them')
    .argument('<scenario>', SCENARIO_HELP)
    .argument('<plans>', 'one JSON plan a line, or - for standard input')
    .option('--json', 'print the result as JSON')
    .option('--bound', 'also show the gap to the lowest possible shortfall')
    .option('--all', 'list every request')
    .addHelpText('after', examples('check scenario.yaml plans.jsonl --bound'))
    .action(async (scenario: string, plans: string, flags: CheckFlags) =>
      (await import('./run.js')).check(scenario, plans, flags),
    );
}
