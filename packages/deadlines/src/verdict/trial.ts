// Trying a schedule on the plan checker, and a scenario on a live timekeeper.
import {
  listGoals,
  listReceivers,
  PlanChecker,
  Random,
  type Scenario,
  type Slot,
  type UserRequest,
} from '@tuneplan/model';
import { assignReceivers, reserveForUsers } from '@tuneplan/construction';
import { tuningsFor } from '@tuneplan/model/internal';
import { largest } from '../collections.js';
import { groupsOf, problemOf, type Group } from '../groups.js';
import { blocksFor, initialRunState, playHolds } from '../offline.js';
import type { Problem } from '../problem.js';
import type { TimeState } from '../state.js';
import { Timekeeper } from '../timekeeper.js';
import { VERDICT } from '../tuning.js';
import { shortened, type Witness } from './witness.js';

/** A group of receiver types that has deadlines, with the user requests that it may have to take. */
export interface Part {
  readonly group: Group;
  readonly problem: Problem;
  readonly users: readonly UserRequest[];
}

const SLOTS_PER_PLAN = 1000;

export function partsOf(scenario: Scenario, seed: number): Part[] {
  const goals = listGoals(scenario).goals.filter(({ period }) => period !== undefined);
  if (goals.length === 0) return [];
  const run = initialRunState(blocksFor(scenario, goals), scenario.users, seed);
  return groupsOf(run.context)
    .filter(({ deadlines }) => deadlines.length > 0)
    .map((group) => ({
      group,
      problem: problemOf(run, group.types, 'dense'),
      users: scenario.users.filter(({ bands }) =>
        tuningsFor(scenario.system, bands).some(({ type }) => group.types.includes(type)),
      ),
    }));
}

/**
 * Plays a witness to the checker. If nothing is late and every goal is hit in the last frame, then
 * each later frame is the same but for which receiver does what.
 *
 * @returns 0 if it fails, Infinity if it passes, or else how many slots there was time to check.
 */
export function checkedSlots(scenario: Scenario, part: Part, witness: Witness): number {
  const { context } = part.problem;
  const receivers = listReceivers(scenario.system);
  const slots = Math.min(witness.slots, Math.floor(VERDICT.mostCells / receivers.length));
  const checker = new PlanChecker({ ...scenario, users: shortened(part.users, witness) });
  const playing = playHolds(context, witness.holds);
  const hitLately = new Set<number>();
  for (let firstSlot = 0; firstSlot < slots; firstSlot += SLOTS_PER_PLAN) {
    const length = Math.min(SLOTS_PER_PLAN, slots - firstSlot);
    const rows = Array.from({ length }, () => playing.next().value.slot);
    checker.add({ version: 1, index: 0, firstSlot, receivers, slots: rows }, (slot, _, goal) => {
      if (slot >= slots - witness.frameLength) hitLately.add(goal);
    });
  }
  const { faultCount, goals } = checker.result();
  // The checker lists every goal, in the order in which the context lists those with a deadline.
  const timed = [...goals.keys()].filter((goal) => goals[goal].period !== undefined);
  const own = part.group.deadlines.map((goal) => timed[goal]);
  if (faultCount > 0 || own.some((goal) => goals[goal].late)) return 0;
  if (slots < witness.slots) return slots;
  return own.every((goal) => hitLately.has(goal)) ? Infinity : 0;
}

/** Whether a live planner with this seed gives up none of these requests, up to the last user request. */
export function isKeptLive(
  scenario: Scenario,
  ids: ReadonlySet<string>,
  seed: number,
  isUndisturbed: boolean,
): boolean {
  const blocks = blocksFor(scenario, listGoals(scenario).goals);
  const { planLength } = scenario.options;
  const end = largest(
    scenario.users.map(({ slots }) => slots[1] + 1 + planLength),
    1,
  );
  if (end > VERDICT.mostLivePlans * planLength && !isUndisturbed) return false;
  const random = new Random(seed).state;
  let state: TimeState | undefined;
  let lastSlot: Slot = [];
  for (let plan = 0; plan < VERDICT.mostLivePlans && plan * planLength < end; plan++) {
    const firstSlot = plan * planLength;
    const timekeeper = new Timekeeper({
      scenario,
      blocks,
      firstSlot,
      lastSlot,
      state,
      seed: random,
    });
    if (timekeeper.givenUp.some(({ id }) => ids.has(id))) return false;
    const reservations = timekeeper.reserve(
      reserveForUsers(blocks.problem, [], firstSlot, planLength),
    );
    const slots = assignReceivers(
      blocks,
      reservations,
      reservations.map(() => []),
      lastSlot,
    );
    timekeeper.follow(slots);
    [state, lastSlot] = [timekeeper.state, slots[planLength - 1]];
  }
  return true;
}
