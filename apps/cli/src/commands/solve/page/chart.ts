// One stretch of the axis as SVG: what the targets need and get, above the chosen covers.
import type { Interval } from '@tuneplan/intervals';
import { clockText, DAY_MINUTES, dayName, type Axis } from '@tuneplan/rosters/axis';
import { figure } from '../figure.js';
import { escaped } from './markup.js';

const SIZE = { width: 1100, left: 44, right: 24, plot: 130, lane: 20, heading: 20, ticks: 24 };
/** So that a point shows. */
const THINNEST = 3;
/** About how wide a letter of a label is. */
const LETTER = 6.4;

export interface Need {
  label: string;
  type?: string;
  pieces: Interval[];
  demand: number;
  /** Absent if there is no answer. */
  supply?: number;
  isAtFault: boolean;
}

interface Shift {
  label: string;
  tooltip: string;
  pieces: Interval[];
}

export interface Scene {
  axis: Axis;
  needs: Need[];
  shifts: Shift[];
  /** Each has a plot of its own. */
  types: (string | undefined)[];
  /** The greatest demand or supply, so that all stretches have one scale. */
  peak: number;
}

/** 1, 2 or 5 times a power of ten, and at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples(step: number, [low, high]: Interval): number[] {
  const first = Math.ceil(low / step);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, at) => (first + at) * step,
  );
}

function ticksOf(axis: Axis, range: Interval): { at: number; text: string }[] {
  const rough = (range[1] - range[0]) / 12;
  if (axis.kind === 'number') {
    return multiples(roundStep(Math.max(rough, 1e-9 * Math.abs(range[0]))), range).map((at) => ({
      at,
      text: figure(at),
    }));
  }
  const step = [1, 5, 15, 30, 60, 120, 180, 360].find((minutes) => minutes >= rough);
  if (step !== undefined) return multiples(step, range).map((at) => ({ at, text: clockText(at) }));
  return multiples(DAY_MINUTES * Math.ceil(rough / DAY_MINUTES), range).map((at) => ({
    at,
    text: dayName(axis, at / DAY_MINUTES),
  }));
}

export function chart(scene: Scene, range: Interval, isLast: boolean): string {
  const [from, to] = range;
  const [left, right] = [SIZE.left, SIZE.width - SIZE.right];
  const xOf = (at: number): number =>
    left + (right - left) * ((at / 2 - from / 2) / (to / 2 - from / 2));
  const visible = (pieces: readonly Interval[]): Interval[] =>
    pieces
      .filter(([low, high]) =>
        low === high ? low >= from && (low < to || isLast) : high > from && low < to,
      )
      .map(([low, high]) => {
        const [x0, x1] = [xOf(Math.max(from, low)), xOf(Math.min(to, high))];
        const more = low === high ? THINNEST / 2 : 0;
        return [x0 - more, x1 + more];
      });
  const box = (kind: string, [x0, x1]: Interval, top: number, bottom: number): string =>
    bottom > top
      ? `<rect class="${kind}" x="${px(x0)}" y="${px(top)}" width="${px(Math.max(0.5, x1 - x0))}" height="${px(bottom - top)}"/>`
      : '';
  const text = (kind: string, x: number, y: number, words: string): string =>
    `<text class="${kind}" x="${px(x)}" y="${px(y)}">${escaped(words)}</text>`;

  const marks: string[] = [];
  let top = 8;
  const level = roundStep(Math.max(scene.peak / 4, Number.isInteger(scene.peak) ? 1 : 0));
  const ceiling = level * Math.max(1, Math.ceil(scene.peak / level));
  for (const type of scene.types) {
    if (scene.types.length > 1)
      marks.push(text('type', left, (top += SIZE.heading) - 7, type ?? 'no type'));
    const base = top + SIZE.plot;
    const yOf = (amount: number): number => base - (SIZE.plot * amount) / ceiling;
    for (const amount of multiples(level, [0, ceiling])) {
      marks.push(
        box('rule', [left, right], yOf(amount) - 0.5, yOf(amount) + 0.5),
        text(
          'level',
          left - 6,
          yOf(amount) + 4,
          amount.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 }),
        ),
      );
    }
    const needs = scene.needs.filter((need) => scene.types.length === 1 || need.type === type);
    // The tallest go first, so that they hide none that overlap them.
    for (const need of needs.toSorted((a, b) => b.demand - a.demand)) {
      const { label, pieces, demand, isAtFault, supply = isAtFault ? 0 : demand } = need;
      const bars = visible(pieces).map(
        (span) =>
          box(
            need.supply === undefined ? 'rule' : 'met',
            span,
            yOf(Math.min(demand, supply)),
            base,
          ) +
          box('spare', span, yOf(supply), yOf(demand)) +
          box('short', span, yOf(demand), yOf(supply)) +
          box('demand', span, yOf(demand) - 1, yOf(demand) + 1),
      );
      const tooltip = escaped(
        `${label}: needs ${figure(demand)}${need.supply === undefined ? '' : `, gets ${figure(supply)}`}`,
      );
      if (bars.length > 0) marks.push(`<g><title>${tooltip}</title>${bars.join('')}</g>`);
    }
    top = base + 4;
  }
  const ticks = ticksOf(scene.axis, range);
  marks.push(...ticks.map(({ at, text: words }) => text('tick', xOf(at), top + 12, words)));
  top += SIZE.ticks;

  // Each cover takes the first lane that is free from its first piece to its last.
  const laneEnds: number[] = [];
  const shown = scene.shifts
    .map((shift) => ({ ...shift, spans: visible(shift.pieces).sort((a, b) => a[0] - b[0]) }))
    .filter(({ spans }) => spans.length > 0)
    .sort((a, b) => a.spans[0][0] - b.spans[0][0]);
  for (const { label, tooltip, spans } of shown) {
    const free = laneEnds.findIndex((end) => end <= spans[0][0]);
    const lane = free < 0 ? laneEnds.length : free;
    laneEnds[lane] = spans.reduce((end, span) => Math.max(end, span[1]), 0);
    const y = top + lane * SIZE.lane;
    const [x0, x1] = spans.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
    const letters = [...label];
    const room = Math.floor((x1 - x0 - 8) / LETTER);
    const fitted =
      letters.length <= room ? label : room < 4 ? '' : `${letters.slice(0, room - 1).join('')}…`;
    marks.push(
      `<g><title>${escaped(tooltip)}</title>`,
      box('link', [spans[0][0], laneEnds[lane]], y + SIZE.lane / 2 - 2, y + SIZE.lane / 2 - 1),
      ...spans.map((span) => box('cover', span, y, y + SIZE.lane - 3)),
      text('label', x0 + 4, y + SIZE.lane - 7.5, fitted),
      '</g>',
    );
  }
  const height = top + laneEnds.length * SIZE.lane;
  const grid = ticks.map(({ at }) => box('rule', [xOf(at) - 0.5, xOf(at) + 0.5], top - 4, height));
  return `<div class="chart"><svg viewBox="0 0 ${SIZE.width} ${height}" role="img" aria-label="Demand and supply, above the chosen covers">${grid.join('')}${marks.join('')}</svg></div>`;
}

function px(value: number): string {
  return String(Math.round(value * 10) / 10);
}
