export type Extent = readonly [number, number];

/** The visible part of an axis. It stays inside its limits, and fires `change` when it moves. */
export class Span extends EventTarget {
  from = 0;
  to = 0;

  constructor(
    public limits: Extent,
    private readonly shortest: number,
    start: Extent = limits,
  ) {
    super();
    this.show(start);
  }

  get length(): number {
    return this.to - this.from;
  }

  show([from, to]: Extent): void {
    const length = this.allowed(to - from);
    this.from = Math.max(
      this.limits[0],
      Math.min((from + to - length) / 2, this.limits[1] - length),
    );
    this.to = this.from + length;
    this.dispatchEvent(new Event('change'));
  }

  /** Magnifies by `factor`, keeping still what lies at the share `anchor` of the way along. */
  zoom(factor: number, anchor = 0.5): void {
    const length = this.allowed(this.length / factor);
    const from = this.from + anchor * (this.length - length);
    this.show([from, from + length]);
  }

  /** Moves by a share of the visible length. */
  pan(share: number): void {
    const shift = share * this.length;
    this.show([this.from + shift, this.to + shift]);
  }

  private allowed(length: number): number {
    return Math.min(Math.max(length, this.shortest), this.limits[1] - this.limits[0]);
  }
}

/** The least extent that holds all of these, widened at each end by a share of its length. */
export function hull(extents: readonly Extent[], margin = 0): Extent {
  let [from, to] = [Infinity, -Infinity];
  for (const [low, high] of extents) [from, to] = [Math.min(from, low), Math.max(to, high)];
  return [from - margin * (to - from), to + margin * (to - from)];
}

/** In ascending order, with those that meet made one. */
export function merged(extents: readonly Extent[]): Extent[] {
  const apart: Extent[] = [];
  for (const extent of extents.toSorted((a, b) => a[0] - b[0])) {
    const last = apart.at(-1);
    if (last && extent[0] <= last[1]) apart[apart.length - 1] = hull([last, extent]);
    else apart.push(extent);
  }
  return apart;
}
