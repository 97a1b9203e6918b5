// A planner's whole state as plain JSON. A planner restored from it makes the very plans that the
// original would have made.
import {
  resolveScenario,
  TuneplanError,
  UNITS,
  type Scenario,
  type ScenarioInput,
  type Slot,
  type Unit,
} from '@tuneplan/model';
import { quote, slotSchema, validate } from '@tuneplan/model/documents';
import { z } from 'zod';
import { BLOCK_COLUMNS, columnsFrom, GOAL_COLUMNS, type PortableMemory } from './memory.js';

/** Store it whole. Only the fields named here are for reading. */
export interface Snapshot {
  readonly format: 'tuneplan-snapshot';
  readonly version: 1;
  readonly strategy: string;
  /** The system, the options and the requests as they stand, in hertz. */
  readonly scenario: Scenario;
  /** How many plans have been made, and how many slots they held. */
  readonly plans: number;
  readonly slots: number;
  readonly [internal: string]: unknown;
}

export interface PlannerState {
  readonly scenario: Scenario;
  readonly unit: Unit;
  readonly plans: number;
  readonly slots: number;
  readonly random: readonly number[];
  readonly lastSlot: Slot;
  readonly memory: PortableMemory;
}

const count = z.int().min(0);
const numbers = z.array(z.number());
const COLUMNS = [...GOAL_COLUMNS, ...BLOCK_COLUMNS];

const snapshotSchema = z.strictObject({
  format: z.literal('tuneplan-snapshot'),
  version: z.literal(1),
  strategy: z.string(),
  scenario: z.unknown(),
  unit: z.enum(UNITS),
  plans: count,
  slots: count,
  random: z.array(z.int32()).length(4),
  lastSlot: slotSchema,
  memory: z.strictObject({
    goalKeys: z.array(z.string()),
    blocks: z.array(z.strictObject({ type: count, allNodes: z.boolean(), goals: z.array(count) })),
    previousPlan: z.array(z.array(count)),
    price: numbers,
    ...columnsFrom(COLUMNS, () => numbers),
  }),
});

export function toSnapshot(strategy: string, { memory, ...state }: PlannerState): Snapshot {
  return {
    format: 'tuneplan-snapshot',
    version: 1,
    strategy,
    ...state,
    memory: {
      goalKeys: memory.goalKeys,
      blocks: memory.blocks.map((block) => ({ ...block, goals: Array.from(block.goals) })),
      previousPlan: memory.previousPlan,
      price: Array.from(memory.price),
      ...columnsFrom(COLUMNS, (name) => Array.from(memory[name])),
    },
  };
}

export function fromSnapshot(snapshot: unknown): PlannerState & { strategy: string } {
  try {
    const { memory, ...state } = validate(snapshotSchema, snapshot);
    const scenario = resolveScenario(state.scenario as ScenarioInput, state.slots);
    const { goalKeys, blocks, previousPlan, price } = memory;
    const consistent =
      GOAL_COLUMNS.every((name) => memory[name].length === goalKeys.length) &&
      BLOCK_COLUMNS.every((name) => memory[name].length === blocks.length) &&
      price.length === 2 * scenario.system.receiverTypes.length &&
      blocks.every(({ goals }) => goals.every((goal) => goal < goalKeys.length)) &&
      previousPlan.every((slot) => slot.every((block) => block < blocks.length));
    if (!consistent)
      throw new TuneplanError('bad-snapshot', 'the parts of its memory do not agree');
    const columns = columnsFrom(COLUMNS, (name) => Float64Array.from(memory[name]));
    return {
      ...state,
      scenario,
      memory: { ...memory, ...columns, price: Float64Array.from(price) },
    };
  } catch (error) {
    if (!(error instanceof TuneplanError)) throw error;
    const [first] = error.message.split('\n');
    throw new TuneplanError('bad-snapshot', `not a snapshot that this release can open: ${first}`);
  }
}

/** Throws unless the snapshot was made for the same receivers and under the same strategy. */
export function requireSameSetting(
  saved: { scenario: Scenario; strategy: string },
  scenario: Scenario | undefined,
  strategy: string,
): void {
  const refuse = (message: string): never => {
    throw new TuneplanError('bad-snapshot', message);
  };
  if (saved.strategy !== strategy) {
    refuse(`it was saved under the strategy ${quote(saved.strategy)}, not ${quote(strategy)}`);
  }
  for (const key of ['nodes', 'slotMs', 'receiverTypes'] as const) {
    if (
      scenario &&
      JSON.stringify(saved.scenario.system[key]) !== JSON.stringify(scenario.system[key])
    ) {
      refuse(`it was saved for another system: system.${key} differs from the scenario's`);
    }
  }
}
