import { LIMITS, parseScenario, type ScenarioInput } from '@tuneplan/model';
import { blamingFile } from '../failure.js';
import { inputName, readBytes } from './files.js';

export async function readScenario(path: string): Promise<ScenarioInput> {
  const bytes = await readBytes(path, LIMITS.jsonBytes);
  return blamingFile(inputName(path), () => parseScenario(bytes));
}
