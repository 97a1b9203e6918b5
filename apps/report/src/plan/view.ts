import type { Band } from '@tuneplan/model';
import { FrequencyAxis } from './frequency-axis.js';
import type { PlanReport } from './report.js';
import type { Entry } from './requests.js';
import { hull, Span } from './span.js';

const PIXELS_A_SLOT = 26;
const LEAST_FIRST_SLOTS = 12;
const MOST_FIRST_SLOTS = 60;
const FEWEST_SLOTS = 4;

const FIRST_RECEIVERS = 32;

/** What the reader is looking at. All the charts share it, and it fires `change` on a selection. */
export class View extends EventTarget {
  readonly time: Span;
  readonly frequency: FrequencyAxis;
  readonly receivers: Span;
  selected: Entry | undefined;

  constructor(
    readonly report: PlanReport,
    readonly entries: readonly Entry[],
  ) {
    super();
    const { slots, receivers, runs, scenario } = report;
    // Nothing happens inside noise, so only its edges count as in use, and a wide one folds away.
    const used = [
      ...entries.flatMap(({ kind, bands }) =>
        kind === 'noise' ? bands[0].map((edge): Band => [edge, edge]) : bands,
      ),
      ...runs.flatMap(({ looks }) => looks.flatMap(({ bands }) => bands)),
    ];
    const ranges = scenario.system.receiverTypes.map(({ range }) => range);
    this.frequency = new FrequencyAxis(used, ranges);
    const fitting = Math.round(innerWidth / runs.length / PIXELS_A_SLOT);
    this.time = new Span([0, slots], FEWEST_SLOTS, [
      0,
      Math.min(MOST_FIRST_SLOTS, Math.max(LEAST_FIRST_SLOTS, fitting)),
    ]);
    const rows = Math.min(receivers.length, FIRST_RECEIVERS);
    this.receivers = new Span([0, receivers.length], rows, [0, rows]);
  }

  select(entry: Entry | undefined): void {
    this.selected = entry;
    this.dispatchEvent(new Event('change'));
  }

  /** Selects an entry and brings it into view. */
  goTo(entry: Entry): void {
    const oneChannel = entry.bands.length === 1 && entry.goals.length <= 1;
    this.frequency.showBand(hull(entry.bands), oneChannel ? 3 : 0.1);
    if (entry.user !== undefined) {
      const [first, last] = this.report.scenario.users[entry.user].slots;
      const { from, to, length } = this.time;
      if (last < from || first >= to) this.time.show([first - 2, first - 2 + length]);
    }
    this.select(entry);
  }
}
