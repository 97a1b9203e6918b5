/*
 * Row-weighting local search, after Gao, Yao, Weise and Li. The selection always costs less than
 * the best answer, so as soon as it meets every row it is a better one. A move picks an unmet row
 * at random, adds the column that gains the most weight per cost, and removes those that lose the
 * least until the selection is cheap enough again. Rows that stay unmet then grow heavier, which
 * pushes the search out of local optima.
 *
 *     gain(j) = Σ weight of j's rows that lack something
 *     loss(j) = Σ weight of j's rows that have nothing to spare, for a chosen j
 *
 * With limits, columns also leave until each limit is kept, and the cost that a gain or a loss is
 * weighed against includes the price of the limits' room.
 */
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import type { Covering } from '../solvers/covering.js';
import { CORE_SEARCH } from '../tuning.js';
import type { LimitRows } from './limit-rows.js';
import { SparseSet } from './sparse-set.js';

export class LocalSearch {
  /** Matrix entries visited so far: a clock that reads the same on every machine. */
  work = 0;
  readonly amounts: Float64Array;
  readonly weights: Float64Array;
  readonly gains: Float64Array;
  readonly losses: Float64Array;
  private readonly lacking: Float64Array;
  /** The exclusive or of a row's chosen columns, which names the column when there is just one. */
  private readonly chosenInRow: Int32Array;
  private readonly lastMoved: Float64Array;
  private readonly unmet: SparseSet;
  private readonly chosen: SparseSet;
  private readonly pricedCosts: Float64Array;
  private readonly room: Float64Array;
  /** The limits that the selection goes over. */
  private readonly broken: SparseSet;
  private cost = 0;
  private moves = 0;
  private justAdded = -1;

  constructor(
    private readonly covering: Covering,
    start: Float64Array,
    private readonly random: RandomGenerator,
    private readonly limits?: LimitRows,
  ) {
    const { rowCount, columnCount, costs } = covering;
    this.amounts = start.slice();
    this.weights = new Float64Array(rowCount).fill(1);
    this.gains = new Float64Array(columnCount);
    this.losses = new Float64Array(columnCount);
    this.lacking = covering.lacking(start);
    this.chosenInRow = new Int32Array(rowCount);
    this.lastMoved = new Float64Array(columnCount);
    this.unmet = new SparseSet(rowCount);
    this.chosen = new SparseSet(columnCount);
    this.pricedCosts = limits?.priced(costs) ?? costs;
    this.room = limits?.room(start) ?? new Float64Array(0);
    this.broken = new SparseSet(this.room.length);
    this.room.forEach((left, limit) => left < 0 && this.broken.add(limit));
    for (let column = 0; column < columnCount; column++) {
      if (start[column] === 0) continue;
      this.cost += costs[column] * start[column];
      this.chosen.add(column);
      for (const row of covering.rowsOf(column)) this.chosenInRow[row] ^= column;
    }
    for (let row = 0; row < rowCount; row++) {
      if (this.lacking[row] >= 0) this.changeLosses(row, 1);
      if (this.lacking[row] <= 0) continue;
      this.unmet.add(row);
      this.changeGains(row, 1);
    }
  }

  /** Moves until `amounts` meet every row at a cost of at most `budget`, or `work` is `until`. */
  search(budget: number, until: number): boolean {
    const { unmet, chosen, broken } = this;
    while (this.work < until) {
      if ((this.cost > budget || broken.size > 0) && chosen.size > 0) {
        this.remove(this.limits ? this.cheapestRelief(this.limits) : this.cheapestLoss());
        continue;
      }
      if (unmet.size === 0) return true;
      this.increaseUnmetWeights();
      this.moves++;
      this.justAdded = this.bestGain(unmet.items[this.below(unmet.size)]);
      this.add(this.justAdded);
    }
    return false;
  }

  private below(count: number): number {
    return (this.random.next() >>> 1) % count;
  }

  /** Ties go to the column that has waited longest. One that has just left is a last resort. */
  private bestGain(row: number): number {
    const { rowStarts, rowColumns, upper } = this.covering;
    const { gains, amounts, lastMoved, pricedCosts: costs } = this;
    const recent = this.moves - 2 - this.below(3);
    let best = -1;
    let bestScore = -1;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = rowColumns[entry];
      if (amounts[column] >= upper[column]) continue;
      const score = lastMoved[column] > recent ? 0 : gains[column] / costs[column];
      if (score > bestScore || (score === bestScore && lastMoved[column] < lastMoved[best])) {
        best = column;
        bestScore = score;
      }
    }
    return best;
  }

  private cheapestLoss(): number {
    const { costs } = this.covering;
    const { losses, lastMoved, justAdded } = this;
    const { items, size } = this.chosen;
    const count = Math.min(size, CORE_SEARCH.removalSample);
    let best = items[0];
    let bestScore = Infinity;
    for (let drawn = 0; drawn < count; drawn++) {
      const column = items[size > count ? this.below(size) : drawn];
      const score = losses[column] / costs[column];
      if (score > bestScore || column === justAdded) continue;
      if (score < bestScore || lastMoved[column] < lastMoved[best]) {
        best = column;
        bestScore = score;
      }
    }
    this.work += count;
    return best;
  }

  /** The same among the columns that count toward a broken limit, or else toward the cost. */
  private cheapestRelief(limits: LimitRows): number {
    const { costs } = this.covering;
    const { losses, lastMoved, justAdded, pricedCosts, broken } = this;
    const { items, size } = this.chosen;
    const over = broken.size > 0 ? broken.items[0] : -1;
    const first = size > CORE_SEARCH.removalSample ? this.below(size) : 0;
    let best = -1;
    let bestScore = Infinity;
    let seen = 0;
    for (let found = 0; seen < size && found < CORE_SEARCH.removalSample; seen++) {
      const column = items[(first + seen) % size];
      if (over < 0 ? costs[column] === 0 : !limits.counts(column, over)) continue;
      found++;
      const score = column === justAdded ? Infinity : losses[column] / pricedCosts[column];
      if (score > bestScore) continue;
      if (best < 0 || score < bestScore || lastMoved[column] < lastMoved[best]) {
        best = column;
        bestScore = score;
      }
    }
    this.work += seen;
    return best < 0 ? items[0] : best;
  }

  private useRoom(limits: LimitRows, column: number, amount: number): void {
    const { room, broken } = this;
    for (const { limit, weight } of limits.of(column)) {
      const wasBroken = room[limit] < 0;
      room[limit] -= amount * weight;
      if (wasBroken && room[limit] >= 0) broken.remove(limit);
      if (!wasBroken && room[limit] < 0) broken.add(limit);
    }
  }

  private add(column: number): void {
    const { columnStarts, columnRows, costs } = this.covering;
    const { lacking, weights } = this;
    const enters = this.amounts[column] === 0;
    let loss = 0;
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      const row = columnRows[entry];
      const lack = --lacking[row];
      if (lack >= 0) loss += weights[row];
      if (lack === 0) {
        this.unmet.remove(row);
        this.changeGains(row, -weights[row]);
      } else if (lack === -1) this.changeLosses(row, -weights[row]);
      if (enters) this.chosenInRow[row] ^= column;
    }
    if (enters) this.chosen.add(column);
    this.amounts[column]++;
    this.losses[column] = loss;
    this.cost += costs[column];
    if (this.limits) this.useRoom(this.limits, column, 1);
    this.lastMoved[column] = this.moves;
  }

  private remove(column: number): void {
    const { columnStarts, columnRows, costs } = this.covering;
    const { lacking, weights } = this;
    const leaves = --this.amounts[column] === 0;
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      const row = columnRows[entry];
      const lack = ++lacking[row];
      if (leaves) this.chosenInRow[row] ^= column;
      if (lack === 1) {
        this.unmet.add(row);
        this.changeGains(row, weights[row]);
      } else if (lack === 0) this.changeLosses(row, weights[row]);
    }
    if (leaves) this.chosen.remove(column);
    this.cost -= costs[column];
    if (this.limits) this.useRoom(this.limits, column, -1);
    this.lastMoved[column] = this.moves;
  }

  private increaseUnmetWeights(): void {
    const { items, size } = this.unmet;
    for (let index = 0; index < size; index++) {
      const row = items[index];
      this.weights[row]++;
      this.changeGains(row, 1);
      if (this.covering.demands[row] > 1) this.changeLosses(row, 1);
    }
  }

  private changeGains(row: number, change: number): void {
    const { rowStarts, rowColumns } = this.covering;
    const { gains } = this;
    const end = rowStarts[row + 1];
    for (let entry = rowStarts[row]; entry < end; entry++) gains[rowColumns[entry]] += change;
    this.work += end - rowStarts[row];
  }

  private changeLosses(row: number, change: number): void {
    const { rowStarts, rowColumns, demands } = this.covering;
    if (demands[row] === 1) {
      if (this.lacking[row] <= 0) this.losses[this.chosenInRow[row]] += change;
      return;
    }
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (this.amounts[rowColumns[entry]] > 0) this.losses[rowColumns[entry]] += change;
    }
    this.work += rowStarts[row + 1] - rowStarts[row];
  }
}
