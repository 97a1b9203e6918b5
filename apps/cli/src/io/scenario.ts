import { LIMITS, receiverWarnings, type ScenarioInput } from '@tuneplan/model';
import { dateMs, parseScenarioAt } from '@tuneplan/model/internal';
import { blamingFile } from '../failure.js';
import { inputName, readBytes } from './files.js';
import { note } from './terminal.js';

/** `start`, which may be `now`, takes the place of the scenario's own. */
export async function readScenario(path: string, start?: string): Promise<ScenarioInput> {
  const moment = start === 'now' ? new Date().toISOString() : start;
  if (moment !== undefined) await blamingFile('--start', () => dateMs(moment));
  const bytes = await readBytes(path, LIMITS.jsonBytes);
  const scenario = await blamingFile(inputName(path), () => parseScenarioAt(bytes, moment));
  for (const warning of receiverWarnings(scenario)) note(warning);
  return scenario;
}
