import { escapeControls } from '@tuneplan/documents';
import { idlePriorities, TuneplanError, type RequestsInput } from '@tuneplan/model';
import { hasAppointments, parseJson, usesTime, validate } from '@tuneplan/model/internal';
import * as z from 'zod';
import type { Planner } from '../interface.js';
import { StrategyPlanner } from '../planner.js';
import { planToJson } from './plan-json.js';

const anyMessage = z.looseObject({ op: z.enum(['put', 'remove', 'plan', 'round', 'status']) });
const removal = z.strictObject({ op: z.string(), ids: z.array(z.string()) });
const list = z.unknown().optional();
const round = z.strictObject({
  op: z.string(),
  remove: z.array(z.string()).optional(),
  tracks: list,
  surveys: list,
  users: list,
  noise: list,
});
const bare = z.strictObject({ op: z.string() });

export interface Answer {
  /** One line of JSON, without a line break. */
  readonly reply: string;
  /** Whether the planner's state may have changed. */
  readonly changed: boolean;
  /** Why the message was refused, if it was. The reply says the same. */
  readonly error?: TuneplanError;
}

function success(fields: object = {}): string {
  return escapeControls(JSON.stringify({ ok: true, ...fields }));
}

/** The reply that refuses a message, for a fault that your transport finds itself. */
export function errorReply(code: string, message: string): string {
  return escapeControls(JSON.stringify({ ok: false, error: { code, message } }));
}

/** A planner's getters give copies, which a reply that is only printed does not need. */
function requestsOf(planner: Planner): Pick<Planner, 'scenario' | 'unservable'> {
  if (!(planner instanceof StrategyPlanner)) return planner;
  return { scenario: planner.book.scenario, unservable: planner.book.goalList.unservable };
}

/** Replies say nothing of deadlines while the scenario makes no use of time. */
function deadlineNews(planner: Planner): Partial<Pick<Planner, 'givenUp' | 'appointments'>> {
  const { scenario } = requestsOf(planner);
  return {
    ...(usesTime(scenario) && { givenUp: planner.givenUp }),
    ...(hasAppointments(scenario) && { appointments: planner.appointments }),
  };
}

/** What a put says besides `ok`. The planner checks what `requests` holds. */
function put(planner: Planner, requests: object, remove?: readonly string[]): object {
  const unservable = planner.put(requests as RequestsInput, { remove });
  const now = requestsOf(planner);
  const warnings = idlePriorities(now.scenario, now.unservable);
  return { unservable, ...(warnings.length > 0 && { warnings }) };
}

function withPlan(planner: Planner, fields: object = {}): string {
  // A user request that comes into sight can cost a deadline without any put.
  const head = success({ ...fields, ...deadlineNews(planner) }).slice(0, -1);
  const plan = planner instanceof StrategyPlanner ? planner.advance() : planner.nextPlan();
  return `${head},"plan":${planToJson(plan)}}`;
}

/**
 * Carries out one message, given as a line of JSON: `put`, `remove`, `plan`, `round` or `status`.
 * A bad message throws nothing. It gets an error as its reply, and leaves the planner as it was.
 *
 * @example
 * for await (const line of lines) socket.write(`${answerMessage(planner, line).reply}\n`);
 */
export function answerMessage(planner: Planner, line: string): Answer {
  try {
    return carryOut(planner, line);
  } catch (error) {
    if (!(error instanceof TuneplanError)) throw error;
    return { reply: errorReply(error.code, error.message), changed: false, error };
  }
}

function carryOut(planner: Planner, line: string): Answer {
  const message = parseJson(line);
  const { op } = validate(anyMessage, message);
  const without = (...keys: string[]): object =>
    Object.fromEntries(Object.entries(message as object).filter(([key]) => !keys.includes(key)));
  if (op === 'put') {
    const fields = put(planner, without('op'));
    return { reply: success({ ...fields, ...deadlineNews(planner) }), changed: true };
  }
  if (op === 'round') {
    const fields = put(planner, without('op', 'remove'), validate(round, message).remove);
    return { reply: withPlan(planner, fields), changed: true };
  }
  if (op === 'remove') {
    planner.remove(validate(removal, message).ids);
    return { reply: success(), changed: true };
  }
  validate(bare, message);
  if (op === 'plan') return { reply: withPlan(planner), changed: true };
  const { plans, slots, scenario } = planner.snapshot();
  const { unservable, statistics } = planner;
  return {
    reply: success({
      plans,
      slots,
      scenario,
      unservable,
      load: statistics?.load ?? [],
      ...deadlineNews(planner),
    }),
    changed: false,
  };
}
