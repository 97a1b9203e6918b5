// A planner's whole state as plain JSON. A planner restored from it makes the very plans that the
// original would have made.
import { blockSetOf, type BlockSet } from '@tuneplan/blocks';
import { readTimeState, type TimeState } from '@tuneplan/deadlines';
import { quote } from '@tuneplan/documents';
import {
  resolveScenario,
  TuneplanError,
  UNITS,
  type Scenario,
  type ScenarioInput,
  type Slot,
  type Unit,
} from '@tuneplan/model';
import { slotSchema, validate } from '@tuneplan/model/internal';
import * as z from 'zod';
import {
  BLOCK_COLUMNS,
  COLUMNS,
  columnsFrom,
  GOAL_COLUMNS,
  memoryOf,
  OPTIONAL_COLUMNS,
  type Column,
  type Memory,
} from './memory.js';
import type { ScenarioInHertz } from './unit-types.js';

/**
 * A planner's whole state, as plain JSON that every later release opens. Store it whole. Only the
 * fields named here are for reading.
 */
export interface Snapshot {
  readonly format: 'tuneplan-snapshot';
  readonly version: 1;
  readonly strategy: string;
  /** The system, the options and the requests as they stand, in hertz. */
  readonly scenario: ScenarioInHertz;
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
  /** As of the last plan, so changes since then have not reached them. */
  readonly blocks: BlockSet;
  readonly memory: Memory;
  /** Only while the scenario has a deadline, a dwell or a settle. */
  readonly time?: TimeState;
}

const count = z.int().min(0);
const numbers = z.array(z.number());
const band = z.tuple([z.int(), z.int()]);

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
  noise: z.array(z.strictObject({ id: z.string(), band })),
  goals: z.array(
    z.strictObject({
      kind: z.enum(['track', 'survey']),
      id: z.string(),
      emitters: z.array(z.strictObject({ band, maxBandwidth: z.int().optional() })).min(1),
    }),
  ),
  /** Each is its type, whether it is on every node, its centre, and its bands. */
  blocks: z.array(z.tuple([count, z.boolean(), z.int(), z.array(band).min(1)])),
  memory: z.strictObject({
    previousPlan: z.array(z.array(count)),
    price: numbers,
    ...columnsFrom(COLUMNS, () => numbers),
    ...columnsFrom(OPTIONAL_COLUMNS, () => numbers.optional()),
  }),
  time: z.unknown().optional(),
});

export function toSnapshot(
  strategy: string,
  { blocks, memory, time, ...state }: PlannerState,
): Snapshot {
  const isKept = (name: Column): boolean =>
    !OPTIONAL_COLUMNS.some((each) => each === name) || memory[name].some((value) => value !== 0);
  return {
    format: 'tuneplan-snapshot',
    version: 1,
    strategy,
    ...state,
    ...(time && { time }),
    noise: blocks.problem.noise,
    goals: blocks.problem.goals.map(({ kind, id, emitters }) => ({ kind, id, emitters })),
    blocks: blocks.configurations.map(({ center, bands }, block) => [
      blocks.type[block],
      blocks.allNodes[block] === 1,
      center,
      bands,
    ]),
    memory: {
      previousPlan: memory.previousPlan,
      price: Array.from(memory.price),
      ...columnsFrom(COLUMNS.filter(isKept), (name) => Array.from(memory[name])),
    },
  };
}

export function fromSnapshot(snapshot: unknown): PlannerState & { strategy: string } {
  try {
    if (typeof snapshot === 'string')
      throw new TuneplanError('bad-snapshot', 'expected keys and values, got text; JSON.parse it');
    const {
      noise,
      goals,
      blocks,
      memory: stored,
      time,
      ...state
    } = validate(snapshotSchema, snapshot);
    const memory = {
      ...stored,
      ...columnsFrom(
        OPTIONAL_COLUMNS,
        (name) => stored[name] ?? (name === 'stayLeft' ? blocks : goals).map(() => 0),
      ),
    };
    const scenario = resolveScenario(state.scenario as ScenarioInput, state.slots);
    const { system } = scenario;
    const { previousPlan, price } = memory;
    const consistent =
      GOAL_COLUMNS.every((name) => memory[name].length === goals.length) &&
      BLOCK_COLUMNS.every((name) => memory[name].length === blocks.length) &&
      price.length === 2 * system.receiverTypes.length &&
      blocks.every(([type]) => type < system.receiverTypes.length) &&
      previousPlan.every((slot) => slot.every((block) => block < blocks.length));
    if (!consistent)
      throw new TuneplanError('bad-snapshot', 'the parts of its memory do not agree');
    return {
      ...state,
      scenario,
      time: time === undefined ? undefined : readTimeState(time, system, goals.length),
      // Rates play no part in blocks, and the next plan takes them from the requests.
      blocks: blockSetOf(
        { system, noise, goals: goals.map((goal) => ({ ...goal, rate: 0, priority: 1 })) },
        blocks.map(([type, allNodes, center, bands]) => ({
          type,
          allNodes,
          configuration: { center, bands },
        })),
      ),
      memory: memoryOf(
        (name) => Float64Array.from(memory[name]),
        Float64Array.from(price),
        previousPlan,
      ),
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
    const isBuiltIn = saved.strategy === 'balanced' || saved.strategy === 'thesis';
    refuse(
      `it was saved under the strategy ${quote(saved.strategy)}, not ${quote(strategy)}` +
        (isBuiltIn ? '' : '; give that strategy to restorePlanner'),
    );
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
