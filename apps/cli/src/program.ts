import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { examples } from './arguments.js';
import { addPlanCommand } from './commands/plan/command.js';
import { addCheckCommand } from './commands/check/command.js';
import { addBoundCommand } from './commands/bound/command.js';
import { addAgendaCommand } from './commands/agenda/command.js';
import { addStreamCommand } from './commands/stream/command.js';
import { addExperimentCommand } from './commands/experiment/command.js';
import { addGenerateCommand } from './commands/generate/command.js';
import { addSimulateCommand } from './commands/simulate/command.js';
import { addReportCommand } from './commands/report/command.js';
import { addSolveCommand } from './commands/solve/command.js';
import { addClassifyCommand } from './commands/classify/command.js';
import { addCoverCommand } from './commands/cover/command.js';
import { addImportCommand } from './commands/import/command.js';
import { addExportCommand } from './commands/export/command.js';
import { addDriveCommand } from './commands/drive/command.js';
import { addRadioCommand } from './commands/radio/command.js';

/** Declares every command. Each loads its libraries only when it runs. */
export function createProgram(): Command {
  const program = new Command('tuneplan')
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText(
      'after',
      examples(
        'generate | tuneplan plan -',
        'cover 145.5 146.52 --receiver rtl-sdr',
        'plan --help',
      ),
    )
    .exitOverride();

  addPlanCommand(program);
  addCheckCommand(program);
  addBoundCommand(program);
  addAgendaCommand(program);
  addStreamCommand(program);
  addReportCommand(program);
  addSolveCommand(program);
  addClassifyCommand(program);
  addExperimentCommand(program);
  addGenerateCommand(program);
  addSimulateCommand(program);
  addCoverCommand(program);
  addImportCommand(program);
  addExportCommand(program);
  addDriveCommand(program);
  addRadioCommand(program);
  return program;
}
