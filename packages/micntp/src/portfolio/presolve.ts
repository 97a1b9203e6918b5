/*
 * Reductions that keep the optimum of a covering with whole amounts, applied until none is left.
 *
 * - A free column is taken in full.
 * - If a row's other columns cannot meet it, a column must give the rest.
 * - A row is dropped if it has every column of another row, and no greater demand.
 * - A column is dropped if another costs no more, has all its rows, and could meet them alone.
 */
import { indicesWhere, type Covering } from '../solvers/covering.js';
import { PRESOLVE } from '../tuning.js';

export interface Presolved {
  /** The amounts that are settled, for every original column. */
  taken: Float64Array;
  /** What is still to be decided, and the original index of each of its rows and columns. */
  rest: Covering;
  rows: number[];
  columns: number[];
}

/** The covering must be feasible. */
export function presolve(covering: Covering, shouldStop: () => boolean): Presolved {
  const presolver = new Presolver(covering);
  presolver.reduce(shouldStop);
  const { taken, demands, upper } = presolver;
  const columns = indicesWhere(presolver.columns.alive, Boolean);
  const rows = indicesWhere(presolver.rows.alive, Boolean);
  return { taken, rest: covering.restrict(rows, columns, demands, upper), rows, columns };
}

/** The rows or the columns. Each is a line whose members are lines of the other side. */
class Side {
  readonly alive: Uint8Array;
  /** How many of a line's members are alive. */
  readonly sizes: Int32Array;
  /** A bit for each member modulo 32, which rules out most subsets at a glance. */
  readonly signatures: Int32Array;
  private readonly waiting: Uint8Array;
  private queue: number[] = [];

  constructor(
    private readonly starts: Int32Array,
    private readonly members: Int32Array,
  ) {
    const count = starts.length - 1;
    this.alive = new Uint8Array(count).fill(1);
    this.waiting = new Uint8Array(count);
    this.sizes = new Int32Array(count);
    this.signatures = new Int32Array(count);
    for (let line = 0; line < count; line++) {
      this.sizes[line] = starts[line + 1] - starts[line];
      for (let entry = starts[line]; entry < starts[line + 1]; entry++) {
        this.signatures[line] |= 1 << members[entry];
      }
      this.revisit(line);
    }
  }

  membersOf(line: number): Int32Array {
    return this.members.subarray(this.starts[line], this.starts[line + 1]);
  }

  revisit(line: number): void {
    if (this.waiting[line] === 1 || this.alive[line] === 0) return;
    this.waiting[line] = 1;
    this.queue.push(line);
  }

  /** Examines the lines that changed since the last call, and says whether there were any. */
  examineChanged(examine: (line: number) => void, shouldStop: () => boolean): boolean {
    const { queue } = this;
    this.queue = [];
    for (let index = 0; index < queue.length; index++) {
      if (index % 64 === 0 && shouldStop()) return false;
      this.waiting[queue[index]] = 0;
      if (this.alive[queue[index]] === 1) examine(queue[index]);
    }
    return queue.length > 0;
  }

  drop(line: number, other: Side): void {
    this.alive[line] = 0;
    for (const member of this.membersOf(line)) {
      other.sizes[member]--;
      other.revisit(member);
    }
  }

  /** How many of `wanted`, ascending, a line has before the first that it lacks. */
  leadingMatches(line: number, wanted: readonly number[]): number {
    const { members } = this;
    const end = this.starts[line + 1];
    let entry = this.starts[line];
    for (let matched = 0; matched < wanted.length; matched++) {
      while (entry < end && members[entry] < wanted[matched]) entry++;
      if (entry === end || members[entry] !== wanted[matched]) return matched;
    }
    return wanted.length;
  }
}

class Presolver {
  readonly rows: Side;
  readonly columns: Side;
  readonly taken: Float64Array;
  readonly demands: Float64Array;
  readonly upper: Float64Array;
  private readonly costs: Float64Array;
  private stepsLeft: number;

  constructor(covering: Covering) {
    this.rows = new Side(covering.rowStarts, covering.rowColumns);
    this.columns = new Side(covering.columnStarts, covering.columnRows);
    this.taken = new Float64Array(covering.columnCount);
    this.demands = covering.demands.slice();
    this.upper = covering.upper.slice();
    this.costs = covering.costs;
    this.stepsLeft = PRESOLVE.stepsPerEntry * covering.entries;
  }

  reduce(shouldStop: () => boolean): void {
    const { rows, columns } = this;
    for (const met of indicesWhere(this.demands, (demand) => demand <= 0)) rows.drop(met, columns);
    for (const none of indicesWhere(this.upper, (most) => most <= 0)) columns.drop(none, rows);
    for (const free of indicesWhere(this.costs, (cost, at) => cost === 0 && this.upper[at] > 0)) {
      this.take(free, this.upper[free]);
    }
    const isSpent = (): boolean => this.stepsLeft < 0 || shouldStop();
    for (let changed = true; changed;) {
      changed = this.columns.examineChanged((column) => this.examineColumn(column), isSpent);
      if (this.rows.examineChanged((row) => this.examineRow(row), isSpent)) changed = true;
    }
  }

  private examineColumn(column: number): void {
    const { costs, upper, columns } = this;
    const rows = this.liveMembers(columns, this.rows, column);
    if (rows.length === 0) return columns.drop(column, this.rows);
    const need = rows.reduce((most, row) => Math.max(most, this.demands[row]), 0);
    const canReplace = (other: number): boolean =>
      costs[other] <= costs[column] && upper[other] >= need;
    if (this.supersets(columns, this.rows, column, rows, canReplace, 1).length > 0) {
      columns.drop(column, this.rows);
    }
  }

  private examineRow(row: number): void {
    const { demands, upper, rows } = this;
    const columns = this.liveMembers(rows, this.columns, row);
    const spare = columns.reduce((sum, column) => sum + upper[column], -demands[row]);
    const forced = columns.filter((column) => upper[column] > spare);
    for (const column of forced) this.take(column, upper[column] - spare);
    if (forced.length > 0) return;
    const isImplied = (other: number): boolean => demands[other] <= demands[row];
    for (const implied of this.supersets(rows, this.columns, row, columns, isImplied, Infinity)) {
      rows.drop(implied, this.columns);
    }
  }

  private take(column: number, amount: number): void {
    this.taken[column] += amount;
    this.upper[column] -= amount;
    for (const row of this.liveMembers(this.columns, this.rows, column)) {
      this.demands[row] -= amount;
      if (this.demands[row] <= 0) this.rows.drop(row, this.columns);
      else this.rows.revisit(row);
    }
    if (this.upper[column] === 0) this.columns.drop(column, this.rows);
  }

  private liveMembers(side: Side, other: Side, line: number): number[] {
    const all = side.membersOf(line);
    this.stepsLeft -= all.length;
    const live: number[] = [];
    for (let index = 0; index < all.length; index++) {
      if (other.alive[all[index]] === 1) live.push(all[index]);
    }
    return live;
  }

  /** Up to `most` other live lines that qualify and have all of `members`. */
  private supersets(
    side: Side,
    other: Side,
    line: number,
    members: readonly number[],
    qualifies: (candidate: number) => boolean,
    most: number,
  ): number[] {
    const { alive, sizes, signatures } = side;
    const signature = members.reduce((bits, member) => bits | (1 << member), 0);
    const rarest = members.reduce((a, b) => (other.sizes[b] < other.sizes[a] ? b : a));
    const candidates = other.membersOf(rarest);
    const found: number[] = [];
    for (let index = 0; index < candidates.length && found.length < most; index++) {
      const candidate = candidates[index];
      this.stepsLeft--;
      if ((signature & ~signatures[candidate]) !== 0 || alive[candidate] === 0) continue;
      if (candidate === line || sizes[candidate] < members.length || !qualifies(candidate))
        continue;
      const matches = side.leadingMatches(candidate, members);
      this.stepsLeft -= matches;
      if (matches === members.length) found.push(candidate);
    }
    return found;
  }
}
