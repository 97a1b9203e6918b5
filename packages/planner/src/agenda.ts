import { agendaFor, type AppointmentAgenda } from '@tuneplan/deadlines';
import { durationMs, resolveScenario, type ScenarioInput } from '@tuneplan/model';
import { durationSchema, validate, warnOfUnknownOptions } from '@tuneplan/model/internal';
import * as z from 'zod';
import { exclusiveLoads } from './user-types.js';

export interface AgendaOptions {
  /** How much of the run it covers, as a duration. The default is `"24 h"`. */
  readonly span?: string;
}

const optionsSchema = z.object({ span: durationSchema.default('24 h') });

/**
 * What a planner will do about the appointments that begin early in a run, if the requests stay as
 * they are: which it keeps and where, which it misses and why, and which deadlines they suspend.
 *
 * @throws TuneplanError if the scenario or the span is not valid, or holds too many appointments.
 * @example
 * const { appointments } = planAgenda(scenario, { span: '48 h' });
 */
export function planAgenda(input: ScenarioInput, options: AgendaOptions = {}): AppointmentAgenda {
  warnOfUnknownOptions('planAgenda', options, ['span']);
  const { span } = validate(optionsSchema, options);
  const scenario = resolveScenario(input);
  return agendaFor(scenario, durationMs(span), (blocks) => {
    const loads = exclusiveLoads(blocks, scenario);
    return ({ type }) => loads[type];
  });
}
