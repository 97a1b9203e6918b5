// What a planner carries from plan to plan, and how it follows goals and blocks through changes.
import type { AllocationMemory } from '@tuneplan/allocation';
import { findSuccessors, listAt, type BlockSet, type PastBlock } from '@tuneplan/blocks';
import type { ConstructionMemory } from '@tuneplan/construction';
import type { Goal } from '@tuneplan/model';

export const GOAL_COLUMNS = ['age', 'missed', 'debt', 'everSeen', 'waited', 'seenFrom'] as const;
export const BLOCK_COLUMNS = ['share', 'drift', 'credit'] as const;
export type Column = (typeof GOAL_COLUMNS)[number] | (typeof BLOCK_COLUMNS)[number];

export type Memory = AllocationMemory & ConstructionMemory;

/** Memory apart from any set of blocks: goals are known by key, and blocks by their goals. */
export interface PortableMemory extends Memory {
  readonly goalKeys: readonly string[];
  readonly blocks: readonly PastBlock[];
}

export function columnsFrom<Name extends Column, T>(
  names: readonly Name[],
  make: (name: Name) => T,
): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, T>;
}

const subSurveyKeys = new WeakMap<Goal, string>();

function keyOf(goal: Goal): string {
  if (goal.kind === 'track') return `track ${goal.id}`;
  let key = subSurveyKeys.get(goal);
  if (key === undefined)
    subSurveyKeys.set(goal, (key = `${goal.emitters[0].band.join('-')} ${goal.id}`));
  return key;
}

export function emptyMemory(receiverTypes: number): PortableMemory {
  return {
    ...columnsFrom([...GOAL_COLUMNS, ...BLOCK_COLUMNS], () => new Float64Array(0)),
    price: new Float64Array(2 * receiverTypes),
    previousPlan: [],
    goalKeys: [],
    blocks: [],
  };
}

/** Keeps only the blocks of which something is remembered. */
export function detachMemory(memory: Memory, blocks: BlockSet): PortableMemory {
  const placed = new Uint8Array(blocks.count);
  for (const slot of memory.previousPlan) for (const block of slot) placed[block] = 1;
  const kept: number[] = [];
  const positions = new Int32Array(blocks.count);
  for (let block = 0; block < blocks.count; block++) {
    if (!placed[block] && memory.share[block] === 0 && memory.credit[block] === 0) continue;
    positions[block] = kept.push(block) - 1;
  }
  return {
    ...memory,
    ...columnsFrom(BLOCK_COLUMNS, (name) =>
      new Float64Array(kept.length).map((_, at) => memory[name][kept[at]]),
    ),
    previousPlan: memory.previousPlan.map((slot) => slot.map((block) => positions[block])),
    goalKeys: blocks.problem.goals.map(keyOf),
    blocks: kept.map((block) => ({
      type: blocks.type[block],
      allNodes: blocks.allNodes[block] === 1,
      goals: listAt(blocks.sees, block),
    })),
  };
}

/** A goal keeps what is remembered of it, and a block hands it to the one that now does its work. */
export function attachMemory(past: PortableMemory, blocks: BlockSet): Memory {
  const { goals } = blocks.problem;
  const positions = new Map<string, number>();
  goals.forEach((goal, at) => positions.set(keyOf(goal), at));
  const goalMoves = new Int32Array(past.goalKeys.length).map(
    (_, at) => positions.get(past.goalKeys[at]) ?? -1,
  );
  const blockMoves = findSuccessors(blocks, past.blocks, goalMoves);
  return {
    ...columnsFrom(GOAL_COLUMNS, (name) => moveValues(past[name], goalMoves, goals.length)),
    ...columnsFrom(BLOCK_COLUMNS, (name) => moveValues(past[name], blockMoves, blocks.count)),
    price: past.price.slice(),
    previousPlan: past.previousPlan.map((slot) =>
      slot.map((block) => blockMoves[block]).filter((block) => block >= 0),
    ),
  };
}

function moveValues(values: Float64Array, moves: Int32Array, length: number): Float64Array {
  const moved = new Float64Array(length);
  for (let from = 0; from < moves.length; from++) {
    if (moves[from] >= 0) moved[moves[from]] += values[from];
  }
  return moved;
}
