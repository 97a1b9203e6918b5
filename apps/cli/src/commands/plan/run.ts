import { PlanChecker, type Plan } from '@tuneplan/model';
import { createPlanner, lowerBound, type StrategyName } from '@tuneplan/planner';
import { ExitStatus } from '../../failure.js';
import { csvLines, type CsvRow } from '../../io/csv.js';
import { planJson } from '../../io/plan-json.js';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { note, printLine } from '../../io/terminal.js';
import { formatGrid, GRID_LEGEND } from '../../views/grid.js';
import { describeUnservable, formatScore, formatSummary } from '../../views/score.js';

export interface PlanFlags {
  plans: number;
  seed: number;
  strategy: StrategyName;
  format: 'table' | 'jsonl' | 'csv';
  strict?: boolean;
  bound?: boolean;
  all?: boolean;
}

/** A longer run is there for its score, so its table shows the first plan alone. */
const MOST_GRIDS = 5;
const PIPED_WIDTH = 120;
const CSV_HEADING = ['plan', 'slot', 'receiver', 'node', 'type', 'center_hz', 'bands_hz'];

function csvRows({ index, firstSlot, receivers, slots }: Plan): CsvRow[] {
  return slots.flatMap((row, offset) =>
    row.map((configuration, receiver) => [
      index,
      firstSlot + offset,
      receiver,
      receivers[receiver].node,
      receivers[receiver].type,
      configuration?.center ?? null,
      configuration?.bands.map((band) => band.join('..')).join(' ') ?? null,
    ]),
  );
}

export async function plan(path: string, flags: PlanFlags): Promise<void> {
  const { plans, format, all } = flags;
  const input = await readScenario(path);
  const planner = await createPlanner(input, flags);
  const { scenario, unservable } = planner;
  if (flags.strict && unservable.length > 0) process.exitCode = ExitStatus.no;
  if (format !== 'table') for (const entry of unservable) note(describeUnservable(entry));
  if (format === 'csv') await printLine(CSV_HEADING.join());

  const checker = format === 'table' || flags.bound ? new PlanChecker(scenario) : undefined;
  const grids = all || plans <= MOST_GRIDS ? plans : 1;
  const progress = new ProgressLine();
  for (let made = 0; made < plans; made++) {
    const next = planner.nextPlan();
    checker?.add(next);
    const shown = format !== 'table' || made < grids;
    if (!shown || !process.stdout.isTTY) progress.show(`plan ${made + 1} of ${plans}`);
    if (format === 'jsonl') await printLine(planJson(next));
    else if (format === 'csv') await printLine(csvLines(csvRows(next)).trimEnd());
    else if (shown)
      await printLine(`${formatGrid(next, scenario, process.stdout.columns || PIPED_WIDTH)}\n`);
  }
  progress.clear();
  if (checker === undefined) return;

  const result = checker.result();
  const bound = flags.bound ? await lowerBound(scenario, { slots: result.slots }) : undefined;
  if (format !== 'table') return formatScore(result, bound).split('\n').forEach(note);
  await printLine(GRID_LEGEND);
  if (grids < plans)
    await printLine(`That is the first of ${plans} plans; the figures below are for them all.`);
  await printLine(`\n${formatSummary(result, { all, bound, load: planner.statistics?.load })}`);
}
