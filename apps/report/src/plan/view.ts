import type { Band } from '@tuneplan/model';
import type { PlanReport } from './report.js';
import type { Entry } from './requests.js';
import { hull, Span } from './span.js';

const FIRST_SLOTS = 48;
const FEWEST_SLOTS = 4;
const FEWEST_HERTZ = 100;
const FIRST_RECEIVERS = 32;
const MARGIN = 0.02;

/** What the reader is looking at. All the charts share it, and it fires `change` on a selection. */
export class View extends EventTarget {
  readonly time: Span;
  readonly frequency: Span;
  readonly receivers: Span;
  /** The frequencies of the requests and of what the plans listen to. */
  readonly inUse: Band;
  selected: Entry | undefined;

  constructor(
    readonly report: PlanReport,
    readonly entries: readonly Entry[],
  ) {
    super();
    const { slots, receivers, runs, scenario } = report;
    const used = [...entries, ...runs.flatMap(({ looks }) => looks)].flatMap(({ bands }) => bands);
    const ranges = scenario.system.receiverTypes.map(({ range }) => range);
    const [lowest, highest] = hull(used.concat(ranges), MARGIN);
    this.inUse = hull(used.length > 0 ? used : ranges, MARGIN);
    this.frequency = new Span([Math.max(0, lowest), highest + 1], FEWEST_HERTZ, this.inUse);
    const halfWidth = runs.length > 1 || innerWidth < 700;
    this.time = new Span([0, slots], FEWEST_SLOTS, [0, FIRST_SLOTS / (halfWidth ? 2 : 1)]);
    const rows = Math.min(receivers.length, FIRST_RECEIVERS);
    this.receivers = new Span([0, receivers.length], rows, [0, rows]);
  }

  select(entry: Entry | undefined): void {
    this.selected = entry;
    this.dispatchEvent(new Event('change'));
  }

  /** Selects an entry and brings it into view. */
  goTo(entry: Entry): void {
    this.frequency.show(
      hull(entry.bands, entry.kind === 'survey' || entry.bands.length > 1 ? 0.1 : 3),
    );
    if (entry.user !== undefined) {
      const [first, last] = this.report.scenario.users[entry.user].slots;
      const { from, to, length } = this.time;
      if (last < from || first >= to) this.time.show([first - 2, first - 2 + length]);
    }
    this.select(entry);
  }
}
