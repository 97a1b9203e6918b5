// A canvas with slots along the bottom, which pans, zooms and answers the pointer.
import { axisBottom, pointer, scaleLinear, select, type ScaleLinear } from 'd3';
import { element, onWidth, type Child } from '../dom.js';
import { duration } from '../format.js';
import { addGestures } from './gestures.js';
import { colourScheme, contextOf, currentPalette, type Palette } from './palette.js';
import type { Span } from './span.js';
import { hideTooltip, showTooltip } from './tooltip.js';
import type { View } from './view.js';

/** Pixels count from the top left corner of the plotting area. */
export interface Frame {
  readonly context: CanvasRenderingContext2D;
  readonly palette: Palette;
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
  readonly width: number;
  readonly height: number;
  readonly margins: Margins;
  /** The visible slots, `last` not included. */
  readonly slots: { readonly first: number; readonly last: number; readonly width: number };
}

export interface Margins {
  readonly left: number;
  readonly right: number;
}

/** What lies under the pointer. */
export interface Found {
  readonly lines: readonly Child[];
  readonly box?: { x: number; y: number; width: number; height: number };
  readonly onClick?: () => void;
}

export interface Drawing {
  readonly label: string;
  readonly height: number;
  readonly vertical: Span;
  readonly rising: boolean;
  margins(width: number): Margins;
  /** From what the vertical axis measures to pixels. */
  scale(): ScaleLinear<number, number>;
  /** Clipped to the plotting area. */
  paint(frame: Frame): void;
  paintMargins(frame: Frame, axis: SVGGElement): void;
  find(frame: Frame, x: number, y: number): Found | undefined;
}

const TOP = 22;
const BOTTOM = 36;

export function chart(view: View, drawing: Drawing): HTMLElement {
  const { time } = view;
  const { height, vertical, rising } = drawing;
  const canvas = element('canvas');
  const outline = element('div', { class: 'outline', hidden: '' });
  const root = element(
    'div',
    { class: 'chart', tabindex: '0', role: 'img', 'aria-label': drawing.label },
    canvas,
    outline,
  );
  root.style.height = `${TOP + height + BOTTOM}px`;
  const axes = select(root).append('svg').append('g');
  const timeAxis = axes
    .append('g')
    .attr('class', 'time axis')
    .attr('transform', `translate(0,${height})`);
  const verticalAxis = axes.append('g').attr('class', 'vertical axis').node() as SVGGElement;
  let frame: Frame | undefined;

  const draw = (): void => {
    const margins = drawing.margins(root.clientWidth);
    const width = root.clientWidth - margins.left - margins.right;
    // Setting a canvas's size also clears it.
    canvas.width = Math.round(root.clientWidth * devicePixelRatio);
    canvas.height = Math.round(root.clientHeight * devicePixelRatio);
    const context = contextOf(canvas);
    const palette = currentPalette();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(margins.left, TOP);
    context.font = palette.font;
    context.textBaseline = 'middle';
    const x = scaleLinear([time.from, time.to], [0, width]);
    const y = drawing.scale();
    const last = Math.min(view.report.slots, Math.ceil(time.to));
    const slots = { first: Math.floor(time.from), last, width: width / time.length };
    frame = { context, palette, x, y, width, height, margins, slots };

    context.save();
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    drawing.paint(frame);
    context.restore();
    context.strokeStyle = palette.rule;
    context.strokeRect(-0.5, -0.5, width + 1, height + 1);
    context.fillStyle = palette.muted;
    context.textAlign = 'center';
    context.fillText(
      `slot (${duration(view.report.scenario.system.slotMs)} each)`,
      width / 2,
      height + BOTTOM - 7,
    );
    context.textAlign = 'left';
    drawing.paintMargins(frame, verticalAxis);

    // A slot's number stands under its middle.
    const middles = scaleLinear([time.from - 0.5, time.to - 0.5], [0, width]);
    const ticks = middles.ticks(width / 70).filter(Number.isInteger);
    axes.attr('transform', `translate(${margins.left},${TOP})`);
    timeAxis.call(axisBottom(middles).tickValues(ticks).tickFormat(String).tickSize(4));
  };

  const forget = (): void => {
    outline.hidden = true;
    hideTooltip();
  };
  let scheduled = false;
  const redraw = (): void => {
    forget();
    if (scheduled) return;
    scheduled = true;
    requestAnimationFrame(() => {
      scheduled = false;
      draw();
    });
  };
  onWidth(root, draw);
  for (const source of [view, time, vertical, colourScheme])
    source.addEventListener('change', redraw);

  const point = (event: MouseEvent): Found | undefined => {
    if (frame === undefined) return undefined;
    const { left } = frame.margins;
    const [x, y] = pointer(event, root);
    const found = y >= TOP && y < TOP + height ? drawing.find(frame, x - left, y - TOP) : undefined;
    forget();
    root.classList.toggle('clickable', found?.onClick !== undefined);
    if (found) showTooltip(event, found.lines);
    if (found?.box) {
      const { box } = found;
      outline.hidden = false;
      outline.style.cssText = `left:${left + box.x}px;top:${TOP + box.y}px;width:${box.width}px;height:${box.height}px`;
    }
    return found;
  };
  root.addEventListener('pointermove', (event) => event.buttons === 0 && point(event));
  root.addEventListener('click', (event) => point(event)?.onClick?.());
  root.addEventListener('pointerleave', forget);
  addGestures(root, {
    time,
    vertical,
    rising,
    area: () => ({ left: frame?.margins.left ?? 0, top: TOP, width: frame?.width ?? 1, height }),
  });
  return root;
}

/** Where a slot lies across the plotting area, cut to it. */
export function slotBox({ x, width }: Frame, slot: number): { x: number; width: number } {
  const left = Math.max(0, x(slot));
  return { x: left, width: Math.min(width, x(slot + 1)) - left };
}

/** The text, cut short with an ellipsis where it is wider than `room`. */
export function fitted(context: CanvasRenderingContext2D, text: string, room: number): string {
  // No character that shows is narrower than a pixel or two, which bounds the work on a long id.
  const characters = [...text.slice(0, room)];
  if (text.length <= room && context.measureText(text).width <= room) return text;
  while (characters.length > 0 && context.measureText(`${characters.join('')}…`).width > room)
    characters.pop();
  return `${characters.join('')}…`;
}
