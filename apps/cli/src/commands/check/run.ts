import {
  checkLoop,
  PlanChecker,
  resolveScenario,
  type CheckResult,
  type ScenarioInput,
} from '@tuneplan/model';
import { ExitStatus, UsageError } from '../../failure.js';
import { inputName } from '../../io/files.js';
import { readScenario } from '../../io/scenario.js';
import { printable, printJson, printLine } from '../../io/terminal.js';
import { formatSummary } from '../../views/score.js';
import { boundOfRun } from '../plan/bound.js';
import { readLoop, readPlans } from './read-plans.js';
import { readStream } from './read-stream.js';

export interface CheckFlags {
  start?: string;
  json?: boolean;
  strict?: boolean;
  loop?: boolean;
  messages?: string;
  firstSlot?: number;
  bound?: boolean;
  timeLimit?: number;
  all?: boolean;
}

const MOST_FAULTS_SHOWN = 20;

async function checkRun(
  scenario: ScenarioInput,
  path: string,
  { messages, firstSlot }: CheckFlags,
): Promise<CheckResult> {
  const checker = new PlanChecker(scenario, { firstSlot });
  if (messages === undefined) await readPlans(path, (plan) => checker.add(plan));
  else await readStream(checker, messages, path);
  return checker.result();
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
  const { all, loop, messages } = flags;
  if (messages === '-' && [scenarioPath, plansPath].includes('-'))
    throw new UsageError('only one of the files can come from standard input');
  const input = await readScenario(scenarioPath, flags.start);
  const scenario = resolveScenario(input);
  const result = loop
    ? checkLoop(scenario, await readLoop(plansPath))
    : await checkRun(input, plansPath, flags);
  const { faults, faultCount, shortfall, starved, wait, late, retunes, slots, busy, unservable } =
    result;
  if (slots === 0) {
    const expected = messages === undefined ? 'one JSON plan a line' : 'a reply with a plan';
    throw new UsageError(`${inputName(plansPath)}: it has no slots; expected ${expected}`);
  }
  if (faultCount > 0 || (flags.strict && late + unservable.length > 0))
    process.exitCode = ExitStatus.no;

  const bound = flags.bound ? await boundOfRun(scenario, slots, flags.timeLimit) : undefined;
  if (!flags.json)
    return printLine(
      `${formatSummary(result, { scenario, all, bound, loop })}\n${formatFaults(result)}`,
    );
  await printJson({
    faults,
    faultCount,
    shortfall,
    starved,
    wait,
    late,
    ...(result.appointments && { appointments: result.appointments }),
    retunes,
    slots,
    busy,
    unservable,
    ...(bound && { bound: bound.shortfall, gap: shortfall - bound.shortfall }),
    ...(all && { goals: result.goals }),
  });
}
