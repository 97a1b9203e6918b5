// The balanced construction for small systems. With few receivers, shares that fit on average may
// not fit together in slots. So each slot is searched as a whole for the blocks whose goals are
// worth most, and shares only say what to do with receivers that are spare.
import { rowAt, SlotSearch } from '@tuneplan/blocks';
import { constructByCredit } from './by-credit.js';
import { GoalPrices } from './goal-prices.js';
import { NodeRotation } from './node-rotation.js';
import type { ConstructionProblem, Placement } from './problem.js';
import { Vacancies } from './vacancies.js';

const TUNING = {
  /** A system is small up to this many goals, and this many steps of the search for a slot. */
  mostGoals: 300,
  mostSteps: 400_000,
} as const;

/**
 * The constructor of the `balanced` strategy. It is `constructByCredit`, but in a small system whose
 * slots do not depend on each other it searches whole slots. That departs from the shares, so set
 * `keepToShares` unless they are those of `leastShortfallShares`.
 */
export function constructForLeastShortfall(problem: ConstructionProblem): Placement[][] {
  const leads = problem.retuneCosts?.leads ?? [];
  const isExact =
    !problem.keepToShares &&
    isSmall(problem) &&
    leads.every((ofType) => ofType.every((lead, goal) => lead === 1 || problem.rates[goal] === 0));
  return isExact ? constructByPrice(problem) : constructByCredit(problem);
}

function isSmall({ blocks }: ConstructionProblem): boolean {
  const { goals, system } = blocks.problem;
  // For each number of all-node blocks, each receiver looks through its type's blocks.
  const scans = system.receiverTypes.map(
    ({ perNode }) => (Math.min(...perNode) + 1) * perNode.reduce((sum, count) => sum + count),
  );
  return (
    goals.length <= TUNING.mostGoals &&
    Math.max(...scans) * blocks.sees.entries.length <= TUNING.mostSteps
  );
}

function constructByPrice(problem: ConstructionProblem): Placement[][] {
  const { blocks, reservations, memory, random } = problem;
  const goalPrices = new GoalPrices(problem);
  const search = new SlotSearch(blocks);
  const rotation = new NodeRotation(blocks, memory.seenFrom, random);
  const hit = new Uint8Array(problem.rates.length);
  return reservations.map(({ free, realized }, slot) => {
    const prices = goalPrices.inSlot(slot);
    hit.fill(0);
    for (const goal of realized) [hit[goal], prices[goal]] = [1, 0];
    const chosen = search.fill(prices, free);
    for (const block of chosen) for (const goal of rowAt(blocks.sees, block)) hit[goal] = 1;
    goalPrices.record(hit);
    const placements: Placement[] = [];
    rotation.place(chosen, new Vacancies(free, blocks.problem.system.nodes), placements);
    return placements;
  });
}
