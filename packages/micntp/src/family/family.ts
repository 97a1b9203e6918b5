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
  };
  readonly targets: {
    readonly intervals: number;
    readonly noContainment: boolean;
    readonly demand: DemandKind;
    readonly separable: boolean;
    readonly size: boolean;
  };
}

/** Whether containment is that of one interval in another, once targets are their hulls. */
export function isOnLine({ covers, targets }: Family): boolean {
  const separable = targets.separable && targets.intervals > 1;
  return covers.intervals === 1 && !covers.type && !targets.size && !separable;
}

/** Whether one side is single intervals with no containment. Hulls may gain containment. */
export function hasOrderedSide({ covers, targets }: Family): boolean {
  return covers.noContainment || (targets.noContainment && targets.intervals === 1);
}
