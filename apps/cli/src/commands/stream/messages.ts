import type { RequestsInput } from '@tuneplan/model';
import { parseJson, validate } from '@tuneplan/model/documents';
import type { Planner } from '@tuneplan/planner';
import { z } from 'zod';
import { planJson } from '../../io/plan-json.js';
import { printable } from '../../io/terminal.js';

// The planner checks what a put holds.
const anyMessage = z.looseObject({ op: z.enum(['put', 'remove', 'plan', 'status']) });
const removal = z.strictObject({ op: z.string(), ids: z.array(z.string()) });
const bare = z.strictObject({ op: z.string() });

export interface Answer {
  /** A line of JSON. */
  readonly reply: string;
  /** Whether the planner's state may have changed. */
  readonly changed: boolean;
}

function success(fields: object = {}): string {
  return printable(JSON.stringify({ ok: true, ...fields }));
}

export function failure(code: string, message: string): string {
  return printable(JSON.stringify({ ok: false, error: { code, message } }));
}

/** Carries out one line. If it throws, the planner is as it was. */
export function answer(planner: Planner, line: string): Answer {
  const message = parseJson(line);
  const { op } = validate(anyMessage, message);
  if (op === 'put') {
    const requests = Object.fromEntries(
      Object.entries(message as object).filter(([key]) => key !== 'op'),
    );
    return {
      reply: success({ unservable: planner.put(requests as RequestsInput) }),
      changed: true,
    };
  }
  if (op === 'remove') {
    planner.remove(validate(removal, message).ids);
    return { reply: success(), changed: true };
  }
  validate(bare, message);
  if (op === 'plan')
    return { reply: `{"ok":true,"plan":${planJson(planner.nextPlan())}}`, changed: true };
  const { plans, slots, scenario } = planner.snapshot();
  const { unservable, statistics } = planner;
  return {
    reply: success({ plans, slots, scenario, unservable, load: statistics?.load ?? [] }),
    changed: false,
  };
}
