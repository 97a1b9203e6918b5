// What will become of a scenario's appointments, worked out before the run.
import { rowAt, type BlockSet } from '@tuneplan/blocks';
import {
  LIMITS,
  listGoals,
  TuneplanError,
  type Appointment,
  type Scenario,
  type Tuning,
  type UserRequest,
} from '@tuneplan/model';
import { Diary, slotsOf } from '@tuneplan/model/internal';
import { sum } from '../collections.js';
import { PlanningContext } from '../context.js';
import { blocksFor } from '../offline.js';
import { findOutages } from '../verdict/outage.js';
import { Secretary, type Decision, type Sources } from './secretary.js';

/** An appointment, and what the planner does about it. */
export interface AppointmentStatus extends Appointment {
  readonly kept: boolean;
  /** For a kept one: the id of the receiver type, and the centre in hertz. Equal ones that overlap share a receiver. */
  readonly receiver?: string;
  readonly center?: number;
  /** For a missed one. */
  readonly reason?: string;
}

export interface AppointmentAgenda {
  readonly appointments: readonly AppointmentStatus[];
  /** The gaps in which no look at a request with a deadline has room, and the ids that take the receivers. */
  readonly suspensions: readonly {
    readonly id: string;
    readonly fromMs: number;
    readonly toMs: number;
    readonly by: readonly string[];
  }[];
  /** For each receiver type, what one more on each node would keep besides, and what that is worth. */
  readonly withOneMore: readonly {
    readonly type: string;
    readonly kept: number;
    readonly worth: number;
  }[];
}

export function statusOf(
  { system }: Pick<Scenario, 'system'>,
  decision: Decision,
): AppointmentStatus {
  const { id, fromMs, toMs, priority, tuning, reason } = decision;
  const outcome = tuning
    ? { receiver: system.receiverTypes[tuning.type].id, center: tuning.configuration.center }
    : { reason };
  return { id, fromMs, toMs, priority, kept: tuning !== undefined, ...outcome };
}

/**
 * What a live planner will do about the appointments that begin in the first `spanMs` of a run.
 *
 * @param scenario A resolved scenario.
 * @param reluctance For the blocks of a scenario, as `reserveForUsers` takes it.
 * @throws TuneplanError with the code `limit-exceeded` if they are too many.
 */
export function agendaFor(
  scenario: Scenario,
  spanMs: number,
  reluctance?: (blocks: BlockSet) => (tuning: Tuning) => number,
): AppointmentAgenda {
  const { system, users } = scenario;
  const diary = new Diary(scenario, 0);
  if (
    diary.before(-Infinity, LIMITS.appointments + 1).filter(({ fromMs }) => fromMs < spanMs)
      .length > LIMITS.appointments
  ) {
    const most = LIMITS.appointments.toLocaleString('en-US');
    throw new TuneplanError(
      'limit-exceeded',
      `an agenda has at most ${most} appointments; ask for a shorter time`,
    );
  }
  const decideWith = (changed: Scenario): { context: PlanningContext; decisions: Decision[] } => {
    const context = new PlanningContext(blocksFor(changed, listGoals(changed).goals));
    const sources: Sources = {
      appointmentsBefore: (ms, more) => diary.before(ms, more),
      usersBefore: (slot) => users.filter(({ slots }) => slots[0] < slot),
      reluctance: reluctance?.(context.blocks),
    };
    const decisions = new Secretary(context, sources, 0).decide(spanMs / system.slotMs, []);
    return { context, decisions: decisions.filter(({ fromMs }) => fromMs < spanMs) };
  };
  const { context, decisions } = decideWith(scenario);
  const tally = (list: readonly Decision[]): number[] => {
    const kept = list.filter(({ tuning }) => tuning);
    return [kept.length, sum(kept.map(({ priority }) => priority))];
  };
  const [kept, worth] = tally(decisions);
  const withOneMore = system.receiverTypes.map(({ id }, type) => {
    const receiverTypes = system.receiverTypes.map((each, at) =>
      at === type ? { ...each, perNode: each.perNode.map((count) => count + 1) } : each,
    );
    const better =
      kept < decisions.length
        ? decideWith({ ...scenario, system: { ...system, receiverTypes } }).decisions
        : decisions;
    const [more, gain] = tally(better);
    return { type: id, kept: more - kept, worth: Number((gain - worth).toPrecision(9)) };
  });

  // A missed appointment takes any receiver that is left while it lasts.
  const withPart = (decision: Decision): Decision => {
    const goal = context.goals.findIndex(({ id }) => id === decision.id);
    if (decision.tuning || decision.yields || goal < 0) return decision;
    return { ...decision, tuning: context.windowOf(rowAt(context.blocksByGoal, goal)[0]) };
  };
  const takers = [
    ...users,
    ...decisions.flatMap((each) => asRequest(scenario, withPart(each)) ?? []),
  ];
  const deadlines = [...context.goals.keys()].filter((goal) => context.periods[goal] < Infinity);
  const gaps = findOutages(context, deadlines, takers).map(({ goal, from, to, users: by }) => ({
    id: context.goals[goal].id,
    fromMs: from * system.slotMs,
    toMs: to * system.slotMs,
    by,
  }));
  const distinct = new Map(
    gaps.filter(({ fromMs }) => fromMs < spanMs).map((gap) => [`${gap.fromMs} ${gap.id}`, gap]),
  );
  return {
    appointments: decisions.map((each) => statusOf(scenario, each)),
    suspensions: [...distinct.values()],
    withOneMore,
  };
}

/** A kept appointment, as the user request that would take the same receivers. */
export function asRequest(
  { system }: Pick<Scenario, 'system'>,
  decision: Decision,
): UserRequest | undefined {
  const { id, tuning } = decision;
  if (tuning === undefined) return undefined;
  const [from, to] = slotsOf(decision, system.receiverTypes[tuning.type], system.slotMs);
  return {
    id,
    bands: tuning.configuration.bands,
    nodes: [...Array(system.nodes).keys()],
    slots: [from, to - 1],
  };
}
