// The requests beside the spectrum: a lane of bars for each kind, and as many names as fit.
import { sort } from 'd3';
import { figure } from '../format.js';
import { bandPixels } from './band-pixels.js';
import { fitted, type Found, type Frame } from './chart.js';
import { fact } from './looks.js';
import { formatBands, KIND_NAMES, type Entry } from './requests.js';
import type { View } from './view.js';

const LANES = { noise: 0, survey: 0, user: 1, track: 2 };
const LANE_WIDTH = 6;
const LANES_END = 3 + 3 * LANE_WIDTH;
const NAMES_START = LANES_END + 18;
const LINE_HEIGHT = 14;
/** A name stands at most this many lines from its band. */
const FARTHEST_LINES = 3;
const GLYPHS = { track: '●', survey: '□', user: '▲', noise: '⊘' };

export class Gutter {
  /** When names compete for room, the rarer kinds and the higher rates get it. */
  private readonly byImportance: readonly Entry[];
  private named: ({ entry: Entry; y: number } | undefined)[] = [];

  constructor(private readonly view: View) {
    this.byImportance = sort(
      view.entries,
      ({ kind, reasons }) => (kind === 'track' && reasons.length === 0 ? 1 : 0),
      ({ rate = 1 }) => -rate,
    );
  }

  paint(frame: Frame): void {
    const { context, palette, width, height } = frame;
    const { selected } = this.view;
    const fills = { ...palette, track: palette.ink };
    const painted = new Set<string>();
    this.named = new Array<undefined>(Math.floor(height / LINE_HEIGHT)).fill(undefined);
    for (const entry of selected
      ? [selected, ...this.byImportance.filter((each) => each !== selected)]
      : this.byImportance) {
      for (const band of entry.bands) {
        const bar = bandPixels(frame, band);
        if (bar === undefined) continue;
        this.name(entry, bar.y + bar.height / 2);
        const key = `${entry.kind} ${bar.y} ${bar.height}`;
        if (painted.has(key)) continue;
        painted.add(key);
        context.fillStyle = fills[entry.kind];
        context.globalAlpha = entry.kind === 'track' ? 0.6 : 1;
        context.fillRect(
          width + 3 + LANES[entry.kind] * LANE_WIDTH,
          bar.y,
          LANE_WIDTH - 1,
          bar.height,
        );
      }
    }
    context.globalAlpha = 1;
    this.paintNames(frame);
  }

  find(frame: Frame, x: number, y: number): Found | undefined {
    const across = x - frame.width;
    const inLane = ({ kind, bands }: Entry): boolean =>
      LANES[kind] === Math.floor((across - 3) / LANE_WIDTH) &&
      bands.some((band) => {
        const bar = bandPixels(frame, band, 6);
        return bar !== undefined && bar.y <= y && y <= bar.y + bar.height;
      });
    const entry =
      across < LANES_END
        ? this.byImportance.find(inLane)
        : this.named[Math.floor(y / LINE_HEIGHT)]?.entry;
    if (entry === undefined) return undefined;
    const { id, kind, bands, rate, reasons } = entry;
    const lines = [
      id,
      `${KIND_NAMES[kind]}, ${formatBands(bands)}`,
      rate !== undefined && fact('Goal', `${figure(rate)} a slot`),
      reasons.length > 0 && fact('Unservable', reasons[0]),
    ];
    return {
      lines,
      onClick: () =>
        entry === this.view.selected ? this.view.select(undefined) : this.view.goTo(entry),
    };
  }

  /** Takes the nearest free line. */
  private name(entry: Entry, y: number): void {
    const nearest = Math.min(this.named.length - 1, Math.floor(y / LINE_HEIGHT));
    for (let step = 0; step <= 2 * FARTHEST_LINES; step++) {
      const line = nearest + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
      if (line < 0 || line >= this.named.length || this.named[line]) continue;
      this.named[line] = { entry, y };
      return;
    }
  }

  private paintNames({ context, palette, width, margins }: Frame): void {
    // Handing the taken lines out again from the top down keeps their leaders from crossing.
    const inOrder = sort(
      this.named.filter((each) => each !== undefined),
      ({ y }) => y,
    );
    this.named = this.named.map((taken) => taken && inOrder.shift());
    context.strokeStyle = palette.muted;
    context.lineWidth = 0.6;
    this.named.forEach((taken, line) => {
      if (taken === undefined) return;
      const { entry, y } = taken;
      const middle = (line + 0.5) * LINE_HEIGHT;
      context.beginPath();
      context.moveTo(width + 2 + (LANES[entry.kind] + 1) * LANE_WIDTH, y);
      context.lineTo(width + LANES_END, y);
      context.lineTo(width + NAMES_START - 2, middle);
      context.stroke();
      const unservable = entry.reasons.length > 0 && entry.goals.length === 0;
      const selected = entry === this.view.selected;
      context.font = `${selected ? 'bold ' : ''}${palette.font}`;
      context.fillStyle = selected
        ? palette.marked
        : unservable || entry.kind === 'noise'
          ? palette.warning
          : palette.ink;
      context.fillText(unservable ? '✕' : GLYPHS[entry.kind], width + NAMES_START, middle);
      context.fillText(
        fitted(context, entry.id, margins.right - NAMES_START - 13),
        width + NAMES_START + 13,
        middle,
      );
    });
  }
}
