import type { SurveyInput } from '@tuneplan/model';
import { readDocument, scenarioSchema } from '@tuneplan/model/internal';
import type { WorldInput } from '../world/input.js';
import { resolveWorld } from '../world/resolve.js';
import { worldSchema } from '../world/schema.js';
import type { World } from '../world/types.js';

/** A world as a radio needs it. Surveys say where a simulation looks, so it may have none. */
export type RadioWorldInput = Omit<WorldInput, 'surveys'> & {
  readonly surveys?: readonly SurveyInput[] | null;
};

export function resolveRadioWorld(input: RadioWorldInput): World {
  const { surveys } = scenarioSchema.shape;
  return resolveWorld(input as WorldInput, worldSchema.extend({ surveys }));
}

/** As `parseWorld`, but the world needs no surveys. */
export function parseRadioWorld(content: string | Uint8Array): RadioWorldInput {
  return readDocument(content, (value) => {
    resolveRadioWorld(value as RadioWorldInput);
    return value as RadioWorldInput;
  });
}
