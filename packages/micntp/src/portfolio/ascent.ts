/*
 * Raises the Lagrangian bound L(u) by the volume algorithm of Barahona and Anbil. At prices u the
 * relaxed answer takes every column of negative reduced cost, and what the rows then lack is a
 * subgradient. Each step leaves the best prices so far along a running mean of the subgradients,
 * which zigzags less than the latest one does.
 *
 * The steps look at a core of columns only. After each batch all columns are priced, which gives
 * the true bound and lets the core grow.
 */
import { evenPrices, lagrangianBound } from '../solvers/bounds.js';
import { dot, type Covering } from '../solvers/covering.js';
import { coreOf, markCore } from './core.js';

const BATCH = 50;
const CORE_EXTRA = 4;
/** The share of the newest subgradient in the mean. */
const NEWEST = 0.1;
const FAILURES_TO_SHORTEN = 10;
const SHORTEST_STEP = 2e-4;
const MOST_BATCHES = 60;

export class Ascent {
  /** The best true bound, with the prices and the reduced costs that give it. */
  bound: number;
  prices: Float64Array;
  reducedCosts: Float64Array;
  private centre: Float64Array;
  private centreCosts: Float64Array;
  private readonly direction: Float64Array;
  private readonly inCore: Uint8Array;
  private stepFactor = 0.1;
  private batches = 0;

  constructor(private readonly covering: Covering) {
    this.centre = this.prices = evenPrices(covering);
    this.centreCosts = this.reducedCosts = new Float64Array(covering.columnCount);
    this.bound = lagrangianBound(covering, this.prices, this.reducedCosts);
    this.direction = covering.demands.slice();
    this.inCore = new Uint8Array(covering.columnCount);
  }

  get converged(): boolean {
    return this.stepFactor < SHORTEST_STEP || this.batches >= MOST_BATCHES;
  }

  /** Takes a batch of steps, sized by the distance to the cost of a known answer. */
  advance(objective: number): void {
    const { covering, centreCosts, inCore } = this;
    markCore(covering, centreCosts, CORE_EXTRA, inCore);
    this.climb(coreOf(covering, inCore).covering, objective);
    this.batches++;
    this.centreCosts = new Float64Array(covering.columnCount);
    const bound = lagrangianBound(covering, this.centre, this.centreCosts);
    if (bound <= this.bound) return;
    this.bound = bound;
    this.prices = this.centre;
    this.reducedCosts = this.centreCosts;
  }

  private climb(core: Covering, objective: number): void {
    const { direction } = this;
    const reducedCosts = new Float64Array(core.columnCount);
    const lacking = new Float64Array(core.rowCount);
    let centre = this.centre.slice();
    let trial = centre.slice();
    let height = lagrangianBound(core, centre, reducedCosts);
    for (let step = 0, failures = 0; step < BATCH; step++) {
      let squaredLength = 0;
      for (let row = 0; row < centre.length; row++) {
        if (centre[row] > 0 || direction[row] > 0) squaredLength += direction[row] ** 2;
      }
      const distance = Math.max(objective - height, 0.01 * objective);
      const length = (this.stepFactor * distance) / Math.max(squaredLength, 1e-6);
      for (let row = 0; row < centre.length; row++) {
        trial[row] = Math.max(0, centre[row] + length * direction[row]);
      }

      const reached = lagrangianBound(core, trial, reducedCosts);
      lacking.set(core.demands);
      for (let column = 0; column < core.columnCount; column++) {
        if (reducedCosts[column] < 0) core.addOver(column, -core.upper[column], lacking);
      }
      if (reached > height) {
        if (dot(lacking, direction) >= 0) this.stepFactor = Math.min(2, 1.1 * this.stepFactor);
        [centre, trial, height, failures] = [trial, centre, reached, 0];
      } else if (++failures % FAILURES_TO_SHORTEN === 0) this.stepFactor *= 0.66;
      for (let row = 0; row < centre.length; row++) {
        direction[row] += NEWEST * (lacking[row] - direction[row]);
      }
    }
    this.centre = centre;
  }
}
