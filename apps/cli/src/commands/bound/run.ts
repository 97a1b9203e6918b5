import { idlePriorities, listGoals, resolveScenario } from '@tuneplan/model';
import { hasAppointments, usesTime } from '@tuneplan/model/internal';
import {
  adviseCapacity,
  judgeDeadlines,
  lowerBound,
  planAgenda,
  type AdviceOptions,
  type CapacityAdvice,
} from '@tuneplan/planner';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { formatTable, note, printable, printJson, printLine } from '../../io/terminal.js';
import { summarizeAgenda } from '../../views/agenda.js';
import { hasDeadlines } from '../../views/deadlines.js';
import { describeUnservable } from '../../views/score.js';

export interface BoundFlags {
  start?: string;
  slots: number;
  advice: boolean;
  timeLimit?: number;
  json?: boolean;
}

const VERDICTS = {
  kept: 'The deadlines can be kept',
  impossible: 'The deadlines cannot all be kept',
  unknown: 'Whether the deadlines can be kept is unknown',
};

function formatAdvice({ shortfall, stopped, bottleneck, upgrades }: CapacityAdvice): string {
  if (stopped) return 'There was no time to find what more receivers would gain.';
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

export async function bound(path: string, flags: BoundFlags): Promise<void> {
  const { slots, advice, timeLimit, json } = flags;
  const scenario = resolveScenario(await readScenario(path, flags.start));
  const { unservable } = listGoals(scenario);
  for (const entry of unservable) note(describeUnservable(entry));
  for (const { reason } of idlePriorities(scenario, unservable)) note(reason);
  const progress = new ProgressLine();
  let task = 'the bound';
  const options: AdviceOptions = {
    slots,
    timeLimit,
    onProgress: (type) => (task = `with more receivers of type ${type}, the bound`),
    onBound: ({ shortfall, ceiling }) =>
      progress.show(`${task} is from ${shortfall.toFixed(4)} to ${ceiling.toFixed(4)}`),
  };
  const advised = advice ? await adviseCapacity(scenario, options) : undefined;
  const result = advised ?? (await lowerBound(scenario, options));
  progress.show('looking for a schedule that keeps the deadlines');
  const deadlines = await judgeDeadlines(scenario);
  const agenda = hasAppointments(scenario)
    ? planAgenda(scenario, { span: `${slots * scenario.system.slotMs} ms` })
    : undefined;
  progress.clear();
  if (result.stopped) note('The time limit ended the search. The bound is true, but may be low.');
  if (json) return printJson({ ...result, deadlines, agenda });
  await printLine(`No run of ${slots} slots has a shortfall below ${result.shortfall.toFixed(4)}.`);
  if (advised) await printLine(formatAdvice(advised));
  if (!usesTime(scenario)) return;
  await printLine('That counts rates alone, and no time lost to settling or dwell.');
  if (agenda)
    await printLine(
      `\n${summarizeAgenda(scenario, agenda)}\ntuneplan agenda lists them, and looks further ahead.`,
    );
  if (hasDeadlines(scenario))
    await printLine(`\n${VERDICTS[deadlines.verdict]}: ${printable(deadlines.reason)}.`);
}
