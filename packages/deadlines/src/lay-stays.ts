// `Timekeeper.layStays` takes no constructor's memory, so this keeps one in the timekeeper's state.
import {
  constructByCredit,
  type ConstructionProblem,
  type Placement,
} from '@tuneplan/construction';
import { goalWeights } from '@tuneplan/model/internal';

/** What an allocation has decided, and the figures that it decided from. */
export interface Shares {
  /** For each block. */
  readonly shares: Float64Array;
  /** For each goal, the rate that the reserved receivers give it. */
  readonly givenByUsers: Float64Array;
  /** For each receiver type, how many receivers the rates need, and how many are left for them. */
  readonly needed: Float64Array;
  readonly receivers: Float64Array;
}

export type StayMemory = Record<string, number[]>;

export function layStays(
  problem: Pick<
    ConstructionProblem,
    'blocks' | 'rates' | 'reservations' | 'retuneCosts' | 'random'
  >,
  { shares, needed }: Shares,
  before: StayMemory = {},
  goalMoves?: Int32Array,
): { placements: Placement[][]; memory: StayMemory } {
  const { blocks, rates } = problem;
  const ofGoals = (name: string): Float64Array => {
    const column = new Float64Array(rates.length);
    before[name]?.forEach((value, goal) => (column[goalMoves?.[goal] ?? goal] = value));
    return column;
  };
  // Where the blocks went is not known, so after a change they start level.
  const ofBlocks = (name: string): Float64Array =>
    Float64Array.from(shares, (_, block) => (goalMoves ? 0 : (before[name]?.[block] ?? 0)));
  const columns = {
    everSeen: ofGoals('everSeen'),
    waited: ofGoals('waited'),
    seenFrom: ofGoals('seenFrom'),
    credit: ofBlocks('credit'),
    stayLeft: ofBlocks('stayLeft'),
  };
  const weights = goalWeights(blocks.problem.goals);
  const memory = { ...columns, previousPlan: [] };
  const placements = constructByCredit({ ...problem, shares, needed, weights, memory });
  const lists = Object.entries(columns).map(([name, column]) => [name, Array.from(column)]);
  return { placements, memory: Object.fromEntries(lists) };
}
