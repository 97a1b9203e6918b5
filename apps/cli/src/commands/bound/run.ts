import { listGoals, resolveScenario } from '@tuneplan/model';
import { adviseCapacity, lowerBound, type CapacityAdvice } from '@tuneplan/planner';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { formatTable, note, printable, printJson, printLine } from '../../io/terminal.js';
import { describeUnservable } from '../../views/score.js';

export interface BoundFlags {
  slots: number;
  advice: boolean;
  json?: boolean;
}

function formatAdvice({ shortfall, bottleneck, upgrades }: CapacityAdvice): string {
  if (shortfall === 0) return 'On average the receivers suffice.';
  const withGain = (bound: number): string =>
    `${bound.toFixed(4)} (-${Math.max(0, shortfall - bound).toFixed(4)})`;
  const rows = upgrades.map(({ type, node, withOneMore, withOneMorePerNode }) => [
    type,
    `${withGain(withOneMore)} on node ${node}`,
    withGain(withOneMorePerNode),
  ]);
  const verdict =
    bottleneck === null
      ? 'One more receiver of any type gains nothing.'
      : `The bottleneck is ${printable(bottleneck)}.`;
  return `${verdict}\n\n${formatTable([['receiver type', 'with one more', 'with one more on each node'], ...rows])}`;
}

export async function bound(path: string, { slots, advice, json }: BoundFlags): Promise<void> {
  const scenario = resolveScenario(await readScenario(path));
  for (const entry of listGoals(scenario).unservable) note(describeUnservable(entry));
  const progress = new ProgressLine();
  const onProgress = (type: string): void => progress.show(`trying more receivers of type ${type}`);
  const advised = advice ? await adviseCapacity(scenario, { slots, onProgress }) : undefined;
  const result = advised ?? (await lowerBound(scenario, { slots }));
  progress.clear();
  if (json) return printJson(result);
  await printLine(`No run of ${slots} slots has a shortfall below ${result.shortfall.toFixed(4)}.`);
  if (advised) await printLine(formatAdvice(advised));
}
