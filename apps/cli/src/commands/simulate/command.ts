import type { SimulatedStrategy } from '@tuneplan/simulator';
import { InvalidArgumentError, type Command } from 'commander';
import { examples, positiveNumber, wholeNumber } from '../../arguments.js';
import { addResultOptions } from '../../result-options.js';
import type { SimulateFlags } from './run.js';

const STRATEGIES: readonly SimulatedStrategy[] = ['balanced', 'thesis', 'sweep'];

function addStrategies(
  text: string,
  earlier: readonly SimulatedStrategy[] = [],
): SimulatedStrategy[] {
  const named = text.split(',').map((name) => {
    const strategy = STRATEGIES.find((known) => known === name.trim());
    if (strategy) return strategy;
    throw new InvalidArgumentError(`Allowed choices are ${STRATEGIES.join(', ')}.`);
  });
  return [...new Set([...earlier, ...named])];
}

export function addSimulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('compare strategies at finding and tracking simulated emitters')
    .argument('<world>', 'a JSON or YAML world, or - for standard input')
    .option(
      '--strategy <names>',
      `any of ${STRATEGIES.join(', ')}, with commas (default: all)`,
      addStrategies,
    )
    .option('--seed <number>', "the first run's seed (default: the world's, or 1)", wholeNumber(0))
    .option('--runs <count>', 'how many seeds in a row', wholeNumber(1), 5)
    .option(
      '--seconds <length>',
      "simulated time in a run (default: the world's, or 60)",
      positiveNumber,
    );
  addResultOptions(command)
    .addHelpText(
      'after',
      examples(
        'simulate examples/worlds/quiet.yaml -o quiet.html',
        'simulate examples/worlds/crowded.yaml --strategy balanced --runs 1 --seconds 600 --json',
      ),
    )
    .action(async (path: string, flags: SimulateFlags) =>
      (await import('./run.js')).simulateWorld(path, flags),
    );
}
