import { LIMITS } from '@tuneplan/model';
import { parseWorld, simulate, type SimulatedStrategy } from '@tuneplan/simulator';
import { blamingFile } from '../../failure.js';
import { inputName, readBytes } from '../../io/files.js';
import { ProgressLine } from '../../io/progress.js';
import { checkDestination } from '../../io/destination.js';
import { deliver } from '../../io/results.js';
import type { ResultFlags } from '../../result-options.js';
import { comparisonCsv, comparisonTable } from './views.js';

export interface SimulateFlags extends ResultFlags {
  readonly strategy?: readonly SimulatedStrategy[];
  readonly seed?: number;
  readonly runs: number;
  readonly seconds?: number;
}

export async function simulateWorld(path: string, flags: SimulateFlags): Promise<void> {
  const bytes = await readBytes(path, LIMITS.jsonBytes);
  const world = await blamingFile(inputName(path), () => parseWorld(bytes));
  for (const file of flags.output ?? []) checkDestination(file.path, [path]);
  const { strategy: strategies, runs, seed = world.seed, seconds = world.seconds } = flags;
  const progress = new ProgressLine();
  const comparison = await simulate(
    { ...world, seed, seconds },
    {
      strategies,
      runs,
      onProgress: (now) =>
        progress.show(
          `Simulating: ${Math.floor(100 * now.share)}% (${now.strategy}, seed ${now.seed})`,
        ),
    },
  ).finally(() => progress.clear());
  await deliver(
    {
      table: comparisonTable(comparison),
      json: [comparison],
      csv: comparisonCsv(comparison),
      page: { kind: 'simulation', comparison },
    },
    flags,
  );
}
