/**
 * What `demand` means in a family. `continuous` is written `demand`, `integer` is `demand ∈ ℕ`,
 * and `binary` is `demand ∈ ℕ, binary`. With `none`, each target must be contained once.
 */
export type DemandKind = 'none' | 'continuous' | 'integer' | 'binary';

/** A family of instances, written `(covers; their constraints | targets; their constraints)`. */
export interface Family {
  readonly covers: {
    /** The most intervals in one cover. Infinity is written `I`. */
    readonly intervals: number;
    readonly cost: boolean;
    readonly type: boolean;
    readonly noContainment: boolean;
    readonly min?: boolean;
    readonly max?: boolean;
    readonly limits?: boolean;
    /** Whether the intervals of both sides lie on a circle. */
    readonly period?: boolean;
  };
  readonly targets: {
    readonly intervals: number;
    readonly noContainment: boolean;
    readonly demand: DemandKind;
    readonly separable: boolean;
    readonly size: boolean;
    readonly penalty?: boolean;
    /** Whether only penalties count, so that covers are free. */
    readonly minimizePenalty?: boolean;
  };
}

/** Those of some optional constraints that are true. */
export function onlyTrue<Key extends string>(
  flags: Record<Key, boolean>,
): Partial<Record<Key, boolean>> {
  return Object.fromEntries(Object.entries(flags).filter(([, flag]) => flag)) as typeof flags;
}

/** Whether one side is single intervals with no containment. */
export function hasOrderedSide(family: Family): boolean {
  return family.covers.noContainment || hasOrderedTargets(family);
}

/** Hulls may gain containment, and on a circle only an order of the covers helps. */
export function hasOrderedTargets({ covers, targets }: Family): boolean {
  return targets.noContainment && targets.intervals === 1 && !covers.period;
}
