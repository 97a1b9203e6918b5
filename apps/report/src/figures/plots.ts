import {
  areaY,
  dot,
  gridX,
  gridY,
  line,
  plot,
  pointer,
  ruleY,
  text,
  tip,
} from '@observablehq/plot';
import { element, hint, onWidth } from '../dom.js';
import { figure } from '../format.js';

/** A strategy has its own dashes and symbol as well as its own colour. */
const STYLES = {
  balanced: { colour: 'var(--blue)', dashes: 'solid', dasharray: 'none', symbol: 'circle' },
  thesis: { colour: 'var(--orange)', dashes: 'dashed', dasharray: '7 4', symbol: 'square' },
  sweep: { colour: 'var(--green)', dashes: 'dotted', dasharray: '1 4', symbol: 'triangle' },
} as const;

export type StrategyName = keyof typeof STYLES;

/** A mean with the ends of its band. */
export interface Spread {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

export interface Series {
  readonly strategy: StrategyName;
  readonly points: readonly (Spread & { readonly x: number })[];
}

export interface Axes {
  readonly x: string;
  readonly y: string;
  /** Which axis, if any, is logarithmic. */
  readonly logarithmic?: 'x' | 'y';
}

const FONT = { fontSize: '12px', fontFamily: 'inherit' };
const LOGARITHMIC = { type: 'log', tickFormat: ',' } as const;
const TIP = { fill: 'var(--paper)', fontSize: 12 };

export function strategyLegend(strategies: readonly StrategyName[]): HTMLElement {
  const entries = strategies.map((strategy) => {
    const { colour, dashes } = STYLES[strategy];
    const stroke = element('i', { class: 'stroke', style: `border-top: 3px ${dashes} ${colour}` });
    return element('li', {}, stroke, strategy);
  });
  return element('ul', { class: 'legend' }, ...entries);
}

function responsiveFigure(title: string, draw: (width: number) => Element): HTMLElement {
  const holder = element('div', { class: 'plot' });
  onWidth(holder, (width) => holder.replaceChildren(draw(width)));
  return element('figure', {}, element('figcaption', {}, title), holder);
}

/** One line for each strategy, inside its band. */
export function bandFigure(title: string, series: readonly Series[], axes: Axes): HTMLElement {
  const shown = series.map(({ strategy, points }) => ({
    style: STYLES[strategy],
    points: points
      .filter(({ x, mean }) => !axes.logarithmic || { x, y: mean }[axes.logarithmic] > 0)
      // Nothing drawn here is negative, and a logarithmic axis has no zero for a band to reach.
      .map((point) => ({
        ...point,
        strategy,
        floor: Math.max(point.low, axes.logarithmic === 'y' ? point.mean / 10 : 0),
      })),
  }));
  const all = shown.flatMap(({ points }) => points);
  if (all.length === 0) {
    return element('figure', {}, element('figcaption', {}, title), hint('Nothing to draw.'));
  }
  const describe = ({ strategy, x, mean, low, high }: (typeof all)[number]): string =>
    `${strategy}\n${axes.x}: ${figure(x)}\n${axes.y}: ${figure(mean)}` +
    (low < high ? ` (${figure(low)} to ${figure(high)})` : '');
  const flat = all.every(({ high }) => high === 0);
  return responsiveFigure(title, (width) =>
    plot({
      width,
      height: 230,
      marginLeft: 48,
      marginTop: 28,
      marginBottom: 38,
      style: FONT,
      ariaLabel: title,
      x: {
        label: axes.x,
        labelArrow: false,
        labelAnchor: 'center',
        ticks: width / 80,
        ...(axes.logarithmic === 'x' && LOGARITHMIC),
      },
      y: {
        label: axes.y,
        labelArrow: false,
        ticks: 5,
        tickSize: 0,
        ...(axes.logarithmic === 'y' ? { ...LOGARITHMIC, nice: true } : { zero: true, nice: 5 }),
        ...(flat && { domain: [0, 1] }),
      },
      marks: [
        gridY({ ticks: 5 }),
        shown.map(({ points, style }) =>
          areaY(points, { x: 'x', y1: 'floor', y2: 'high', fill: style.colour, fillOpacity: 0.18 }),
        ),
        shown.map(({ points, style: { colour, dasharray, symbol } }) =>
          points.length === 1
            ? dot(points, { x: 'x', y: 'mean', fill: colour, symbol })
            : line(points, {
                x: 'x',
                y: 'mean',
                stroke: colour,
                strokeWidth: 2,
                strokeDasharray: dasharray,
              }),
        ),
        tip(all, pointer({ x: 'x', y: 'mean', title: describe, ...TIP })),
      ],
    }),
  );
}

/** One row for each strategy: its mean, and a bar over its interval. */
export function intervalFigure(
  title: string,
  rows: readonly (Spread & { readonly strategy: StrategyName })[],
  unit: string,
): HTMLElement {
  const most = Math.max(...rows.map(({ high }) => high)) || 1;
  const least = Math.min(0, ...rows.map(({ low }) => low));
  return responsiveFigure(title, (width) =>
    plot({
      width,
      height: 50 + 36 * rows.length,
      marginLeft: 68,
      marginRight: 28,
      marginBottom: 38,
      style: FONT,
      ariaLabel: title,
      x: {
        label: unit,
        labelArrow: false,
        labelAnchor: 'center',
        domain: [least, most],
        nice: Math.round(width / 80),
        ticks: width / 80,
        insetLeft: 16,
      },
      y: { label: null, domain: rows.map(({ strategy }) => strategy), tickSize: 0 },
      marks: [
        gridX({ ticks: width / 80 }),
        rows.map((row) => {
          const { colour, symbol } = STYLES[row.strategy];
          const at = { x: 'mean', y: 'strategy' };
          return [
            ruleY([row], {
              y: 'strategy',
              x1: 'low',
              x2: 'high',
              stroke: colour,
              strokeWidth: 2.5,
            }),
            dot([row], { ...at, fill: colour, symbol, r: 4.5 }),
            text([row], { ...at, text: () => figure(row.mean), dy: -13 }),
          ];
        }),
      ],
    }),
  );
}
