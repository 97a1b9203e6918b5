// Carries decisions from plan to plan, takes them again when what they rest on has changed, and
// turns them into holds.
import { rowAt } from '@tuneplan/blocks';
import { ALL_NODES } from '@tuneplan/construction';
import type { Tuning } from '@tuneplan/model';
import { groupBy, largest } from '../collections.js';
import type { Hold, PlanningContext } from '../context.js';
import { Agenda } from '../detour/agenda.js';
import { ReceiverPool } from '../receivers.js';
import { clearOfNoise } from '../restore.js';
import { StepBudget } from '../step-budget.js';
import { Secretary, userKey, type Decision, type Sources } from './secretary.js';

export interface Appointed {
  readonly decisions: readonly Decision[];
  /** The user requests' holds, with those for the appointments and for parts of the missed ones. */
  readonly reserved: readonly Hold[];
}

export function appoint(
  context: PlanningContext,
  sources: Sources,
  { firstSlot, horizon }: { readonly firstSlot: number; readonly horizon: number },
  stored: readonly Decision[],
  userHolds: readonly Hold[],
): Appointed {
  const secretary = new Secretary(context, sources, firstSlot);
  const nowMs = firstSlot * context.system.slotMs;
  const before = stored.filter(({ toMs }) => toMs > nowMs);
  const isClear = clearOfNoise(context);
  const isLegal = (decision: Decision, tuning: Tuning): boolean =>
    isClear(tuning) &&
    context.catalog.window(tuning).sees.includes(secretary.goalOf(decision) ?? -1);
  const holdsOf = (decisions: readonly Decision[]): Hold[] =>
    decisions.flatMap((each) =>
      each.tuning ? { ...secretary.bookingOf(each, each.tuning), node: ALL_NODES } : [],
    );
  const agendaWith = (holds: readonly Hold[]): Agenda =>
    new Agenda(context, new ReceiverPool(context), userHolds, holds, new StepBudget(Infinity));

  const users = new Set(
    before.some((each) => each.users?.length)
      ? sources
          .usersBefore(Math.ceil(largest(before.map(({ toMs }) => toMs)) / context.system.slotMs))
          .map(userKey)
      : [],
  );
  const booked = holdsOf(before);
  const stands =
    secretary.isUpToDate(before) &&
    before.every((each) =>
      each.tuning ? isLegal(each, each.tuning) : (each.users ?? []).every((key) => users.has(key)),
    ) &&
    agendaWith(booked).looks.length === booked.length;
  const underWay = before.filter(
    (each) =>
      each.tuning && isLegal(each, each.tuning) && secretary.slotsOf(each, each.tuning.type)[0] < 0,
  );
  const decisions = stands
    ? secretary.decide(horizon, before)
    : secretary.decide(horizon, [], underWay);

  const agenda = agendaWith(holdsOf(decisions));
  const missed = decisions.filter(({ tuning, yields }) => !tuning && !yields);
  for (const decision of missed.sort((a, b) => b.priority - a.priority)) {
    const goal = secretary.goalOf(decision);
    if (goal !== undefined)
      bookParts(context, agenda, goal, (type) => secretary.slotsOf(decision, type), horizon);
  }
  return { decisions, reserved: merged(context, [...userHolds, ...agenda.looks]) };
}

/** Books every free stretch of a missed appointment that is long enough to hear anything in. */
function bookParts(
  context: PlanningContext,
  agenda: Agenda,
  goal: number,
  slotsOn: (type: number) => [number, number],
  horizon: number,
): void {
  const { blocks, blocksByGoal, settling } = context;
  const firstOfType = groupBy(rowAt(blocksByGoal, goal), (block) => blocks.type[block]);
  const windows = [...firstOfType.values()].map(([block]) => context.windowOf(block));
  const isHeard = (from: number, to: number): boolean =>
    agenda.looks.some(
      (look) => look.window.sees.includes(goal) && look.from <= from && look.to >= to,
    );
  for (const window of windows) {
    const [first, end] = slotsOn(window.type);
    if (first >= horizon) continue;
    for (let from = Math.max(0, first); from < end;) {
      const [to, next] = agenda.obstacle(window, ALL_NODES, from, end) ?? [end, end];
      // A part that is under way has settled already.
      if (to - from > (from === 0 ? 0 : Math.floor(settling[window.type])) && !isHeard(from, to))
        agenda.book({ window, node: ALL_NODES, from, to });
      from = next;
    }
  }
}

/** One hold for each stay of a window on a node. */
function merged(context: PlanningContext, holds: readonly Hold[]): Hold[] {
  const each = holds.flatMap((hold) =>
    context.nodesOf(hold.node).map((node) => ({ ...hold, node })),
  );
  return [...groupBy(each, ({ window }) => window).values()].flatMap((own) => {
    const stays: Hold[] = [];
    for (const hold of own.sort((a, b) => a.node - b.node || a.from - b.from)) {
      const last = stays.at(-1);
      if (last?.node === hold.node && hold.from <= last.to)
        stays[stays.length - 1] = { ...last, to: Math.max(last.to, hold.to) };
      else stays.push(hold);
    }
    return stays;
  });
}
