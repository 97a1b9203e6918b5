// What a planner carries from plan to plan: a number for each goal or block in each column.
import type { AllocationMemory } from '@tuneplan/allocation';
import type { Regenerated } from '@tuneplan/blocks';
import type { ConstructionMemory } from '@tuneplan/construction';

/** Columns that are mostly all 0. A snapshot then leaves them out, and the earliest never had them. */
export const OPTIONAL_COLUMNS = ['lag', 'advance', 'stayLeft'] as const;
export const GOAL_COLUMNS = [
  'age',
  'missed',
  'debt',
  'everSeen',
  'waited',
  'seenFrom',
  'lag',
  'advance',
] as const;
export const BLOCK_COLUMNS = ['share', 'drift', 'credit', 'stayLeft'] as const;
export const COLUMNS = [...GOAL_COLUMNS, ...BLOCK_COLUMNS];
export type Column = (typeof COLUMNS)[number];

export type Memory = AllocationMemory &
  Required<ConstructionMemory> & {
    /** For each goal, the hits that it has been asked ahead of its rate. */
    readonly advance: Float64Array;
  };

export function columnsFrom<Name extends string, T>(
  names: readonly Name[],
  make: (name: Name) => T,
): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, T>;
}

/**
 * Every memory is made here, field by field. An object that is spread together gets a new hidden
 * class, and V8 then throws away the compiled code of each step that reads it.
 */
export function memoryOf(
  column: (name: Column) => Float64Array,
  price: Float64Array,
  previousPlan: Memory['previousPlan'],
): Memory {
  return {
    age: column('age'),
    missed: column('missed'),
    debt: column('debt'),
    everSeen: column('everSeen'),
    waited: column('waited'),
    seenFrom: column('seenFrom'),
    lag: column('lag'),
    advance: column('advance'),
    share: column('share'),
    drift: column('drift'),
    credit: column('credit'),
    stayLeft: column('stayLeft'),
    price,
    previousPlan,
  };
}

export function emptyMemory(receiverTypes: number): Memory {
  return memoryOf(() => new Float64Array(0), new Float64Array(2 * receiverTypes), []);
}

/** A goal keeps what is remembered of it, and a block hands it to the one that now does its work. */
export function moveMemory(memory: Memory, { blocks, goalMoves, blockMoves }: Regenerated): Memory {
  return memoryOf(
    (name) =>
      BLOCK_COLUMNS.some((each) => each === name)
        ? moveValues(memory[name], blockMoves, blocks.count)
        : moveValues(memory[name], goalMoves, blocks.problem.goals.length),
    memory.price.slice(),
    memory.previousPlan.map((slot) =>
      slot.map((block) => blockMoves[block]).filter((block) => block >= 0),
    ),
  );
}

/** Notes what each goal missed in the plan that was just made. */
export function rememberPlan(
  { missed, age }: Memory,
  rates: Float64Array,
  pace: Float64Array | undefined,
  realized: Float64Array,
): void {
  for (let goal = 0; goal < rates.length; goal++) {
    missed[goal] = rates[goal] + (pace?.[goal] ?? 0) - realized[goal];
    age[goal]++;
  }
}

function moveValues(values: Float64Array, moves: Int32Array, length: number): Float64Array {
  const moved = new Float64Array(length);
  for (let from = 0; from < moves.length; from++) {
    if (values[from] !== 0 && moves[from] >= 0) moved[moves[from]] += values[from];
  }
  return moved;
}
