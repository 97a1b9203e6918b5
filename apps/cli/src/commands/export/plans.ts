import { listGoals, listReceivers, resolveScenario } from '@tuneplan/model';
import { hasAppointments, usesTime } from '@tuneplan/model/internal';
import { createPlanner, planCycle, type StrategyName } from '@tuneplan/planner';
import { exportRtl433, planRtl433, tunerSettings, type LoopPlanner } from '@tuneplan/sdr';
import { UsageError } from '../../failure.js';
import { checkDestination, writeTo } from '../../io/destination.js';
import { readScenario } from '../../io/scenario.js';
import { note } from '../../io/terminal.js';
import { describeUnservable } from '../../views/score.js';
import { readLoop } from '../check/read-plans.js';
import type { TargetFlags } from './target-flags.js';

export interface Rtl433Flags extends TargetFlags {
  keepRate?: boolean;
  detector?: 'classic' | 'minmax';
  seed: number;
  strategy: StrategyName;
}

export async function rtl433(
  scenarioPath: string,
  plansPath: string | undefined,
  flags: Rtl433Flags,
): Promise<void> {
  if (scenarioPath === '-' && plansPath === '-') {
    throw new UsageError('only one of the scenario and the plans can come from standard input');
  }
  const { device: devices, output, seed, strategy, ...settings } = flags;
  checkDestination(output, [scenarioPath, plansPath ?? '-']);
  const input = await readScenario(scenarioPath);
  const resolved = resolveScenario(input);
  // Refuses a sample rate that a radio cannot take, before any search.
  tunerSettings(input, listReceivers(resolved.system), settings);
  for (const entry of listGoals(resolved).unservable) note(describeUnservable(entry));

  if (hasAppointments(resolved))
    note('rtl_433 hops in a loop and has no clock, so the export cannot carry the appointments.');

  const planLoop: LoopPlanner = async (scenario) =>
    usesTime(resolved) && strategy === 'balanced'
      ? planCycle(scenario, { seed })
      : { plan: (await createPlanner(scenario, { seed, strategy })).nextPlan() };
  const options = { devices, ...settings };
  const { text, notes } =
    plansPath === undefined
      ? await planRtl433(input, planLoop, options)
      : exportRtl433(input, await readLoop(plansPath), options);
  notes.forEach((line) => note(line));
  await writeTo(output, text);
}
