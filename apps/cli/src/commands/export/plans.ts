import { LIMITS, parsePlan, TuneplanError, type Plan, type ScenarioInput } from '@tuneplan/model';
import { enforceLimit } from '@tuneplan/model/documents';
import { createPlanner, type StrategyName } from '@tuneplan/planner';
import { exportRtl433 } from '@tuneplan/sdr';
import { blamingFile, UsageError } from '../../failure.js';
import { checkDestination, writeTo } from '../../io/destination.js';
import { inputName } from '../../io/files.js';
import { readLines } from '../../io/lines.js';
import { readScenario } from '../../io/scenario.js';
import { note } from '../../io/terminal.js';
import { describeUnservable } from '../../views/score.js';

export interface Rtl433Flags {
  device?: string[];
  gain?: number;
  output?: string;
  seed: number;
  strategy: StrategyName;
}

/** The plans of a file, joined into one. */
async function readLoop(path: string): Promise<Plan> {
  const plans: Plan[] = [];
  let [number, cells] = [0, 0];
  for await (const line of readLines(path)) {
    await blamingFile(`${inputName(path)}: line ${++number}`, () => {
      if (line instanceof TuneplanError) throw line;
      if (line.trim() === '') return;
      const plan = parsePlan(line);
      cells += Math.max(1, plan.slots.length * plan.receivers.length);
      enforceLimit(cells, LIMITS.planCells, 'cells (slots times receivers) in the loop', []);
      if (JSON.stringify(plan.receivers) !== JSON.stringify((plans[0] ?? plan).receivers)) {
        throw new UsageError('expected the same receivers as in the first plan');
      }
      plans.push(plan);
    });
  }
  if (plans.length === 0)
    throw new UsageError(`${inputName(path)}: it is empty; expected one JSON plan a line`);
  return { ...plans[0], slots: plans.flatMap(({ slots }) => slots) };
}

async function firstPlan(scenario: ScenarioInput, { seed, strategy }: Rtl433Flags): Promise<Plan> {
  const planner = await createPlanner(scenario, { seed, strategy });
  for (const entry of planner.unservable) note(describeUnservable(entry));
  return planner.nextPlan();
}

export async function rtl433(
  scenarioPath: string,
  plansPath: string | undefined,
  flags: Rtl433Flags,
): Promise<void> {
  if (scenarioPath === '-' && plansPath === '-') {
    throw new UsageError('only one of the scenario and the plans can come from standard input');
  }
  checkDestination(flags.output, [scenarioPath, plansPath ?? '-']);
  const scenario = await readScenario(scenarioPath);
  const plan = await (plansPath === undefined ? firstPlan(scenario, flags) : readLoop(plansPath));
  const { text, notes } = exportRtl433(scenario, plan, { devices: flags.device, gain: flags.gain });
  notes.forEach((line) => note(line));
  await writeTo(flags.output, text);
}
