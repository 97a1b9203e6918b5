import { basename } from 'node:path';
import { idlePriorities, listGoals, listReceivers, resolveScenario } from '@tuneplan/model';
import { usesTime } from '@tuneplan/model/internal';
import { judgeDeadlines, type StrategyName } from '@tuneplan/planner';
import type { PlanReport, PlanRun } from '@tuneplan/report';
import { UsageError } from '../../failure.js';
import { checkDestination, writeTo } from '../../io/destination.js';
import { inputName } from '../../io/files.js';
import { renderPage } from '../../io/page.js';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { note } from '../../io/terminal.js';
import { describeGivenUp, hasDeadlines } from '../../views/deadlines.js';
import { boundOfRun } from '../plan/bound.js';
import { recordRun } from './record.js';

export interface ReportFlags {
  start?: string;
  output: string;
  plans?: number;
  seed: number;
  strategy: StrategyName;
  compare?: boolean;
  bound: boolean;
  timeLimit?: number;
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
  const scenario = resolveScenario(await readScenario(path, flags.start));
  checkDestination(output, [path]);
  const receivers = listReceivers(scenario.system);
  const plans = planCount(flags.plans, scenario.options.planLength, receivers.length);
  const slots = plans * scenario.options.planLength;
  const { goals, unservable } = listGoals(scenario);
  const notes = idlePriorities(scenario, unservable).map(({ reason }) => reason);
  notes.forEach((line) => note(line));

  const progress = new ProgressLine();
  const runs: PlanRun[] = [];
  let deadlines: PlanReport['deadlines'];
  try {
    for (const strategy of flags.compare ? (['balanced', 'thesis'] as const) : [flags.strategy]) {
      runs.push(await recordRun(scenario, { strategy, seed, plans }, progress));
    }
    if (hasDeadlines(scenario)) {
      progress.show('finding whether the deadlines can be kept');
      deadlines = await judgeDeadlines(scenario, { seed });
    }
  } finally {
    progress.clear();
  }
  const bound = flags.bound ? await boundOfRun(scenario, slots, flags.timeLimit) : undefined;

  const name = basename(inputName(path));
  const html = renderPage({
    kind: 'plan',
    report: {
      name,
      seed,
      scenario,
      keepsTime: usesTime(scenario),
      receivers,
      slots,
      goals,
      unservable,
      bound: bound?.shortfall ?? null,
      deadlines,
      notes,
      runs,
    },
  });
  await writeTo(output, html);
  for (const { givenUp } of runs) givenUp.map(describeGivenUp).forEach(note);
  if (output === '-') return;
  note(`Wrote ${output}: ${slots} slots of ${runs.map(({ strategy }) => strategy).join(' and ')}.`);
}
