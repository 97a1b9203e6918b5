import { loadLinearSolver, shortfallBound, type LinearSolverSource } from '@tuneplan/allocation';
import { resolveScenario, type Scenario, type ScenarioInput } from '@tuneplan/model';
import { validate } from '@tuneplan/model/documents';
import { z } from 'zod';

export interface BoundOptions {
  /** The length of the run. The default is 2,000. */
  readonly slots?: number;
  /** In a browser, where HiGHS is. */
  readonly highs?: LinearSolverSource;
}

export interface AdviceOptions extends BoundOptions {
  /** Called before each receiver type is tried. */
  readonly onProgress?: (type: string) => void;
}

export interface Bound {
  /** No run of `slots` slots scores lower. */
  readonly shortfall: number;
  readonly slots: number;
}

/** The bound with more receivers of one type. */
export interface Upgrade {
  readonly type: string;
  /** With one more receiver, on `node`: the first of the nodes that have fewest. */
  readonly withOneMore: number;
  readonly node: number;
  readonly withOneMorePerNode: number;
}

export interface CapacityAdvice extends Bound {
  /** The type of which one more on each node gains most; null when more receivers gain nothing. */
  readonly bottleneck: string | null;
  readonly upgrades: readonly Upgrade[];
}

const horizonSchema = z.object({ slots: z.int().min(1).default(2000) });

/** A gain smaller than this is within the bound's own precision. */
const LEAST_GAIN = 1e-4;

/** A true lower bound on the shortfall of any run, whatever planner made it. */
export async function lowerBound(
  scenario: ScenarioInput,
  options: BoundOptions = {},
): Promise<Bound> {
  const { slots } = validate(horizonSchema, options);
  const resolved = resolveScenario(scenario);
  return {
    shortfall: shortfallBound(await loadLinearSolver(options.highs), resolved, slots),
    slots,
  };
}

/** The bound, and what it would be with more receivers of each type. */
export async function adviseCapacity(
  input: ScenarioInput,
  options: AdviceOptions = {},
): Promise<CapacityAdvice> {
  const { shortfall, slots } = await lowerBound(input, options);
  const solver = await loadLinearSolver(options.highs);
  const scenario = resolveScenario(input);
  const boundWith = (type: number, gets: (node: number) => boolean): number =>
    shortfall === 0 ? 0 : shortfallBound(solver, withMoreReceivers(scenario, type, gets), slots);
  const upgrades = scenario.system.receiverTypes.map(({ id, perNode }, type): Upgrade => {
    options.onProgress?.(id);
    const node = perNode.indexOf(Math.min(...perNode));
    const withOneMore = boundWith(type, (each) => each === node);
    const withOneMorePerNode = perNode.length === 1 ? withOneMore : boundWith(type, () => true);
    return { type: id, withOneMore, node, withOneMorePerNode };
  });
  const [best] = upgrades.toSorted((a, b) => a.withOneMorePerNode - b.withOneMorePerNode);
  const bottleneck = shortfall - best.withOneMorePerNode > LEAST_GAIN ? best.type : null;
  return { shortfall, slots, bottleneck, upgrades };
}

function withMoreReceivers(
  scenario: Scenario,
  type: number,
  gets: (node: number) => boolean,
): Scenario {
  const receiverTypes = scenario.system.receiverTypes.map((receiverType, at) => ({
    ...receiverType,
    perNode: receiverType.perNode.map((count, node) => count + (at === type && gets(node) ? 1 : 0)),
  }));
  return { ...scenario, system: { ...scenario.system, receiverTypes } };
}
