import type { RequestsInput } from '@tuneplan/model';
import { parseJson, validate } from '@tuneplan/model/documents';
import type { Planner } from '@tuneplan/planner';
import { z } from 'zod';

// The planner checks what a put holds.
const anyMessage = z.looseObject({ op: z.enum(['put', 'remove', 'plan', 'status']) });
const removal = z.strictObject({ op: z.string(), ids: z.array(z.string()) });
const bare = z.strictObject({ op: z.string() });

export interface Answer {
  readonly reply: object;
  /** Whether the planner's state may have changed. */
  readonly changed: boolean;
}

/** Carries out one line. If it throws, the planner is as it was. */
export function answer(planner: Planner, line: string): Answer {
  const message = parseJson(line);
  const { op } = validate(anyMessage, message);
  if (op === 'put') {
    const requests = Object.fromEntries(
      Object.entries(message as object).filter(([key]) => key !== 'op'),
    );
    return { reply: { unservable: planner.put(requests as RequestsInput) }, changed: true };
  }
  if (op === 'remove') {
    planner.remove(validate(removal, message).ids);
    return { reply: {}, changed: true };
  }
  validate(bare, message);
  if (op === 'plan') return { reply: { plan: planner.nextPlan() }, changed: true };
  const { plans, slots, scenario } = planner.snapshot();
  const load = planner.statistics?.load ?? [];
  return {
    reply: { plans, slots, scenario, unservable: planner.unservable, load },
    changed: false,
  };
}
