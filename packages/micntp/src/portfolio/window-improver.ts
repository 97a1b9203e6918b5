/*
 * Large neighbourhood search for demands above 1. A window of consecutive rows gives back every
 * column that meets it. What the rows then lack is a small covering, and a dive solves it again
 * with the columns of least reduced cost. An answer that costs no more is kept. The windows sweep
 * along the line and overlap, so on a roster each one plans about a day anew.
 *
 * With limits, the dive keeps within the room that the rest of the answer leaves. Some windows then
 * come in two parts, so that room can move from one place to another.
 */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { loadHighs } from '../linear/load-highs.js';
import { TOLERANCE } from '../solvers/bounds.js';
import { dot, indicesWhere } from '../solvers/covering.js';
import { WINDOW_SEARCH } from '../tuning.js';
import type { Improver, SearchState } from './component-state.js';
import type { LimitRows } from './limit-rows.js';
import { Relaxation } from './relaxation.js';

export class WindowImprover implements Improver {
  private firstRow = 0;
  private idle = 0;

  /** `patience` multiplies the work without a gain after which it has stalled. */
  constructor(
    private readonly state: SearchState,
    private readonly patience = 1,
  ) {}

  get isStalled(): boolean {
    const { covering, effort, gapInUnits } = this.state;
    const { least, perUnitOfGap, most } = WINDOW_SEARCH.patience;
    const perEntry = this.patience * Math.min(most, least + perUnitOfGap * gapInUnits);
    return this.idle >= perEntry * covering.entries * effort;
  }

  async takeTurn(): Promise<void> {
    const { state } = this;
    const { best, covering } = state;
    const highs = await loadHighs();
    for (let spent = 0; spent < WINDOW_SEARCH.turnPerEntry * covering.entries && !state.isOver;) {
      const before = best.objective;
      const { kept, lacking } = this.clearWindow();
      const rows = indicesWhere(lacking, (lack) => lack > 0);
      const columns = this.columnsFor(rows, kept);
      const room = covering.upper.map((most, column) => most - kept[column]);
      const window = covering.restrict(rows, columns, lacking, room);
      const noise = this.draw(WINDOW_SEARCH.costNoise);
      const limits = state.limits?.restrict(columns, this.roomBeside(kept, state.limits));
      const relaxation = new Relaxation(
        highs,
        window,
        state.context,
        state.unitCost,
        noise,
        limits,
      );
      try {
        const ceiling = before * (1 + TOLERANCE) - dot(covering.costs, kept);
        const amounts = relaxation.dive(ceiling, WINDOW_SEARCH.workPerRow * rows.length, {
          keepsWholeUnits: this.idle === 0 || this.draw([0, 1]) > WINDOW_SEARCH.freeDives,
          roundingNoise: this.draw(WINDOW_SEARCH.roundingNoise),
        });
        amounts?.forEach((amount, index) => (kept[columns[index]] += amount));
        if (amounts !== undefined) best.offer(kept, true);
      } finally {
        relaxation.dispose();
      }
      const work = relaxation.work + rows.length;
      spent += work;
      this.idle = best.objective < before ? 0 : this.idle + work;
      await state.checkpoint('search');
    }
  }

  private draw([least, most]: number[]): number {
    return least + (most - least) * uniformFloat64(this.state.context.random);
  }

  /** The best answer without the next window's columns, and what the rows then lack. */
  private clearWindow(): { kept: Float64Array; lacking: Float64Array } {
    const { covering, best, limits } = this.state;
    const kept = best.amounts.slice();
    const lacking = covering.lacking(kept);
    const parts = limits && this.draw([0, 1]) < WINDOW_SEARCH.splitWindows ? 2 : 1;
    const wanted = this.draw(WINDOW_SEARCH.lackingRows) / parts;
    const length = this.clear(this.firstRow, wanted, kept, lacking);
    if (parts > 1) this.clear(Math.floor(this.draw([0, covering.rowCount])), wanted, kept, lacking);
    this.firstRow += Math.ceil(length * this.draw(WINDOW_SEARCH.stride));
    return { kept, lacking };
  }

  /** Gives back the columns of rows from `first` on, and returns how many rows that took. */
  private clear(first: number, wanted: number, kept: Float64Array, lacking: Float64Array): number {
    const { covering } = this.state;
    let length = 0;
    while (wanted > 0 && length < covering.rowCount) {
      for (const column of covering.columnsOf((first + length++) % covering.rowCount)) {
        if (kept[column] === 0) continue;
        for (const row of covering.rowsOf(column)) {
          if (lacking[row] <= 0 && lacking[row] + kept[column] > 0) wanted--;
          lacking[row] += kept[column];
        }
        kept[column] = 0;
      }
    }
    return length;
  }

  /**
   * The room for a window. Of a limit that the answer goes over, it is what the window gave back,
   * less about the window's share of the excess.
   */
  private roomBeside(kept: Float64Array, limits: LimitRows): Float64Array {
    const before = limits.room(this.state.best.amounts);
    return limits.room(kept).map((room, limit) => {
      const excess = -before[limit];
      if (excess <= 0) return room;
      const [returned, unit] = [room + excess, limits.units[limit]];
      const share = returned / ((limits.sums[limit].upper ?? 0) + excess);
      const cut = unit * Math.ceil((this.draw(WINDOW_SEARCH.repair) * share * excess) / unit);
      return Math.max(0, room, returned - Math.max(0, cut));
    });
  }

  /** The columns that were given back, so that the window has an answer, and the most promising. */
  private columnsFor(rows: number[], kept: Float64Array): number[] {
    const { covering, best, pricing, context } = this.state;
    const touches = new Uint8Array(covering.columnCount);
    for (const row of rows) for (const column of covering.columnsOf(row)) touches[column] = 1;
    const isReturned = (column: number): boolean => best.amounts[column] > kept[column];
    const ranked = indicesWhere(
      touches,
      (touch, at) => touch === 1 && kept[at] < covering.upper[at],
    )
      .map((column) => ({
        column,
        key: Math.max(0, pricing.reducedCosts[column]) * (0.5 + uniformFloat64(context.random)),
      }))
      .sort((a, b) => a.key - b.key);
    const count = this.draw(WINDOW_SEARCH.columnsPerRow) * rows.length;
    return ranked
      .filter(({ column }, rank) => rank < count || isReturned(column))
      .map(({ column }) => column);
  }
}
