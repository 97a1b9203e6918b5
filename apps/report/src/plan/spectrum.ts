// Frequency against time: what is listened to in each slot, with the requests marked.
import { clearStretches, type Band } from '@tuneplan/model';
import { axisLeft, least, range, select, tickStep } from 'd3';
import { bandPixels } from './band-pixels.js';
import { slotBox, type Drawing, type Found, type Frame, type Margins } from './chart.js';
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
const TICK_SPACING = 40;
const TOOTH = 6;
/** More cells than this are shaded however wide their slots are. */
const MOST_CELLS_DRAWN = 30_000;

export class Spectrum implements Drawing {
  readonly label: string;
  readonly height = 440;
  readonly rising = true;
  readonly vertical;
  private readonly gutter: Gutter;
  private readonly reach: readonly Band[];

  constructor(
    private readonly view: View,
    private readonly looks: RunLooks,
  ) {
    this.label = `Spectrum against time, ${looks.run.strategy}`;
    this.vertical = view.frequency;
    this.gutter = new Gutter(view);
    this.reach = view.report.scenario.system.receiverTypes.flatMap((type) =>
      clearStretches(type, []),
    );
  }

  margins(width: number): Margins {
    return { left: 64, right: width < 480 ? 112 : 168 };
  }

  scale(): Frame['y'] {
    return this.vertical.pixels(this.height);
  }

  paint(frame: Frame): void {
    const { report } = this.view;
    const { slots } = frame;
    this.paintBackground(frame);
    this.paintGuides(frame);
    const cells = (slots.last - slots.first) * report.receivers.length;
    if (slots.width >= NARROWEST_SLOT && cells <= MOST_CELLS_DRAWN) this.paintLooks(frame);
    else paintDensity(frame, this.looks.run.looks, report.slots, this.lookVisitor());
    this.paintUsers(frame);
    this.paintFolds(frame);
    this.paintSelection(frame);
  }

  paintMargins(frame: Frame, axis: SVGGElement): void {
    const { context, palette, y, height } = frame;
    const { visible, length, stretches } = this.vertical;
    const [unit, hertz] = visible[1] >= 1e6 ? ['MHz', 1e6] : ['kHz', 1e3];
    const step = tickStep(0, length, height / TICK_SPACING);
    const decimals = Math.max(0, Math.ceil(Math.log10(hertz / step) - 1e-9));
    const ticks = stretches.flatMap((stretch) => {
      const [low, high] = [Math.max(stretch[0], visible[0]), Math.min(stretch[1], visible[1])];
      const round = range(Math.ceil(low / step) * step, high, step);
      // A short stretch still says where it is.
      return round.length > 0 || low >= high ? round : [(low + high) / 2];
    });
    const label = (tick: { valueOf(): number }): string =>
      (+tick / hertz).toFixed(decimals + (+tick % step === 0 ? 0 : 1));
    select(axis).call(axisLeft(y).tickValues(ticks).tickFormat(label).tickSize(4));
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
    const frequency = this.vertical.describe(frame.y.invert(y), frame.height);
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
    const { context, palette, width, height } = frame;
    const { noise } = this.view.report.scenario;
    const across = (bands: readonly Band[], fill: Fill, thinnest = 0): void => {
      context.fillStyle = fill;
      for (const band of bands) {
        const bar = bandPixels(frame, band, thinnest);
        if (bar) context.fillRect(0, bar.y, width, bar.height);
      }
    };
    context.fillStyle = palette.unreachable;
    context.fillRect(0, 0, width, height);
    across(this.reach, palette.paper);
    across(
      noise.map(({ band }) => band),
      palette.noise,
      THINNEST_LOOK,
    );
  }

  /** A line at the start of each plan, and a dotted one along each emitter, where there is room. */
  private paintGuides({ context, palette, x, y, width, height, slots }: Frame): void {
    const {
      tracks,
      options: { planLength },
    } = this.view.report.scenario;
    if (planLength * slots.width >= TICK_SPACING) {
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

  private paintLooks(frame: Frame): void {
    const { context, palette, x, slots } = frame;
    const { measured, run } = this.looks;
    // Bands that measure a track are painted last, over those that only survey.
    for (const measuring of [false, true]) {
      const visit = this.lookVisitor();
      for (let slot = slots.first; slot < slots.last; slot++) {
        const left = Math.round(x(slot));
        const width = Math.round(x(slot + 1)) - left - 1;
        const inset = Math.ceil(Math.max(width / 3, width / 2 - 3));
        visit(slot, (look) => {
          for (const band of run.looks[look].bands) {
            const bar = bandPixels(frame, band, THINNEST_LOOK);
            const emitters = measured[look].filter(
              ([low, high]) => band[0] <= low && high <= band[1],
            );
            if (bar === undefined || emitters.length > 0 !== measuring) continue;
            context.fillStyle = palette.paper;
            if (bar.height >= ROOMY_LOOK) context.fillRect(left, bar.y - 1, width, bar.height + 2);
            context.fillStyle = measuring ? palette.track : palette.survey;
            context.fillRect(left, bar.y, width, bar.height);
            if (bar.height < ROOMY_LOOK) continue;
            context.fillStyle = palette.paper;
            for (const mark of emitters.flatMap((emitter) => bandPixels(frame, emitter) ?? [])) {
              context.fillRect(left + inset, mark.y, width - 2 * inset, mark.height);
            }
          }
        });
      }
    }
  }

  /** A zigzag stands for spectrum that is left out. */
  private paintFolds(frame: Frame): void {
    const { context, palette, width } = frame;
    context.strokeStyle = palette.muted;
    context.lineWidth = 0.75;
    for (const bar of this.vertical.folds.flatMap((fold) => bandPixels(frame, fold) ?? [])) {
      context.fillStyle = palette.paper;
      context.fillRect(0, bar.y, width, bar.height);
      context.beginPath();
      for (let tooth = 0; tooth <= width / TOOTH + 1; tooth++) {
        context.lineTo(tooth * TOOTH, bar.y + bar.height / 2 + (tooth % 2 === 0 ? 2 : -2));
      }
      context.stroke();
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
