// The state before slot 0, for verdicts and cycles, which are about a scenario and no live planner.
import { sweepBlocks, type BlockSet } from '@tuneplan/blocks';
import { Random, type Goal, type Scenario } from '@tuneplan/model';
import type { Schedule } from './audit.js';
import { PlanningContext, type Hold } from './context.js';
import type { RunState } from './groups.js';
import { Player } from './player.js';
import { ReceiverPool } from './receivers.js';
import { userHoldsOf } from './user-holds.js';

export function blocksFor({ system, noise }: Scenario, goals: readonly Goal[]): BlockSet {
  return sweepBlocks({ system, noise, goals });
}

export function initialRunState(
  blocks: BlockSet,
  users: Scenario['users'],
  seed: number,
): RunState {
  const context = new PlanningContext(blocks);
  const pool = new ReceiverPool(context);
  return {
    context,
    pool,
    due: context.periods.map((_, goal) => context.safeDue(goal, pool)),
    reserved: userHoldsOf(context, users, 0),
    random: new Random(seed),
  };
}

export function throughout(hold: Hold): Hold {
  return { ...hold, from: 0, to: Infinity };
}

/** Every look of a schedule that starts in its first `slots` slots. */
export function everyLook(context: PlanningContext, schedule: Schedule, slots: number): Hold[] {
  const player = new Player(context, new ReceiverPool(context), schedule, { mode: 'every-look' });
  return player.lookAhead(0, slots);
}

/** Puts holds on receivers, and yields those after each slot. What nothing holds stays as it was. */
export function* playHolds(
  context: PlanningContext,
  holds: readonly Hold[],
): Generator<ReceiverPool, never> {
  const pool = new ReceiverPool(context);
  const coming = holds.toSorted((a, b) => b.from - a.from);
  for (const { window } of holds)
    pool.keepValues.set(window, (pool.keepValues.get(window) ?? 0) + 1);
  for (let slot = 0; ; slot++) {
    const starting: Hold[] = [];
    while (coming[coming.length - 1]?.from <= slot) starting.push(coming.pop() as Hold);
    if (starting.length > 0) pool.pin(starting.reverse(), slot);
    yield pool;
  }
}
