import { Argument, InvalidArgumentError, type Command } from 'commander';
import { examples, seedOption, wholeNumber } from '../../arguments.js';
import { addResultOptions } from '../../result-options.js';
import { EXPERIMENT_NAMES } from './names.js';
import type { ExperimentChoice, ExperimentFlags } from './run.js';

function numberList(text: string): number[] {
  const values = text.split(',').map((value) => (value.trim() === '' ? NaN : Number(value)));
  if (values.every((value) => value >= 0 && Number.isFinite(value))) return values;
  throw new InvalidArgumentError('Expected numbers of 0 or more, such as 0,100,400.');
}

export function addExperimentCommand(program: Command): void {
  const command = program
    .command('experiment')
    .description("repeat the thesis's experiments on planning time and block counts")
    .addArgument(
      new Argument('<experiments...>', 'what to vary').choices([...EXPERIMENT_NAMES, 'all']),
    )
    .option('--repeats <count>', 'random scenarios at each x', wholeNumber(1), 100)
    .option('--at <values>', "values of x, with commas, in place of the thesis's", numberList)
    .addOption(seedOption());
  addResultOptions(command)
    .addHelpText(
      'after',
      examples(
        'experiment tracks --repeats 5 --at 0,100,400',
        'experiment all -o figures.html -o figures.csv',
      ),
    )
    .action(async (choices: ExperimentChoice[], flags: ExperimentFlags) =>
      (await import('./run.js')).experiment(choices, flags),
    );
}
