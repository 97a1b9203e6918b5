import { enforceCrowdingLimit } from '../internal/block-count.js';
import { readDocument, validate } from '../internal/documents.js';
import { FieldReader } from '../internal/field-reader.js';
import { cutSurveys } from '../sub-surveys.js';
import { checkUserRequests } from '../user-requests.js';
import type { ScenarioInput } from './input.js';
import { enforceRequestLimits, readRequests } from './resolve-requests.js';
import { resolveOptions, resolveSystem } from './resolve-system.js';
import { scenarioSchema } from './schema.js';
import type { Scenario } from './types.js';

/**
 * Reads and checks a JSON or YAML scenario, and returns it as written, in its own unit.
 *
 * @param content The text, or a file's bytes in UTF-8 or UTF-16.
 * @throws TuneplanError `syntax`, `invalid-input`, `limit-exceeded` or `user-conflict`. Its
 * `problems` give each fault's path and line.
 * @example
 * const scenario = parseScenario(await readFile('coastal-watch.yaml'));
 */
export function parseScenario(content: string | Uint8Array): ScenarioInput {
  return parseScenarioAt(content, undefined);
}

/** `parseScenario`, with this `start` in place of the scenario's own. */
export function parseScenarioAt(
  content: string | Uint8Array,
  start: string | undefined,
): ScenarioInput {
  return readDocument(content, (value) => {
    const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
    const scenario = (
      start !== undefined && isRecord ? { ...value, start } : value
    ) as ScenarioInput;
    resolveScenario(scenario);
    return scenario;
  });
}

/**
 * Checks a scenario, turns every frequency into whole hertz and fills in the defaults. For a run
 * that is under way, user requests need only fit from `firstSlot` on.
 *
 * @returns A new scenario whose `unit` is `Hz`. Resolving that again changes nothing.
 * @throws TuneplanError `invalid-input`, `limit-exceeded`, or `user-conflict` if the user requests
 * cannot all be honoured.
 */
export function resolveScenario(input: ScenarioInput, firstSlot = 0): Scenario {
  enforceRequestLimits(input);
  const checked: ScenarioInput = validate(scenarioSchema, input);
  const reader = new FieldReader(input, checked.unit);
  const system = resolveSystem(checked.system, reader);
  const options = resolveOptions(checked.options ?? {}, system, reader);
  const start = checked.start === undefined ? undefined : { start: checked.start };
  const requests = readRequests(checked, { system, ...start }, reader);
  reader.finish();
  const scenario: Scenario = { version: 1, unit: 'Hz', ...start, system, options, ...requests };
  enforceCrowdingLimit(system, [
    ...cutSurveys(scenario),
    ...requests.tracks.flatMap(({ emitters }) => emitters),
  ]);
  checkUserRequests(scenario, firstSlot);
  return scenario;
}
