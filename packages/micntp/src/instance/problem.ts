import type { Cover, Instance, Target, Variables } from './instance.js';
import { packSets, type IntervalSets } from './interval-sets.js';
import { validateInstance } from './validate.js';

/** An instance as the solvers want it: defaults filled in, and numbers on typed arrays. */
export interface Problem {
  readonly variables: Variables;
  readonly separable: boolean;
  readonly measurable: Instance['measurable'];
  readonly covers: readonly Cover[];
  readonly targets: readonly Target[];
  readonly coverSets: IntervalSets;
  readonly targetSets: IntervalSets;
  readonly costs: Float64Array;
  /** Rounded up unless the variables are continuous. */
  readonly demands: Float64Array;
  /** The limit of each interval in `targetSets`. Absent if none has one. */
  readonly sizes?: Float64Array;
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
    instance,
    covers,
    targets.filter(({ demand }) => demand !== 0),
  );
}

/** The problem of some of a valid instance's covers and targets. */
export function pack(
  instance: Instance,
  covers: readonly Cover[],
  targets: readonly Target[],
): Problem {
  const costs = new Float64Array(covers.length);
  for (let cover = 0; cover < covers.length; cover++) costs[cover] = covers[cover].cost ?? 1;
  const variables = variablesOf(instance);
  const demands = new Float64Array(targets.length);
  let sized = false;
  for (let target = 0; target < targets.length; target++) {
    const { demand = 1, size } = targets[target];
    demands[target] = variables === 'continuous' ? demand : Math.ceil(demand);
    sized ||= size !== undefined;
  }
  const targetSets = packSets(targets, 'targets', false);
  return {
    variables,
    separable: instance.separable === true && targetSets.most > 1,
    measurable: instance.measurable,
    covers,
    targets,
    coverSets: packSets(covers, 'covers', true),
    targetSets,
    costs,
    demands,
    sizes: sized ? packSizes(targets, targetSets) : undefined,
    measures: instance.measurable && typeRule(instance.measurable, covers, targets),
  };
}

export function variablesOf({ variables, targets }: Instance): Variables {
  return (
    variables ?? (targets.some(({ demand }) => demand !== undefined) ? 'continuous' : 'binary')
  );
}

function packSizes(targets: readonly Target[], sets: IntervalSets): Float64Array | undefined {
  let sizes: Float64Array | undefined;
  targets.forEach(({ size }, target) =>
    size?.forEach((limit, part) => {
      if (limit === null || limit === Infinity) return;
      sizes ??= new Float64Array(sets.lows.length).fill(Infinity);
      sizes[sets.starts[target] + part] = limit;
    }),
  );
  return sizes;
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
