// The balanced allocation: the shares with the least shortfall, then a floor for every goal, then
// whatever capacity is spare, in proportion.
import { receiversTaken, servedRates, type BlockSet } from '@tuneplan/blocks';
import { descend } from './descent.js';
import { updateLoss, type Loss } from './loss.js';
import type { Allocation, AllocationProblem, Capacity } from './problem.js';
import { topUp } from './top-up.js';
import { usageOf } from './usage.js';

const TUNING = {
  /** Under overload, up to this share of a type lifts every goal to this share of its rate. */
  floorBudget: 0.04,
  floorLevel: 0.25,

  /** A limit that is used this far has nothing worth calling spare. */
  full: 0.995,
  /**
   * A rate from a gain is only the least that keeps a track level with the worst one, and more looks
   * still tell more. So up to this part of what is spare lifts such tracks to this many times their rate.
   */
  spareForTracks: 0.7,
  headroom: 3,
} as const;

/**
 * The allocator of the `balanced` strategy: the shares with the least weighted squared shortfall
 * that fit the capacity. It starts from `problem.memory`, and updates that for the next plan.
 */
export function leastShortfallShares(problem: AllocationProblem): Allocation {
  const { blocks, capacity, memory } = problem;
  const loss = updateLoss(problem);
  const unmet = descend(blocks, loss, capacity, memory);
  const worth = new Float64Array(unmet.length);
  for (let goal = 0; goal < worth.length; goal++)
    worth[goal] = loss.curvature[goal] * Math.max(0, unmet[goal]);
  const needed = neededReceivers(problem, loss, unmet, worth);

  const shares = memory.share.slice();
  const served = servedRates(blocks, shares);
  const liftTo = (demand: Float64Array, budget: Capacity): void =>
    topUp(blocks, demand, budget, shares, served);
  liftTo(loss.demand, spareOf(problem, shares, 1));
  liftTo(
    floorsOf(problem),
    mapCapacity(capacity, (count) => TUNING.floorBudget * count),
  );
  const { goals } = blocks.problem;
  if (goals.some(({ maxRate }) => maxRate !== undefined)) {
    const headroom = goals.map(({ rate, maxRate = 0 }) =>
      Math.min(maxRate, TUNING.headroom * rate),
    );
    liftTo(new Float64Array(headroom), spareOf(problem, shares, TUNING.spareForTracks));
  }
  fillCapacity(blocks, shares, capacity);
  madeFor.set(worth, { problem, shares: shares.slice() });
  return { shares, needed, worth };
}

const madeFor = new WeakMap<Float64Array, { problem: AllocationProblem; shares: Float64Array }>();

/**
 * Whether an allocation is what `leastShortfallShares` gave for this problem, with neither changed
 * on the way. A constructor may then aim at the least shortfall itself, and depart from the shares.
 */
export function hasLeastShortfall(
  problem: AllocationProblem,
  { shares, worth }: Allocation,
): boolean {
  const made = worth && madeFor.get(worth);
  if (made === undefined) return false;
  const columnsOf = ({ rates, weights, capacity }: AllocationProblem): Float64Array[] => [
    rates,
    weights,
    capacity.receivers,
    capacity.allNodeBlocks,
  ];
  const given = [...columnsOf(problem), shares];
  return [...columnsOf(made.problem), made.shares].every((column, at) => {
    const other = given[at];
    if (column === other) return true;
    for (let entry = 0; entry < column.length; entry++)
      if (column[entry] !== other[entry]) return false;
    return true;
  });
}

function mapCapacity(
  capacity: Capacity,
  change: (count: number, limit: keyof Capacity, type: number) => number,
): Capacity {
  return {
    receivers: capacity.receivers.map((count, type) => change(count, 'receivers', type)),
    allNodeBlocks: capacity.allNodeBlocks.map((count, type) =>
      change(count, 'allNodeBlocks', type),
    ),
  };
}

/** `part` of what the shares leave unused. */
function spareOf(
  { blocks, capacity }: AllocationProblem,
  shares: Float64Array,
  part: number,
): Capacity {
  const used = usageOf(blocks, shares);
  return mapCapacity(capacity, (count, limit, type) =>
    used[limit][type] < TUNING.full * count ? part * (count - used[limit][type]) : 0,
  );
}

function floorsOf({ rates, givenByUsers }: AllocationProblem): Float64Array {
  const floors = new Float64Array(rates.length);
  for (let goal = 0; goal < rates.length; goal++)
    floors[goal] = TUNING.floorLevel * rates[goal] - givenByUsers[goal];
  return floors;
}

/**
 * An estimate of the receivers that would give every goal its rate. Each block's share is scaled by
 * rate over served, averaged over the goals that it is there for: those that pay its price.
 */
function neededReceivers(
  { blocks, rates, givenByUsers, capacity, memory }: AllocationProblem,
  { demand }: Loss,
  unmet: Float64Array,
  worth: Float64Array,
): Float64Array {
  const { starts, entries } = blocks.sees;
  const needed = new Float64Array(capacity.receivers.length);
  for (let block = 0; block < blocks.count; block++) {
    if (memory.share[block] === 0) continue;
    let [paid, scaled] = [0, 0];
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      const goal = entries[at];
      if (unmet[goal] <= 0 || unmet[goal] >= demand[goal]) continue;
      paid += worth[goal];
      scaled +=
        (worth[goal] * Math.max(0, rates[goal] - givenByUsers[goal])) /
        (demand[goal] - unmet[goal]);
    }
    needed[blocks.type[block]] +=
      memory.share[block] * receiversTaken(blocks, block) * (paid > 0 ? scaled / paid : 1);
  }
  return needed;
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
