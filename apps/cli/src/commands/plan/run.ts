import {
  checkLoop,
  idlePriorities,
  PlanChecker,
  resolveScenario,
  type Plan,
  type Scenario,
  type ScenarioInput,
  type Unservable,
} from '@tuneplan/model';
import { Settling } from '@tuneplan/model/internal';
import { createPlanner, planCycle, type StrategyName } from '@tuneplan/planner';
import { planToJson } from '@tuneplan/planner/stream';
import { ExitStatus, UsageError } from '../../failure.js';
import { csvLines, type CsvRow } from '../../io/csv.js';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { note, printable, printLine } from '../../io/terminal.js';
import { describeMissed } from '../../views/agenda.js';
import { describeGivenUp, describeLate, GivenUpLog, hasDeadlines } from '../../views/deadlines.js';
import { formatGrid, gridLegend } from '../../views/grid.js';
import { describeUnservable, formatScore, formatSummary } from '../../views/score.js';
import { boundOfRun } from './bound.js';

export interface PlanFlags {
  start?: string;
  plans: number;
  cycle?: boolean;
  seed: number;
  strategy: StrategyName;
  format: 'table' | 'jsonl' | 'csv';
  strict?: boolean;
  bound?: boolean;
  timeLimit?: number;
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

/** What comes before the first plan. A table lists what is unservable at its end instead. */
async function begin(
  scenario: Scenario,
  unservable: readonly Unservable[],
  { format, strict }: PlanFlags,
): Promise<void> {
  if (strict && unservable.length > 0) process.exitCode = ExitStatus.no;
  if (format !== 'table') for (const entry of unservable) note(describeUnservable(entry));
  for (const { reason } of idlePriorities(scenario, unservable)) note(reason);
  if (format === 'csv') await printLine(CSV_HEADING.join());
}

function printData(plan: Plan, format: 'jsonl' | 'csv'): Promise<void> {
  return printLine(format === 'jsonl' ? planToJson(plan) : csvLines(csvRows(plan)).trimEnd());
}

function printGrid(plan: Plan, scenario: Scenario, deafMs: number[][]): Promise<void> {
  const width = process.stdout.columns || PIPED_WIDTH;
  return printLine(`${formatGrid(plan, scenario, width, deafMs)}\n`);
}

async function printRun(input: ScenarioInput, flags: PlanFlags): Promise<void> {
  const { plans, format, all, seed, strategy } = flags;
  const planner = await createPlanner(input, { seed, strategy });
  const { scenario } = planner;
  await begin(scenario, planner.unservable, flags);

  const isChecked = format === 'table' || flags.bound || hasDeadlines(scenario);
  const checker = isChecked ? new PlanChecker(scenario) : undefined;
  const grids = all || plans <= MOST_GRIDS ? plans : 1;
  const settling = new Settling(scenario.system);
  const givenUp = new GivenUpLog();
  const missed = new Set<string>();
  const progress = new ProgressLine();
  for (let made = 0; made < plans; made++) {
    const news = givenUp.add(planner.givenUp);
    for (const each of planner.appointments ?? []) {
      const line = each.kept ? undefined : describeMissed(scenario, each);
      if (line === undefined || missed.has(line)) continue;
      missed.add(line);
      progress.clear();
      note(line);
    }
    const next = planner.nextPlan();
    checker?.add(next);
    if (format !== 'table' && news.length > 0) {
      progress.clear();
      news.map(describeGivenUp).forEach(note);
    }
    const shown = format !== 'table' || made < grids;
    if (!shown || !process.stdout.isTTY) progress.show(`plan ${made + 1} of ${plans}`);
    if (format !== 'table') await printData(next, format);
    else if (shown) await printGrid(next, scenario, settling.next(next));
  }
  progress.clear();
  if (checker === undefined) return;

  const result = checker.result();
  if (flags.strict && result.late > 0) process.exitCode = ExitStatus.no;
  const bound = flags.bound ? await boundOfRun(scenario, result.slots, flags.timeLimit) : undefined;
  if (format !== 'table') {
    if (bound) formatScore(result, { scenario, bound }).split('\n').forEach(note);
    else if (result.late > 0) note(describeLate(result));
    return;
  }
  await printLine(gridLegend(settling.matters));
  if (grids < plans)
    await printLine(`That is the first of ${plans} plans; the figures below are for them all.`);
  const load = planner.statistics?.load;
  await printLine(
    `\n${formatSummary(result, { scenario, all, bound, load, givenUp: givenUp.entries })}`,
  );
}

async function printCycle(input: ScenarioInput, flags: PlanFlags): Promise<void> {
  const { format, all, seed, strategy } = flags;
  if (strategy !== 'balanced')
    throw new UsageError(`--cycle needs --strategy balanced, since ${strategy} keeps no deadlines`);
  const scenario = resolveScenario(input);
  const { plan: cycle, givenUp, leftOut = [] } = await planCycle(input, { seed });
  const result = checkLoop(scenario, cycle);
  if (givenUp.length > 0 || result.late > 0) process.exitCode = ExitStatus.no;
  await begin(scenario, result.unservable, flags);
  for (const { id, reason } of leftOut) note(printable(`left out: ${id}: ${reason}`));
  if (format !== 'table') {
    givenUp.map(describeGivenUp).forEach(note);
    if (result.late > 0) note(describeLate(result));
    return printData(cycle, format);
  }
  const settling = new Settling(scenario.system);
  await printGrid(cycle, scenario, settling.inLoop(cycle));
  await printLine(gridLegend(settling.matters));
  await printLine(`\n${formatSummary(result, { scenario, all, givenUp, loop: true })}`);
}

export async function plan(path: string, flags: PlanFlags): Promise<void> {
  await (flags.cycle ? printCycle : printRun)(await readScenario(path, flags.start), flags);
}
