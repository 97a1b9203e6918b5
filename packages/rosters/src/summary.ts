// How the tables were understood, in figures that their author can check at a glance.
import { counted, quote } from '@tuneplan/documents';
import type { Interval } from '@tuneplan/intervals';
import type { Cover } from '@tuneplan/micntp';
import { DAY_MINUTES, spanText } from './axis.js';
import { extentOf } from './arithmetic.js';
import type { Column } from './columns.js';
import { wordsOf } from './headings.js';
import type { Source } from './source.js';
import { lengthOf, type Timeline } from './timeline.js';

function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

function rangeText(values: readonly number[]): string {
  return [...new Set(extentOf(values).map(figure))].join(' to ');
}

function columnText({ heading, meaning }: Column): string {
  const per = meaning?.per && meaning.per !== 'unsaid' ? ` per ${meaning.per}` : '';
  const read = `${meaning?.field}${per}`;
  if (heading === '') return `an untitled column as ${read}`;
  return wordsOf(heading).join(' ') === read ? read : `${quote(heading)} as ${read}`;
}

function tableText({ name, side, rows, columns }: Source): string {
  const grid = columns.filter((column) => column.grid);
  const parts = columns.filter(({ meaning }) => meaning).map(columnText);
  if (grid.length > 0) {
    const [first, last] = [grid[0], grid[grid.length - 1]].map(({ heading }) => quote(heading));
    const headings = grid.length > 1 ? `${first} to ${last}` : first;
    parts.push(`${headings} as ${side === 'covers' ? 'days worked' : 'demand'}`);
  }
  return `${name}: ${counted(rows.length, 'row')} of ${side ?? 'covers and targets'}, with ${parts.join(', ')}.`;
}

/** From the first demand to the last. On a day that repeats, from the end of the longest pause. */
function spanOf({ axis, period, targets }: Timeline): string {
  const needed = targets.filter(({ entry }) => entry.numbers.demand !== 0);
  const spans = (needed.length > 0 ? needed : targets)
    .flatMap(({ intervals }) => intervals)
    .map(([low, high]): Interval => [low, high < low ? high + (period ?? 0) : high])
    .sort(([a], [b]) => a - b);
  let [first, last] = extentOf(spans.flat());
  if (axis.kind === 'clock' && period !== undefined) {
    let [pause, reached] = [0, last - period];
    for (const [low, high] of spans) {
      if (low - reached > pause) [pause, first] = [low - reached, low];
      reached = Math.max(reached, high);
    }
    last = first + period - pause;
  }
  if (axis.kind === 'number') return `from ${first} to ${last}`;
  if (period !== undefined && last - first >= period && period % DAY_MINUTES === 0)
    return axis.kind === 'week' ? 'from Monday to Sunday' : 'round the clock';
  return `from ${spanText(axis, [first, first])} to ${spanText(axis, [last, last])}`;
}

export function summaryOf(
  sources: readonly Source[],
  timeline: Timeline,
  covers: readonly Cover[],
): string[] {
  const { axis, period, targets } = timeline;
  const [scale, unit] = axis.kind === 'number' ? [1, ''] : [60, ' h'];
  const lengths = covers.map(({ intervals }) => lengthOf(intervals, period) / scale);
  const hasCosts = covers.some(({ cost }) => cost !== undefined);
  const costs = hasCosts
    ? rangeText(covers.map(({ cost = 1 }) => cost))
    : '1, as no column gives a cost';
  const demands = targets.map(({ entry }) => entry.numbers.demand ?? 1);
  const hasDemands = targets.some(({ entry }) => entry.numbers.demand !== undefined);
  const total = targets.reduce(
    (sum, { intervals }, at) => sum + demands[at] * lengthOf(intervals, period),
    0,
  );
  const totalUnit = axis.kind === 'number' ? ' (demand times length)' : ' person-hours';
  const needs = hasDemands ? rangeText(demands) : '1, as no column gives a demand';
  return [
    ...sources.map(tableText),
    `Covers: ${figure(covers.length)}, each ${rangeText(lengths)}${unit} long and costing ${costs}.`,
    `Demand: ${spanOf(timeline)}, ${figure(total / scale)}${totalUnit} in all; a row needs ${needs}.`,
  ];
}
