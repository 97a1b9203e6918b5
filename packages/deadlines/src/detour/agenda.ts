// What the receivers are booked for, as intervals. Its work grows with the number of looks and not
// with their lengths, so a look of hours costs what one of a slot does.
import { ALL_NODES } from '@tuneplan/construction';
import { upperBound } from '@tuneplan/model/internal';
import { groupBy } from '../collections.js';
import type { Hold, PlanningContext } from '../context.js';
import type { ReceiverPool } from '../receivers.js';
import type { StepBudget } from '../step-budget.js';
import type { Window } from '../windows.js';

/** The slots from the first up to, but not including, the second. */
export type Span = [from: number, to: number];

/** One bank's time, cut wherever its windows change. */
interface Timeline {
  readonly size: number;
  readonly starts: number[];
  readonly windows: (readonly Window[])[];
}

/** A window's holds, and the stays that they add up to on some node and on every node. */
interface Use {
  readonly holds: Hold[];
  stays?: { readonly onAny: Span[]; readonly onAll: Span[] };
}

/** What one look through a segment costs, in steps. */
const STEPS = 12;

export class Agenda {
  /** What was booked, without what was fixed from the start. */
  readonly looks: Hold[] = [];
  private readonly timelines: Timeline[];
  private readonly uses = new Map<Window, Use>();
  private readonly usesByGoal: [Window, Use][][] = [];

  /**
   * It starts with the stays under way, which a look may continue, with the `fixed` holds, and with
   * those of the `wished` looks that fit.
   */
  constructor(
    private readonly context: PlanningContext,
    pool: ReceiverPool,
    fixed: readonly Hold[],
    wished: readonly Hold[],
    private readonly budget: StepBudget,
  ) {
    // Cutting a timeline in the middle moves all that follows, so the known cuts are made at once.
    const cuts = pool.banks.map(() => new Set([-Infinity, 0]));
    for (const { window, node, from, to } of [...fixed, ...wished]) {
      for (const each of context.nodesOf(node))
        cuts[context.bank(window.type, each)].add(from).add(to < Infinity ? to : from);
    }
    this.timelines = pool.banks.map(({ length }, bank) => {
      const starts = [...Float64Array.from(cuts[bank]).sort()];
      return { size: length, starts, windows: starts.map(() => []) };
    });
    for (const { window, node, since } of pool.receivers)
      if (window) this.enter({ window, node, from: since, to: 0 });
    for (const hold of fixed) this.enter(hold);
    for (const look of wished)
      if (!this.obstacle(look.window, look.node, look.from, look.to)) this.book(look);
  }

  /** The part of a look that lies in the past must be a stay under way, and is not booked again. */
  book(look: Hold): void {
    const rest = look.from < 0 ? { ...look, from: 0 } : look;
    this.looks.push(rest);
    this.enter(rest);
  }

  /** The last start from `earliest` to `latest` at which a look of this length fits, if any. */
  latestStart(
    { window, node }: Pick<Hold, 'window' | 'node'>,
    length: number,
    [earliest, latest]: Span,
  ): number | undefined {
    for (let start = latest; start >= earliest;) {
      const obstacle = this.obstacle(window, node, start, start + length);
      if (obstacle === undefined) return start;
      start = obstacle[0] - length;
    }
    return undefined;
  }

  earliestStart(
    { window, node }: Pick<Hold, 'window' | 'node'>,
    length: number,
    [earliest, latest]: Span,
  ): number | undefined {
    for (let start = earliest; start <= latest && start < Infinity;) {
      const obstacle = this.obstacle(window, node, start, start + length);
      if (obstacle === undefined) return start;
      start = obstacle[1];
    }
    return undefined;
  }

  /** The first stretch between `from` and `to` in which a node has no receiver for the window. */
  obstacle(window: Window, node: number, from: number, to: number): Span | undefined {
    let first: Span | undefined;
    for (const each of this.context.nodesOf(node)) {
      const { size, starts, windows } = this.timelines[this.context.bank(window.type, each)];
      for (let at = upperBound(starts, from) - 1; starts[at] < (first?.[0] ?? to); at++) {
        this.budget.spend(STEPS);
        if ((starts[at] >= 0 && windows[at].length < size) || windows[at].includes(window))
          continue;
        first = [starts[at], starts[at + 1] ?? Infinity];
      }
    }
    return first;
  }

  /** The runs of slots in which a goal is hit, in the order of their first. */
  hitsOf(goal: number): Span[] {
    const { leads, needsAllNodes } = this.context;
    const runs: Span[] = [];
    for (const [window, use] of this.usesByGoal[goal] ?? []) {
      const { onAny, onAll } = (use.stays ??= this.staysOf(use.holds));
      const lead = leads[window.type][goal];
      for (const [from, to] of needsAllNodes[goal] ? onAll : onAny)
        if (Math.max(0, from + lead - 1) < to) runs.push([Math.max(0, from + lead - 1), to]);
    }
    this.budget.spend(STEPS * (runs.length + 1));
    return runs.sort((a, b) => a[0] - b[0]);
  }

  private enter(hold: Hold): void {
    const { window, node, from, to } = hold;
    let use = this.uses.get(window);
    if (use === undefined) {
      this.uses.set(window, (use = { holds: [] }));
      for (const goal of window.sees) (this.usesByGoal[goal] ??= []).push([window, use]);
    }
    use.holds.push(hold);
    use.stays = undefined;
    for (const each of this.context.nodesOf(node)) {
      const timeline = this.timelines[this.context.bank(window.type, each)];
      const { windows } = timeline;
      for (let at = cut(timeline, from), end = cut(timeline, to); at < end; at++) {
        this.budget.spend(5 * STEPS);
        if (!windows[at].includes(window)) windows[at] = [...windows[at], window];
      }
    }
  }

  private staysOf(holds: readonly Hold[]): NonNullable<Use['stays']> {
    this.budget.spend(5 * STEPS * holds.length);
    const byNode = groupBy(holds, ({ node }) => node);
    const everywhere = byNode.get(ALL_NODES) ?? [];
    const nodes = byNode.size === 1 && everywhere.length > 0 ? [] : this.context.nodesOf(ALL_NODES);
    const stays = nodes.map((node) => joined([...everywhere, ...(byNode.get(node) ?? [])]));
    if (stays.length === 0) stays.push(joined(everywhere));
    return { onAny: stays.flat(), onAll: stays.reduce(common) };
  }
}

/** The position of the segment that starts at this slot, which is made if there is none. */
function cut({ starts, windows }: Timeline, slot: number): number {
  if (slot === Infinity) return starts.length;
  const at = upperBound(starts, slot);
  if (starts[at - 1] === slot) return at - 1;
  starts.splice(at, 0, slot);
  windows.splice(at, 0, windows[at - 1]);
  return at;
}

function joined(holds: readonly Hold[]): Span[] {
  const spans: Span[] = [];
  for (const { from, to } of holds.toSorted((a, b) => a.from - b.from)) {
    const last = spans[spans.length - 1];
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else spans.push([from, to]);
  }
  return spans;
}

function common(a: Span[], b: Span[]): Span[] {
  const spans: Span[] = [];
  for (let [i, j] = [0, 0]; i < a.length && j < b.length; a[i][1] < b[j][1] ? i++ : j++) {
    const span: Span = [Math.max(a[i][0], b[j][0]), Math.min(a[i][1], b[j][1])];
    if (span[0] < span[1]) spans.push(span);
  }
  return spans;
}
