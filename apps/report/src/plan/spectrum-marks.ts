// What the spectrum shows besides the looks: the scenario beneath them, and the selection on top.
import { clearStretches, type Band } from '@tuneplan/model';
import { range } from 'd3';
import { bandPixels } from './band-pixels.js';
import type { Frame } from './chart.js';
import { bandsSeen, type RunLooks } from './looks.js';
import type { Fill } from './palette.js';
import type { View } from './view.js';

const THINNEST_NOISE = 3;
const THINNEST_USER = 6;
const NARROWEST_PLAN = 40;
const MOST_GUIDES = 40;
const TOOTH = 6;

export function paintBackground(frame: Frame, view: View): void {
  const { context, palette, width, height } = frame;
  const { system, noise } = view.report.scenario;
  const across = (bands: readonly Band[], fill: Fill, thinnest = 0): void => {
    context.fillStyle = fill;
    for (const band of bands) {
      const bar = bandPixels(frame, band, thinnest);
      if (bar) context.fillRect(0, bar.y, width, bar.height);
    }
  };
  context.fillStyle = palette.unreachable;
  context.fillRect(0, 0, width, height);
  across(
    system.receiverTypes.flatMap((type) => clearStretches(type, [])),
    palette.paper,
  );
  across(
    noise.map(({ band }) => band),
    palette.noise,
    THINNEST_NOISE,
  );
}

/** A line at the start of each plan, and a dotted one along each emitter, where there is room. */
export function paintGuides(
  { context, palette, x, y, width, height, slots }: Frame,
  view: View,
): void {
  const {
    tracks,
    options: { planLength },
  } = view.report.scenario;
  if (planLength * slots.width >= NARROWEST_PLAN) {
    context.fillStyle = palette.rule;
    for (const start of range(slots.first - (slots.first % planLength), slots.last, planLength)) {
      context.fillRect(Math.round(x(start)) - 1, 0, 1, height);
    }
  }
  const rows = tracks
    .flatMap(({ emitters }) => emitters.map(({ band }) => Math.floor(y((band[0] + band[1]) / 2))))
    .filter((row) => row >= 0 && row < height);
  if (rows.length > MOST_GUIDES) return;
  context.strokeStyle = palette.muted;
  context.setLineDash([1, 4]);
  context.beginPath();
  for (const row of rows) {
    context.moveTo(0, row + 0.5);
    context.lineTo(width, row + 0.5);
  }
  context.stroke();
  context.setLineDash([]);
}

/** A zigzag stands for spectrum that is left out. */
export function paintFolds(frame: Frame, view: View): void {
  const { context, palette, width } = frame;
  context.strokeStyle = palette.muted;
  context.lineWidth = 0.75;
  for (const bar of view.frequency.folds.flatMap((fold) => bandPixels(frame, fold) ?? [])) {
    context.fillStyle = palette.paper;
    context.fillRect(0, bar.y, width, bar.height);
    context.beginPath();
    for (let tooth = 0; tooth <= width / TOOTH + 1; tooth++) {
      context.lineTo(tooth * TOOTH, bar.y + bar.height / 2 + (tooth % 2 === 0 ? 2 : -2));
    }
    context.stroke();
  }
}

export function paintUsers(frame: Frame, view: View): void {
  const { context, palette, x, width } = frame;
  context.fillStyle = palette.user;
  context.strokeStyle = palette.userEdge;
  context.lineWidth = 1;
  for (const { bands, slots } of view.report.scenario.users) {
    const [left, right] = [Math.max(-2, x(slots[0])), Math.min(width + 2, x(slots[1] + 1))];
    if (left >= right) continue;
    for (const bar of bands.flatMap((band) => bandPixels(frame, band, THINNEST_USER) ?? [])) {
      const box = [
        Math.round(left) + 0.5,
        bar.y + 0.5,
        Math.max(2, Math.round(right - left) - 2),
        bar.height - 1,
      ] as const;
      context.fillRect(...box);
      context.strokeRect(...box);
    }
  }
}

/** Dashed lines round the selected request's bands, and a diamond wherever a track is measured. */
export function paintSelection(frame: Frame, view: View, looks: RunLooks): void {
  const { context, palette, x, y, width, slots } = frame;
  const { selected, report } = view;
  if (selected === undefined) return;
  context.strokeStyle = palette.marked;
  context.lineWidth = 1;
  context.setLineDash([5, 3]);
  for (const bar of selected.bands.flatMap((band) => bandPixels(frame, band) ?? [])) {
    context.strokeRect(-1, bar.y - 0.5, width + 2, bar.height + 1);
  }
  context.setLineDash([]);
  if (selected.goals.length !== 1) return;

  const { marked, run } = looks;
  const goal = report.goals[selected.goals[0]];
  const radius = Math.max(3, Math.min(6, slots.width / 2));
  const rows = run.looks.map((look, at) =>
    marked[at] ? bandsSeen(look, goal).map(([low, high]) => Math.round(y((low + high) / 2))) : [],
  );
  const visit = looks.visitor();
  const diamonds = new Path2D();
  // Diamonds that would nearly hide each other are drawn once.
  const lastColumnOf = new Map<number, number>();
  for (let slot = slots.first; slot < slots.last; slot++) {
    const column = Math.round(x(slot + 0.5));
    visit(slot, (look) => {
      for (const row of rows[look]) {
        if (column - (lastColumnOf.get(row) ?? -Infinity) < radius) continue;
        lastColumnOf.set(row, column);
        diamonds.moveTo(column - radius, row);
        diamonds.lineTo(column, row - radius);
        diamonds.lineTo(column + radius, row);
        diamonds.lineTo(column, row + radius);
        diamonds.closePath();
      }
    });
  }
  context.strokeStyle = palette.paper;
  context.lineWidth = 2;
  context.stroke(diamonds);
  context.fillStyle = palette.marked;
  context.fill(diamonds);
}
