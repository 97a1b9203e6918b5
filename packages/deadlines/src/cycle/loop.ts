// A loop of whole slots on named receivers, and making it as slow as its deadlines allow.
import { largest, smallest, sum } from '../collections.js';
import type { PlanningContext } from '../context.js';
import { ReceiverPool } from '../receivers.js';
import type { Window } from '../windows.js';

/** For each slot, each receiver's window. */
export type Loop = readonly (readonly (Window | null)[])[];

/** The slots after one hit and before the next, which may run over the loop's end. */
interface Gap {
  readonly after: number;
  readonly before: number;
  slack: number;
}

/** Every gap of the goals. Undefined if one is too long, or a goal is never hit. */
export function gapsOf(
  context: PlanningContext,
  loop: Loop,
  goals: readonly number[],
): Gap[] | undefined {
  const pool = new ReceiverPool(context);
  const hits = new Map(goals.map((goal): [number, number[]] => [goal, []]));
  const warmUp = largest(context.leads.map((leads) => largest(leads, 1)));
  for (let slot = -warmUp; slot < loop.length; slot++) {
    const row = loop.at(slot % loop.length) as Loop[number];
    pool.receivers.forEach((receiver, at) => pool.tune(receiver, row[at], slot));
    if (slot >= 0) for (const goal of pool.hits(slot)) hits.get(goal)?.push(slot);
  }
  const gaps: Gap[] = [];
  for (const [goal, slots] of hits) {
    if (slots.length === 0) return undefined;
    for (let at = 0; at < slots.length; at++) {
      const [after, before] = [slots[at], slots[at + 1] ?? slots[0] + loop.length];
      const slack = context.periods[goal] - (before - after);
      if (slack < 0) return undefined;
      if (before - after > 1) gaps.push({ after, before, slack });
    }
  }
  return gaps;
}

/** For each receiver, how often it is retuned in one pass of the loop. */
export function retunesOf(loop: Loop): number[] {
  return loop[0].map((_, receiver) =>
    sum(
      loop.map((row, slot) =>
        row[receiver] && row[receiver] !== loop.at(slot - 1)?.[receiver] ? 1 : 0,
      ),
    ),
  );
}

/** Repeats the slots that come just before a retune, in turn, while every gap has slack. */
export function slowDown(loop: Loop, gaps: readonly Gap[], longest: number): Loop {
  const { length } = loop;
  const spanning = loop.map((row, slot): Gap[] | undefined =>
    row.some((window, receiver) => window !== loop[(slot + 1) % length][receiver]) ? [] : undefined,
  );
  for (const gap of gaps)
    for (let slot = gap.after + 1; slot < gap.before; slot++) spanning[slot % length]?.push(gap);
  const repeats = loop.map(() => 1);
  let room = longest - length;
  for (let open = [...loop.keys()].filter((slot) => spanning[slot]?.length); open.length > 0;) {
    const turns = open.length;
    open = open.filter((slot) => {
      const own = spanning[slot] as Gap[];
      const most = smallest(
        own.map(({ slack }) => slack),
        room,
      );
      if (most <= 0) return false;
      const more = Math.ceil(most / (2 * turns));
      repeats[slot] += more;
      room -= more;
      for (const gap of own) gap.slack -= more;
      return true;
    });
  }
  return loop.flatMap((row, slot) => new Array<Loop[number]>(repeats[slot]).fill(row));
}

/**
 * Turns a loop so that it begins with a retune, at best of its first receiver that has one. Nothing
 * is held before slot 0, so a hit on a quick receiver can be followed by one that a slow receiver is
 * not ready for. It begins where that makes no goal late, or else says which are.
 */
export function startingInTime(
  context: PlanningContext,
  loop: Loop,
  goals: readonly number[],
): { loop: Loop; late: number[] } {
  const starts = loop[0].flatMap((_, receiver) =>
    [...loop.keys()].filter((slot) => loop[slot][receiver] !== loop.at(slot - 1)?.[receiver]),
  );
  const turned = (first: number): Loop =>
    starts.length === 0 ? loop.slice(0, 1) : [...loop.slice(first), ...loop.slice(0, first)];
  let best: { loop: Loop; late: number[] } | undefined;
  for (const first of [...new Set([...starts, 0])].slice(0, MOST_STARTS)) {
    const candidate = turned(first);
    const late = lateAtFirst(context, candidate, goals);
    if (best === undefined || late.length < best.late.length) best = { loop: candidate, late };
    if (late.length === 0) break;
  }
  return best as NonNullable<typeof best>;
}

const MOST_STARTS = 32;

/** Once the longest lead has passed, the hits are those of every later lap. */
function lateAtFirst(context: PlanningContext, loop: Loop, goals: readonly number[]): number[] {
  const pool = new ReceiverPool(context);
  const settled = largest(context.leads.map((leads) => largest(leads, 1)));
  const waiting = new Map(goals.map((goal) => [goal, context.firstDue(goal)]));
  const late = new Set<number>();
  for (let slot = 0; waiting.size > 0 && slot < settled + loop.length; slot++) {
    pool.receivers.forEach((receiver, at) =>
      pool.tune(receiver, loop[slot % loop.length][at], slot),
    );
    for (const goal of pool.hits(slot)) {
      if (slot > (waiting.get(goal) ?? Infinity)) late.add(goal);
      if (slot >= settled - 1) waiting.delete(goal);
      else if (waiting.has(goal)) waiting.set(goal, slot + context.periods[goal]);
    }
  }
  return [...late];
}
