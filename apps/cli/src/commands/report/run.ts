import { basename } from 'node:path';
import { listGoals, listReceivers, resolveScenario } from '@tuneplan/model';
import { createPlanner, lowerBound, type StrategyName } from '@tuneplan/planner';
import type { PlanRun } from '@tuneplan/report';
import { UsageError } from '../../failure.js';
import { checkDestination, writeTo } from '../../io/destination.js';
import { inputName } from '../../io/files.js';
import { renderPage } from '../../io/page.js';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { note } from '../../io/terminal.js';
import { RunRecorder } from './recorder.js';

export interface ReportFlags {
  output: string;
  plans?: number;
  seed: number;
  strategy: StrategyName;
  compare?: boolean;
  bound: boolean;
}

const DEFAULT_SLOTS = 2000;
/** Slots times receivers, for each strategy. */
const MOST_CELLS = 1_000_000;

function planCount(asked: number | undefined, planLength: number, receivers: number): number {
  const most = Math.floor(MOST_CELLS / (planLength * Math.max(1, receivers)));
  if (asked === undefined) return Math.min(most, Math.ceil(DEFAULT_SLOTS / planLength));
  if (asked <= most) return asked;
  throw new UsageError(
    `${asked} plans are over a report's limit of ${MOST_CELLS.toLocaleString('en-US')} cells ` +
      `(slots × receivers); lower --plans to ${most} or fewer`,
  );
}

export async function report(path: string, flags: ReportFlags): Promise<void> {
  const { output, seed } = flags;
  const scenario = resolveScenario(await readScenario(path));
  checkDestination(output, [path]);
  const receivers = listReceivers(scenario.system);
  const plans = planCount(flags.plans, scenario.options.planLength, receivers.length);
  const slots = plans * scenario.options.planLength;

  const progress = new ProgressLine();
  const runs: PlanRun[] = [];
  let bound: number | null = null;
  try {
    for (const strategy of flags.compare ? (['balanced', 'thesis'] as const) : [flags.strategy]) {
      const planner = await createPlanner(scenario, { seed, strategy });
      const recorder = new RunRecorder(scenario);
      for (let made = 0; made < plans; made++) {
        progress.show(`${strategy}: plan ${made + 1} of ${plans}`);
        recorder.add(planner.nextPlan(), planner.statistics?.load);
      }
      runs.push({ strategy, ...recorder.result() });
    }
    if (flags.bound) {
      progress.show('finding the lowest possible shortfall (--no-bound skips this)');
      bound = (await lowerBound(scenario, { slots })).shortfall;
    }
  } finally {
    progress.clear();
  }

  const name = basename(inputName(path));
  const html = renderPage({
    kind: 'plan',
    report: { name, seed, scenario, receivers, slots, bound, runs, ...listGoals(scenario) },
  });
  await writeTo(output, html);
  if (output === '-') return;
  note(`Wrote ${output}: ${slots} slots of ${runs.map(({ strategy }) => strategy).join(' and ')}.`);
}
