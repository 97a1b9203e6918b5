import { Option, type Command } from 'commander';
import { examples, SCENARIO_HELP, wholeNumber, startOption } from '../../arguments.js';
import { boundLimitOption } from '../plan/options.js';
import type { CheckFlags } from './run.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('check plans against the rules, and score them')
    .argument('<scenario>', SCENARIO_HELP)
    .argument('<plans>', 'one JSON plan a line, or - for standard input')
    .option('--json', 'print the result as JSON')
    .option('--strict', 'also exit with 1 if anything is unservable or late')
    .addOption(
      new Option('--loop', 'judge the plans as if played in a loop for ever').conflicts([
        'bound',
        'timeLimit',
      ]),
    )
    .addOption(
      new Option(
        '--messages <file>',
        'what tuneplan stream was sent; <plans> is then what it replied',
      ).conflicts(['loop', 'bound', 'timeLimit']),
    )
    .addOption(
      new Option('--first-slot <slot>', 'where the plans start, if not at slot 0')
        .argParser(wholeNumber(0))
        .conflicts(['loop', 'bound', 'timeLimit']),
    )
    .option('--bound', 'also show the gap to the lowest possible shortfall')
    .addOption(boundLimitOption().implies({ bound: true }))
    .option('--all', 'list every request')
    .addOption(startOption())
    .addHelpText(
      'after',
      examples(
        'check scenario.yaml plans.jsonl --bound',
        'check scenario.yaml replies.jsonl --messages messages.jsonl',
      ),
    )
    .action(async (scenario: string, plans: string, flags: CheckFlags) =>
      (await import('./run.js')).check(scenario, plans, flags),
    );
}
