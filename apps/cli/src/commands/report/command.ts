import { Option, type Command } from 'commander';
import {
  examples,
  SCENARIO_HELP,
  seedOption,
  strategyOption,
  wholeNumber,
  startOption,
} from '../../arguments.js';
import { boundLimitOption } from '../plan/options.js';
import type { ReportFlags } from './run.js';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('plan a scenario, and draw the plans on a page that opens with no network')
    .argument('<scenario>', SCENARIO_HELP)
    .requiredOption('-o, --output <file>', 'the HTML file to write, or - for standard output')
    .option(
      '--plans <count>',
      'how many plans in a row (default: enough for 2000 slots)',
      wholeNumber(1),
    )
    .addOption(seedOption())
    .addOption(strategyOption())
    .addOption(
      new Option('--compare', 'show balanced and thesis side by side').conflicts('strategy'),
    )
    .option('--no-bound', 'skip the lowest possible shortfall, which is slow on large scenarios')
    .addOption(boundLimitOption())
    .addOption(startOption())
    .addHelpText(
      'after',
      examples(
        'report examples/coastal-watch.yaml -o report.html',
        'report examples/overloaded.yaml --plans 50 --compare -o both.html',
      ),
    )
    .action(async (path: string, flags: ReportFlags) =>
      (await import('./run.js')).report(path, flags),
    );
}
