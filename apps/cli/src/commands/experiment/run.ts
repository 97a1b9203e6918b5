import { runExperiment, type ExperimentName, type ExperimentResult } from '@tuneplan/simulator';
import { UsageError } from '../../failure.js';
import { ProgressLine } from '../../io/progress.js';
import { checkDestination } from '../../io/destination.js';
import { deliver } from '../../io/results.js';
import type { ResultFlags } from '../../result-options.js';
import { EXPERIMENT_NAMES } from './names.js';
import { experimentCsv, experimentTable } from './views.js';

export type ExperimentChoice = ExperimentName | 'all';

export interface ExperimentFlags extends ResultFlags {
  readonly repeats: number;
  readonly seed: number;
  readonly at?: readonly number[];
}

export async function experiment(
  choices: readonly ExperimentChoice[],
  flags: ExperimentFlags,
): Promise<void> {
  const names = new Set(
    choices.flatMap((choice) => (choice === 'all' ? EXPERIMENT_NAMES : choice)),
  );
  const { repeats, seed, at } = flags;
  if (at && names.size > 1)
    throw new UsageError('--at needs a single experiment, because each has its own x');
  for (const file of flags.output ?? []) checkDestination(file.path, []);

  const results: ExperimentResult[] = [];
  const progress = new ProgressLine();
  try {
    for (const name of names) {
      const place = names.size > 1 ? ` (${results.length + 1} of ${names.size})` : '';
      const onProgress = (share: number): void =>
        progress.show(
          `Experiment ${name}${place}: ${Math.floor(100 * share)}% of ${repeats} repeats`,
        );
      results.push(await runExperiment(name, { repeats, seed, at, onProgress }));
    }
  } finally {
    progress.clear();
  }
  await deliver(
    {
      table: results.map(experimentTable).join('\n\n'),
      json: results,
      csv: experimentCsv(results),
      page: { kind: 'experiments', results },
    },
    flags,
  );
}
