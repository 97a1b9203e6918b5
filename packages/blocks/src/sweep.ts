// Every maximal block: one whose goals no other block of its type and node need strictly contains.
//
// A configuration can slide up until an emitter that it sees meets the low end of a band, or until
// it meets noise or the end of the range, without losing anything. So it is enough to try those
// positions, in ascending order, and to keep each that sees something that the one before did not.
// For a variable width this is repeated for each bandwidth limit, near the emitters that have it.
// What another shape or width then makes redundant is dropped at the end.
import { clearStretches, firstReaching, legalCentres, type Band } from '@tuneplan/model';
import type { BlockProblem, BlockSet } from './block-set.js';
import { BlockBuilder } from './builder.js';
import { EmitterTable } from './emitter-table.js';
import { groupOf, SupersetIndex } from './supersets.js';
import { highestWindow } from './windows.js';

/** The blocks of one receiver type and node need. */
interface Layer {
  readonly builder: BlockBuilder;
  readonly table: EmitterTable;
  readonly type: number;
  readonly allNodes: boolean;
  readonly step: number;
  readonly stretches: readonly Band[];
}

/** All maximal blocks, clear of noise. A block on every node sees at least one track. */
export function sweepBlocks(problem: BlockProblem): BlockSet {
  const builder = new BlockBuilder(problem);
  for (const allNodes of [false, true]) {
    const table = new EmitterTable(problem.goals, allNodes);
    problem.system.receiverTypes.forEach((receiverType, type) => {
      const { perNode, shapes, tuningStep: step } = receiverType;
      if ((allNodes ? Math.min(...perNode) : Math.max(...perNode)) === 0) return;
      const stretches = clearStretches(receiverType, problem.noise);
      const layer = { builder, table, type, allNodes, step, stretches };
      for (const shape of shapes) {
        if ('bands' in shape) sweepFixedShape(layer, shape.bands);
        else for (const stretch of stretches) sweepVariableShape(layer, shape.width, stretch);
      }
    });
  }
  return builder.build(maximalBlocks(builder, problem.goals.length));
}

/** Keeps the draft, moved down by at most `room` so that what it sees is clear of its edges. */
function keepCentred({ builder, type, allNodes, step }: Layer, room: number): void {
  if (allNodes && !builder.seesTrack) return;
  const wanted = Math.max(0, Math.min(room, (builder.roomBelow - builder.roomAbove) / 2));
  builder.keep(type, allNodes, -step * Math.floor(wanted / step));
}

function sweepFixedShape(layer: Layer, offsets: readonly Band[]): void {
  const { builder, table, step } = layer;
  const legal = legalCentres(offsets, layer.stretches, step);
  let previous = -Infinity;
  let run = 0;
  for (const multiple of stoppingCentres(layer, offsets, legal)) {
    const center = multiple * step;
    if (center === previous) continue;
    builder.begin(center);
    let gains = false;
    for (const offset of offsets) {
      const highest = builder.addBand(table, center + offset[0], center + offset[1]);
      gains ||= highest > previous + offset[1];
    }
    previous = center;
    while (legal[run][1] < multiple) run++;
    if (gains) keepCentred(layer, center - legal[run][0] * step);
  }
}

/** For each emitter and band, the last legal centre that sees it there, in steps and ascending. */
function stoppingCentres(
  { table, stretches, step }: Layer,
  offsets: readonly Band[],
  legal: readonly Band[],
): Float64Array {
  if (legal.length === 0) return new Float64Array(0);
  const from = table.firstFrom(stretches[0][0]);
  const to = table.firstFrom(stretches[stretches.length - 1][1] + 1);
  const centres = new Float64Array((to - from) * offsets.length);
  let count = 0;
  for (const [low, high] of offsets) {
    for (let at = from; at < to; at++) {
      if (table.limit[at] < high - low) continue;
      const last = Math.floor((table.low[at] - low) / step);
      let run = firstReaching(legal, last);
      if (run === legal.length || legal[run][0] > last) run--;
      if (run < 0) continue;
      const multiple = Math.min(last, legal[run][1]);
      if (multiple * step + high >= table.high[at]) centres[count++] = multiple;
    }
  }
  return centres.subarray(0, count).sort();
}

function sweepVariableShape(layer: Layer, [narrowest, widest]: Band, stretch: Band): void {
  const { builder, table, step } = layer;
  const { low, high, limit } = table;
  const first = table.firstFrom(stretch[0]);
  const end = table.firstFrom(stretch[1] + 1);

  /** Anchors a band at each of these emitters. Returns how high the last band kept reaches. */
  const slide = (width: number, from: number, to: number, reached: number): number => {
    for (let anchor = from; anchor < to; anchor++) {
      if (limit[anchor] < width) continue;
      const window = highestWindow(stretch, low[anchor], narrowest, width, step);
      if (window === undefined || window.high <= reached || window.high < high[anchor]) continue;
      builder.begin(window.center);
      if (builder.addBand(table, window.low, window.high) <= reached) continue;
      reached = window.high;
      keepCentred(layer, window.low - stretch[0]);
    }
    return reached;
  };
  slide(widest, first, end, -Infinity);

  const limited: number[] = [];
  for (let at = first; at < end; at++) {
    if (limit[at] >= narrowest && limit[at] < widest) limited.push(at);
  }
  limited.sort((a, b) => limit[a] - limit[b] || a - b);
  // Emitters with the same limit share one pass.
  let [width, next, reached] = [NaN, first, -Infinity];
  for (const at of limited) {
    if (limit[at] !== width) [width, next, reached] = [limit[at], first, -Infinity];
    reached = slide(width, Math.max(next, table.firstFrom(low[at] - width)), at + 1, reached);
    next = at + 1;
  }
}

function maximalBlocks(builder: BlockBuilder, goalCount: number): number[] {
  const { sees, type, allNodes } = builder;
  const groups = new Int32Array(builder.count).map((_, at) => groupOf(type[at], allNodes[at]));
  const index = new SupersetIndex(sees, groups, goalCount);
  return [...groups.keys()].filter((block) => !index.isRedundant(block));
}
