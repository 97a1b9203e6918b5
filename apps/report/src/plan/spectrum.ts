// Frequency against time: what is listened to in each slot, with the requests marked.
import { formatFrequency, type Band } from '@tuneplan/model';
import { axisLeft, least, range, scaleLinear, select, tickStep } from 'd3';
import { bandPixels } from './band-pixels.js';
import { slotBox, type Drawing, type Found, type Frame } from './chart.js';
import { paintDensity } from './density.js';
import { Gutter } from './gutter.js';
import { bandsSeen, describeLook, fact, slotName, someOf, type RunLooks } from './looks.js';
import type { Fill } from './palette.js';
import type { View } from './view.js';

const NARROWEST_SLOT = 4;
const THINNEST_LOOK = 3;
/** In a thinner look there is no room to show the emitters that it measures. */
const ROOMY_LOOK = 14;
const MOST_GUIDES = 40;
/** More cells than this are shaded however wide their slots are. */
const MOST_CELLS_DRAWN = 30_000;

export class Spectrum implements Drawing {
  readonly label: string;
  readonly height = 420;
  readonly rising = true;
  readonly vertical;
  private readonly gutter: Gutter;

  constructor(
    private readonly view: View,
    private readonly looks: RunLooks,
  ) {
    this.label = `Spectrum against time, ${looks.run.strategy}`;
    this.vertical = view.frequency;
    this.gutter = new Gutter(view);
  }

  margins(width: number): { left: number; right: number } {
    return { left: 64, right: width < 480 ? 96 : 144 };
  }

  paint(frame: Frame): void {
    const { report } = this.view;
    const { slots } = frame;
    this.paintBackground(frame);
    const cells = (slots.last - slots.first) * report.receivers.length;
    if (slots.width >= NARROWEST_SLOT && cells <= MOST_CELLS_DRAWN) this.paintLooks(frame);
    else paintDensity(frame, this.looks.run.looks, report.slots, this.lookVisitor());
    this.paintUsers(frame);
    this.paintSelection(frame);
  }

  paintMargins(frame: Frame, axis: SVGGElement): void {
    const { context, palette, height } = frame;
    const { from, to } = this.vertical;
    const [unit, hertz] = to >= 1e6 ? ['MHz', 1e6] : ['kHz', 1e3];
    const scale = scaleLinear([from / hertz, to / hertz], [height, 0]);
    const decimals = Math.max(
      0,
      -Math.floor(Math.log10(tickStep(from / hertz, to / hertz, 8)) + 1e-9),
    );
    select(axis).call(axisLeft(scale).ticks(8, `.${decimals}f`).tickSize(4));
    context.fillStyle = palette.muted;
    context.fillText(unit, -30, -14);
    context.fillText('requests', frame.width + 3, -14);
    this.gutter.paint(frame);
  }

  find(frame: Frame, x: number, y: number): Found | undefined {
    if (x >= frame.width) return this.gutter.find(frame, x, y);
    if (x < 0) return undefined;
    const { report, entries } = this.view;
    const { looks, cells } = this.looks.run;
    const slot = Math.floor(frame.x.invert(x));
    const barUnder = (band: Band): { y: number; height: number }[] => {
      const bar = bandPixels(frame, band, 2 * THINNEST_LOOK);
      return bar && bar.y <= y && y <= bar.y + bar.height ? [bar] : [];
    };
    const row = cells.slice(slot * report.receivers.length, (slot + 1) * report.receivers.length);
    const under = [...new Set(row)].flatMap((look) =>
      (looks[look]?.bands ?? []).flatMap(barUnder).map((bar) => ({ look, bar })),
    );
    const found = least(under, ({ bar }) => bar.height);
    if (found) {
      const holders = report.receivers.filter((_, receiver) => row[receiver] === found.look);
      const on = someOf([...new Set(holders.map(({ node }) => `${node}`))]);
      const lines = [
        `${slotName(report, slot)}: ${holders[0].type} on node${on.includes(',') ? 's' : ''} ${on}`,
        ...describeLook(report, looks[found.look]),
        under.length > 1 && `${under.length} looks overlap here; the grid shows each.`,
      ];
      return { lines, box: { ...slotBox(frame, slot), ...found.bar } };
    }
    const here = entries.filter(({ bands }) => bands.some((band) => barUnder(band).length > 0));
    const pixel = 10 ** Math.max(0, Math.floor(Math.log10(this.vertical.length / frame.height)));
    const frequency = formatFrequency(Math.round(frame.y.invert(y) / pixel) * pixel);
    return {
      lines: [
        `${slotName(report, slot)}, ${frequency}`,
        'No receiver listens here.',
        here.length > 0 && fact('Requests', someOf(here.map(({ id }) => id))),
      ],
    };
  }

  /** Goes through the looks of a slot, once each however many receivers share one. */
  private lookVisitor(): (slot: number, onLook: (look: number) => void) => void {
    const { cells, looks } = this.looks.run;
    const receivers = this.view.report.receivers.length;
    const lastSlot = new Int32Array(looks.length).fill(-1);
    return (slot, onLook) => {
      for (let cell = slot * receivers; cell < (slot + 1) * receivers; cell++) {
        const look = cells[cell];
        if (look < 0 || lastSlot[look] === slot) continue;
        lastSlot[look] = slot;
        onLook(look);
      }
    };
  }

  private paintBackground(frame: Frame): void {
    const { context, palette, width, height, x, slots } = frame;
    const { system, noise, tracks, options } = this.view.report.scenario;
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
      system.receiverTypes.map(({ range }) => range),
      palette.paper,
    );
    const holes = system.receiverTypes.flatMap((type) =>
      type.holes.filter(([low, high]) =>
        system.receiverTypes.every(
          ({ range, holes }) =>
            range[1] <= low ||
            range[0] >= high ||
            holes.some((hole) => hole[0] <= low && hole[1] >= high),
        ),
      ),
    );
    across(holes, palette.unreachable);
    across(
      noise.map(({ band }) => band),
      palette.noise,
      THINNEST_LOOK,
    );

    const { from, to } = this.vertical;
    const guides = tracks
      .flatMap(({ emitters }) => emitters.map(({ band }) => band))
      .filter(([low, high]) => low <= to && high >= from);
    context.globalAlpha = 0.09;
    if (guides.length <= MOST_GUIDES) across(guides, palette.ink, 1);
    context.globalAlpha = 1;

    const { planLength } = options;
    if (planLength * slots.width < 40) return;
    context.fillStyle = palette.rule;
    for (const start of range(slots.first - (slots.first % planLength), slots.last, planLength)) {
      context.fillRect(Math.round(x(start)) - 1, 0, 1, height);
    }
  }

  private paintLooks(frame: Frame): void {
    const { context, palette, x, slots } = frame;
    const { kinds, measured, run } = this.looks;
    for (const tracks of [false, true]) {
      const visit = this.lookVisitor();
      for (let slot = slots.first; slot < slots.last; slot++) {
        const left = Math.round(x(slot));
        const width = Math.round(x(slot + 1)) - left - 1;
        visit(slot, (look) => {
          if ((kinds[look] === 'track') !== tracks) return;
          const bars = run.looks[look].bands.flatMap(
            (band) => bandPixels(frame, band, THINNEST_LOOK) ?? [],
          );
          const roomy = bars.some(({ height }) => height >= ROOMY_LOOK);
          context.fillStyle = tracks ? palette.track : palette.survey;
          for (const bar of bars) context.fillRect(left, bar.y, width, bar.height);
          if (!roomy) return;
          // An emitter is an upright line over its band, in the middle of the slot.
          context.fillStyle = palette.paper;
          for (const band of measured[look]) {
            const bar = bandPixels(frame, band);
            if (bar) context.fillRect(left + Math.floor(width / 2) - 1, bar.y, 2, bar.height);
          }
        });
      }
    }
  }

  private paintUsers(frame: Frame): void {
    const { context, palette, x, width } = frame;
    context.fillStyle = palette.user;
    context.strokeStyle = palette.userEdge;
    context.lineWidth = 1;
    for (const { bands, slots } of this.view.report.scenario.users) {
      const [left, right] = [Math.max(-2, x(slots[0])), Math.min(width + 2, x(slots[1] + 1))];
      if (left >= right) continue;
      for (const bar of bands.flatMap((band) => bandPixels(frame, band, 2 * THINNEST_LOOK) ?? [])) {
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
  private paintSelection(frame: Frame): void {
    const { context, palette, x, y, width, slots } = frame;
    const { selected, report } = this.view;
    if (selected === undefined) return;
    context.strokeStyle = palette.marked;
    context.lineWidth = 1;
    context.setLineDash([5, 3]);
    for (const bar of selected.bands.flatMap((band) => bandPixels(frame, band) ?? [])) {
      context.strokeRect(-1, bar.y - 0.5, width + 2, bar.height + 1);
    }
    context.setLineDash([]);
    if (selected.goals.length !== 1) return;

    const { marked, run } = this.looks;
    const goal = report.goals[selected.goals[0]];
    const radius = Math.max(2.5, Math.min(6, slots.width / 2));
    const visit = this.lookVisitor();
    const lastColumn = new Int32Array(run.looks.length).fill(-1);
    context.fillStyle = palette.marked;
    context.strokeStyle = palette.paper;
    for (let slot = slots.first; slot < slots.last; slot++) {
      visit(slot, (look) => {
        if (!marked[look]) return;
        const column = Math.round(x(slot + 0.5));
        if (lastColumn[look] === column) return;
        lastColumn[look] = column;
        for (const [low, high] of bandsSeen(run.looks[look], goal)) {
          const row = y((low + high) / 2);
          context.beginPath();
          context.moveTo(column - radius, row);
          context.lineTo(column, row - radius);
          context.lineTo(column + radius, row);
          context.lineTo(column, row + radius);
          context.closePath();
          if (radius > 3) context.stroke();
          context.fill();
        }
      });
    }
  }
}
