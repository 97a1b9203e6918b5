import type { Command } from 'commander';
import { examples, SCENARIO_HELP, startOption } from '../../arguments.js';
import type { AgendaFlags } from './run.js';

export function addAgendaCommand(program: Command): void {
  program
    .command('agenda')
    .description('say which appointments will be kept, which missed, and which deadlines suspended')
    .argument('<scenario>', SCENARIO_HELP)
    .option('--span <duration>', 'how much of the run to cover', '24 h')
    .addOption(startOption())
    .option('--json', 'print the result as JSON')
    .addHelpText('after', examples('agenda examples/appointments/passes.yaml --span 12h'))
    .action(async (path: string, flags: AgendaFlags) =>
      (await import('./run.js')).agenda(path, flags),
    );
}
