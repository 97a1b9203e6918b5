import { parsePlan, PlanChecker, TuneplanError, type CheckResult } from '@tuneplan/model';
import { lowerBound } from '@tuneplan/planner';
import { blamingFile, ExitStatus, UsageError } from '../../failure.js';
import { inputName } from '../../io/files.js';
import { readLines } from '../../io/lines.js';
import { ProgressLine } from '../../io/progress.js';
import { readScenario } from '../../io/scenario.js';
import { printable, printJson, printLine } from '../../io/terminal.js';
import { formatSummary } from '../../views/score.js';

export interface CheckFlags {
  json?: boolean;
  bound?: boolean;
  all?: boolean;
}

const MOST_FAULTS_SHOWN = 20;

async function addPlans(checker: PlanChecker, path: string): Promise<void> {
  const progress = new ProgressLine();
  let number = 0;
  try {
    for await (const line of readLines(path)) {
      progress.show(`checking line ${++number}`);
      await blamingFile(`${inputName(path)}: line ${number}`, () => {
        if (line instanceof TuneplanError) throw line;
        if (/^\s*[[{]\s*$/.test(line))
          throw new UsageError('expected one whole plan a line, got indented JSON');
        if (line.trim() !== '') checker.add(parsePlan(line));
      });
    }
  } finally {
    progress.clear();
  }
}

function formatFaults({ faults, faultCount }: CheckResult): string {
  if (faultCount === 0) return 'No rule is broken.';
  const lines = faults.slice(0, MOST_FAULTS_SHOWN).map(({ slot, receiver, rule, message }) => {
    const place = receiver === undefined ? `slot ${slot}` : `slot ${slot}, receiver ${receiver}`;
    return printable(`  ${place}: ${rule}: ${message}`);
  });
  if (faultCount > lines.length) lines.push(`  and ${faultCount - lines.length} more`);
  return [faultCount === 1 ? '1 fault:' : `${faultCount} faults:`, ...lines].join('\n');
}

export async function check(
  scenarioPath: string,
  plansPath: string,
  flags: CheckFlags,
): Promise<void> {
  if (scenarioPath === '-' && plansPath === '-') {
    throw new UsageError('only one of the scenario and the plans can come from standard input');
  }
  const scenario = await readScenario(scenarioPath);
  const checker = new PlanChecker(scenario);
  await addPlans(checker, plansPath);
  const result = checker.result();
  const { faults, faultCount, shortfall, starved, wait, slots, busy, unservable } = result;
  if (slots === 0)
    throw new UsageError(`${inputName(plansPath)}: it has no slots; expected one JSON plan a line`);
  if (faultCount > 0) process.exitCode = ExitStatus.no;

  const bound = flags.bound ? await lowerBound(scenario, { slots }) : undefined;
  if (!flags.json)
    return printLine(
      `${formatSummary(result, { all: flags.all, bound })}\n${formatFaults(result)}`,
    );
  await printJson({
    faults,
    faultCount,
    shortfall,
    starved,
    wait,
    slots,
    busy,
    unservable,
    ...(bound && { bound: bound.shortfall, gap: shortfall - bound.shortfall }),
    ...(flags.all && { goals: result.goals }),
  });
}
