import { ALL_NODES } from './problem.js';

/** The receivers that are still free in one slot. */
export class Vacancies {
  private readonly free: Int32Array;
  /** For each type: its free receivers on all nodes together, and on the node that has fewest. */
  readonly total: Int32Array;
  readonly least: Int32Array;

  constructor(
    free: Int32Array,
    readonly nodes: number,
  ) {
    this.free = free.slice();
    this.total = new Int32Array(free.length / nodes);
    this.least = new Int32Array(free.length / nodes);
    for (let type = 0; type < this.total.length; type++) this.recount(type);
  }

  on(type: number, node: number): number {
    return this.free[type * this.nodes + node];
  }

  /** Takes a receiver of one node, or of every node for `ALL_NODES`. */
  take(type: number, node: number): void {
    const first = type * this.nodes;
    if (node !== ALL_NODES) this.free[first + node]--;
    else for (let at = first; at < first + this.nodes; at++) this.free[at]--;
    this.recount(type);
  }

  private recount(type: number): void {
    let total = 0;
    let least = this.on(type, 0);
    for (let node = 0; node < this.nodes; node++) {
      total += this.on(type, node);
      least = Math.min(least, this.on(type, node));
    }
    this.total[type] = total;
    this.least[type] = least;
  }
}
