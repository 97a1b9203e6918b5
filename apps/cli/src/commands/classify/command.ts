import type { Command } from 'commander';
import { examples } from '../../arguments.js';
import { fromOption } from '../solve/options.js';
import type { ClassifyFlags } from './run.js';

export function addClassifyCommand(program: Command): void {
  program
    .command('classify')
    .description('say how hard a family of covering problems is, and which method suits it')
    .argument('<family-or-file>', 'a family in quotes, an instance, or - for standard input')
    .addOption(fromOption())
    .option('--unicode', 'print the family with 𝕀, ∈ and ℕ')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'classify "(2-I; cost | 1-I; no containment)"',
        'classify examples/instances/shifts.json',
      ),
    )
    .action(async (subject: string, flags: ClassifyFlags) =>
      (await import('./run.js')).classify(subject, flags),
    );
}
