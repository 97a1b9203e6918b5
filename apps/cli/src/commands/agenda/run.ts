import { durationMs, listGoals, resolveScenario } from '@tuneplan/model';
import { planAgenda } from '@tuneplan/planner';
import { blamingFile } from '../../failure.js';
import { readScenario } from '../../io/scenario.js';
import { note, printJson, printLine } from '../../io/terminal.js';
import { formatAgenda } from '../../views/agenda.js';
import { describeUnservable } from '../../views/score.js';

export interface AgendaFlags {
  span: string;
  start?: string;
  json?: boolean;
}

export async function agenda(path: string, { span, start, json }: AgendaFlags): Promise<void> {
  await blamingFile('--span', () => durationMs(span));
  const scenario = resolveScenario(await readScenario(path, start));
  for (const entry of listGoals(scenario).unservable) note(describeUnservable(entry));
  const result = planAgenda(scenario, { span });
  await (json
    ? printJson({ start: scenario.start, ...result })
    : printLine(formatAgenda(scenario, result)));
}
