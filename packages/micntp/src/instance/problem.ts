import { inRanks, packArcs } from './arcs.js';
import { circleOf, type Circle } from './circle.js';
import {
  variablesOf,
  type Cover,
  type Instance,
  type Limit,
  type Target,
  type Variables,
} from './instance.js';
import { packSets, type IntervalSets, type Item } from './interval-sets.js';
import { greatestSize, leastLength, wholeAbove, wholeBelow } from './rounding.js';
import { validateInstance } from './validate.js';

/** An instance as the solvers want it: defaults filled in, and numbers on typed arrays. */
export interface Problem {
  readonly variables: Variables;
  readonly separable: boolean;
  readonly measurable: Instance['measurable'];
  readonly covers: readonly Cover[];
  readonly targets: readonly Target[];
  readonly limits: readonly Limit[];
  readonly minimize: 'cost' | 'penalty';
  /** That of the whole instance, also in a problem of some of its covers and targets. */
  readonly circle?: Circle;
  /** If some interval passes 0 on a circle: the length of a turn. The sets are then in ranks. */
  readonly turn?: number;
  readonly coverSets: IntervalSets;
  readonly targetSets: IntervalSets;
  readonly costs: Float64Array;
  /** Rounded up unless the variables are continuous. */
  readonly demands: Float64Array;
  /** The least and the greatest amount of each cover. Absent if none has a `min` or a `max`. */
  readonly bounds?: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** Whether any target has a penalty. */
  readonly soft: boolean;
  /**
   * The limit of each interval in `targetSets`, and the length of each in `coverSets`, if needed.
   */
  readonly sizes?: { readonly limits: Float64Array; readonly lengths: Float64Array };
  /** Absent if the types rule out no pair. */
  readonly measures?: (cover: number, target: number) => boolean;
}

/** Checks an instance. Targets whose demand is 0 ask for nothing, and are left out. */
export function problemOf(instance: Instance): Problem {
  validateInstance(instance);
  const { covers, targets } = instance;
  const problem = pack(instance, covers, targets);
  if (!problem.demands.includes(0)) return problem;
  return pack(
    problem,
    covers,
    targets.filter(({ demand }) => demand !== 0),
  );
}

/** The problem of some of a valid instance's covers and targets. */
export function pack(
  instance: Instance | Problem,
  covers: readonly Cover[],
  targets: readonly Target[],
): Problem {
  const { measurable, limits = [], minimize = 'cost' } = instance;
  const circle = 'coverSets' in instance ? instance.circle : circleOf(instance);
  const costs = new Float64Array(covers.length);
  let bounded = false;
  for (let cover = 0; cover < covers.length; cover++) {
    const { cost = 1, min, max } = covers[cover];
    costs[cover] = cost;
    bounded ||= min !== undefined || max !== undefined;
  }
  const variables = variablesOf(instance);
  const demands = new Float64Array(targets.length);
  let sized = false;
  let soft = false;
  for (let target = 0; target < targets.length; target++) {
    const { demand = 1, size, penalty } = targets[target];
    demands[target] = variables === 'continuous' ? demand : wholeAbove(demand);
    sized ||= size !== undefined && size.some((limit) => greatestSize(limit) < Infinity);
    soft ||= penalty !== undefined;
  }
  const packSide = (items: readonly Item[], list: string, merge: boolean): IntervalSets =>
    circle ? packArcs(items, list, merge, circle) : packSets(items, list, merge);
  const coverSets = packSide(covers, 'covers', true);
  const targetSets = packSide(targets, 'targets', false);
  return {
    variables,
    separable: instance.separable === true && targetSets.most > 1,
    measurable,
    covers,
    targets,
    limits,
    minimize,
    circle,
    coverSets,
    targetSets,
    ...(circle && inRanks(coverSets, targetSets, circle.period)),
    costs,
    demands,
    bounds: bounded ? packBounds(covers, variables) : undefined,
    soft,
    sizes: sized ? packSizes(targets, targetSets, coverSets, circle) : undefined,
    measures: measurable && typeRule(measurable, covers, targets),
  };
}

/** The greatest amount of a cover. */
export function mostOf({ bounds, variables }: Problem, cover: number): number {
  return bounds?.upper[cover] ?? (variables === 'binary' ? 1 : Infinity);
}

function packBounds(covers: readonly Cover[], variables: Variables): Problem['bounds'] {
  const lower = Float64Array.from(covers, ({ min = 0 }) => min);
  const upper = Float64Array.from(covers, ({ max = Infinity }) => max);
  if (variables === 'continuous') return { lower, upper };
  const most = variables === 'binary' ? 1 : Infinity;
  return {
    lower: lower.map(wholeAbove),
    upper: upper.map((max) => Math.min(most, wholeBelow(max))),
  };
}

function packSizes(
  targets: readonly Target[],
  targetSets: IntervalSets,
  { lows, highs }: IntervalSets,
  circle: Circle | undefined,
): Problem['sizes'] {
  const limits = new Float64Array(targetSets.lows.length).fill(Infinity);
  targets.forEach(({ size }, target) =>
    size?.forEach(
      (limit, part) => (limits[targetSets.starts[target] + part] = greatestSize(limit)),
    ),
  );
  const lengths = lows.map((low, part) =>
    circle ? circle.leastLength(low, highs[part]) : leastLength(low, highs[part]),
  );
  return { limits, lengths };
}

function typeRule(
  measurable: NonNullable<Instance['measurable']>,
  covers: readonly Cover[],
  targets: readonly Target[],
): Problem['measures'] {
  const typesOf = (items: readonly { type?: string }[]): Set<string> =>
    new Set(items.flatMap(({ type }) => type ?? []));
  const targetTypes = typesOf(targets);
  const allowed = new Map<string | undefined, Set<string>>();
  for (const type of typesOf(covers)) {
    const listed = Object.hasOwn(measurable, type) ? measurable[type] : [];
    const present = new Set(listed.filter((targetType) => targetTypes.has(targetType)));
    if (present.size < targetTypes.size) allowed.set(type, present);
  }
  if (allowed.size === 0) return undefined;
  const allowedOf = covers.map(({ type }) => allowed.get(type));
  return (cover, target) => {
    const { type } = targets[target];
    return type === undefined || (allowedOf[cover]?.has(type) ?? true);
  };
}
