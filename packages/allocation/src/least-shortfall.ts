// The balanced allocation: the shares with the least shortfall, then a floor for every goal, then
// whatever capacity is spare, in proportion.
import { receiversTaken, type BlockSet } from '@tuneplan/blocks';
import { descend } from './descent.js';
import { updateLoss, type Loss } from './loss.js';
import type { Allocation, AllocationProblem, Capacity } from './problem.js';
import { topUp } from './top-up.js';
import { usageOf } from './usage.js';

/** Under overload, up to this share of a type lifts every goal to this share of its demand. */
const FLOOR_BUDGET = 0.02;
const FLOOR_LEVEL = 0.15;

export function leastShortfallShares(problem: AllocationProblem): Allocation {
  const { blocks, capacity, memory } = problem;
  const loss = updateLoss(problem);
  descend(blocks, loss, capacity, memory);

  const shares = memory.share.slice();
  const used = usageOf(blocks, shares).receivers;
  topUp(blocks, loss, capacity, shares, [
    { level: 1, budget: capacity.receivers.map((count, type) => count - used[type]) },
    { level: FLOOR_LEVEL, budget: capacity.receivers.map((count) => FLOOR_BUDGET * count) },
  ]);
  const needed = neededReceivers(problem, loss, shares);
  fillCapacity(blocks, shares, capacity);
  return { shares, needed };
}

/** What the shares would take if goals that are ahead asked for their full rates. */
function neededReceivers(
  { blocks, rates, givenByUsers, capacity }: AllocationProblem,
  { demand }: Loss,
  shares: Float64Array,
): Float64Array {
  const { starts, entries } = blocks.sees;
  const needed = new Float64Array(capacity.receivers.length);
  for (let block = 0; block < blocks.count; block++) {
    if (shares[block] === 0) continue;
    let [full, asked] = [0, 0];
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      full += Math.max(0, rates[entries[at]] - givenByUsers[entries[at]]);
      asked += demand[entries[at]];
    }
    needed[blocks.type[block]] +=
      shares[block] *
      receiversTaken(blocks, block) *
      (full > asked && asked > 0 ? full / asked : 1);
  }
  return needed.map((count, type) => Math.min(count, capacity.receivers[type]));
}

/** Scales each type's shares, up or down, to its capacity. */
function fillCapacity(blocks: BlockSet, shares: Float64Array, capacity: Capacity): void {
  const { nodes } = blocks.problem.system;
  const used = usageOf(blocks, shares);
  const factors: number[] = [];
  capacity.receivers.forEach((receivers, type) => {
    const onAll = used.allNodeBlocks[type];
    const onAny = used.receivers[type] - nodes * onAll;
    const even = receivers / used.receivers[type];
    // On unequal nodes the all-node blocks may run out of room first, and the others get the rest.
    const allFactor = onAll > 0 ? Math.min(even, capacity.allNodeBlocks[type] / onAll) : 0;
    const rest = receivers - nodes * onAll * allFactor;
    factors.push(onAny > 1e-9 * used.receivers[type] ? Math.max(0, rest / onAny) : 1, allFactor);
  });
  for (let block = 0; block < blocks.count; block++) {
    shares[block] *= factors[2 * blocks.type[block] + blocks.allNodes[block]];
  }
}
