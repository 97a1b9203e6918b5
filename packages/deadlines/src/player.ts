// Plays a timetable on the receivers, doing less than it says where that is safe.
//
// It skips a look when the next one of its series will still be in time. And where nothing else
// wants the receivers, it stops the timetable's clock for as long as every next look can wait, so
// that spare time goes into longer stays. Either way the timetable can still be played in full from
// the next slot on, so no deadline is ever at risk.
import { ALL_NODES } from '@tuneplan/construction';
import { JOINTLY, type Schedule } from './audit.js';
import { smallest } from './collections.js';
import type { Hold, PlanningContext } from './context.js';
import { ReceiverPool } from './receivers.js';
import { advance, Cursor, isContinuous, type Timetable } from './timetable.js';
import { PLAYING } from './tuning.js';

interface SeriesState {
  readonly cursor: Cursor;
  /** The goals that count on this series. */
  readonly goals: number[];
  readonly continuous: boolean;
  period: number;
}

export interface PlayerOptions {
  /** Whether it may skip looks, and whether it may also stop the timetable's clock. */
  readonly mode: 'every-look' | 'skip' | 'skip-and-pause';
  /** The receiver types that it has to itself, if it may stop the clock. */
  readonly types?: readonly number[];
  /** The number in the whole run of this plan's first slot. */
  readonly firstSlot?: number;
  /** For how many slots the clock has stood still. */
  readonly paused?: number;
  /** For each goal, whether it has had no hit yet. */
  isNew?(goal: number): boolean;
}

export class Player {
  paused: number;
  private clock = 0;
  private readonly seriesStates: SeriesState[];
  private readonly mode: PlayerOptions['mode'];
  /** For each goal, its due slot once the looks under way have ended. */
  private readonly due: Float64Array;

  constructor(
    private readonly context: PlanningContext,
    private readonly pool: ReceiverPool,
    private readonly schedule: Schedule,
    private readonly options: PlayerOptions,
  ) {
    const { timetable, commitments, seriesByGoal } = schedule;
    this.due = commitments.due.slice();
    this.paused = options.paused ?? 0;
    this.mode = options.mode;
    this.seriesStates = timetable.series.map((series) => ({
      cursor: new Cursor(series, timetable),
      goals: [],
      continuous: isContinuous(series),
      period: Infinity,
    }));
    for (let goal = 0; goal < seriesByGoal.length; goal++) {
      const at = seriesByGoal[goal];
      if (at === JOINTLY) this.mode = 'every-look';
      if (at < 0) continue;
      const state = this.seriesStates[at];
      state.goals.push(goal);
      state.period = Math.min(state.period, context.periods[goal]);
      const { window } = state.cursor.series;
      pool.keepValues.set(window, Math.max(pool.keepValues.get(window) ?? 0, 1 / state.period));
    }
  }

  /** The timetable as it stands after the slots played. */
  get remaining(): Timetable {
    return advance(this.schedule.timetable, this.clock);
  }

  noteHit(goal: number, slot: number): void {
    this.due[goal] = Math.max(this.due[goal], slot + this.context.periods[goal]);
  }

  /** The looks that start in this slot, and for this slot the windows that are never left. */
  play(slot: number): Hold[] {
    const isPaused = this.mode === 'skip-and-pause' && this.mayPause(slot);
    this.paused = isPaused ? this.paused + 1 : 0;
    const looks: Hold[] = [];
    for (const state of this.seriesStates) {
      const { cursor, continuous } = state;
      const { window } = cursor.series;
      if (continuous && this.isNeeded(state))
        looks.push({ window, node: cursor.node, from: slot, to: slot + 1 });
      else if (!continuous && !isPaused && cursor.start === this.clock)
        this.takeLook(state, slot, looks);
    }
    if (!isPaused) this.clock++;
    return looks;
  }

  /**
   * The looks that it would start from `slot`, its next, up to `until`, if no hit came by chance.
   * This changes nothing.
   */
  lookAhead(slot: number, until: number): Hold[] {
    const looks: Hold[] = [];
    const due = this.due.slice();
    const delay = slot - this.clock;
    for (const { cursor, ...rest } of this.seriesStates) {
      const state = { ...rest, cursor: cursor.copy() };
      if (!this.isNeeded(state)) continue;
      while (state.cursor.start + delay < until)
        this.takeLook(state, state.continuous ? slot : state.cursor.start + delay, looks);
    }
    this.due.set(due);
    return looks;
  }

  /**
   * A pause counts on the receivers staying where they are, so this pins them for the slot. Those
   * that are idle go to the looks that come next, which costs no more retunes.
   */
  holdOn(slot: number): void {
    const { pool, context, options } = this;
    if (options.mode !== 'skip-and-pause') return;
    const own = pool.receivers.filter(({ type }) => options.types?.includes(type));
    const coming = own.some(({ window }) => window === null)
      ? this.seriesStates.filter(({ goals, continuous }) => goals.length > 0 && !continuous)
      : [];
    for (const { cursor } of coming.sort((a, b) => a.cursor.start - b.cursor.start)) {
      const { window } = cursor.series;
      for (const node of context.nodesOf(cursor.node)) {
        const idle = pool.bank(window.type, node).find((receiver) => receiver.window === null);
        if (idle && !pool.holder(window, node)) pool.tune(idle, window, slot);
      }
    }
    for (const receiver of own)
      if (receiver.window) receiver.pinnedUntil = Math.max(receiver.pinnedUntil, slot + 1);
  }

  private isNeeded({ goals }: SeriesState): boolean {
    return goals.length > 0 || this.mode === 'every-look';
  }

  /** Adds the next look of a series, which would start in `slot`, unless the one after it will do. */
  private takeLook(state: SeriesState, slot: number, looks: Hold[]): void {
    const { cursor, goals, period } = state;
    const { node, start } = cursor;
    const { window, length } = cursor.series;
    cursor.next();
    const maySkip =
      this.mode !== 'every-look' &&
      (goals.length === 0 ||
        (this.slack(state, slot - start) >= Math.floor(PLAYING.reserve * period) &&
          !goals.some(
            (goal) =>
              this.options.isNew?.(goal) && this.due[goal] === this.schedule.commitments.due[goal],
          )));
    if (maySkip) return;
    looks.push({ window, node, from: slot, to: slot + length });
    for (const goal of goals) this.noteHit(goal, slot + length - 1);
  }

  /**
   * By how many slots the next look of a series could start later than it will, when the clock is
   * `delay` slots behind. `hit` is a slot in which its goals are hit beforehand.
   */
  private slack({ cursor, goals }: SeriesState, delay: number, hit = -Infinity): number {
    const { leads, periods } = this.context;
    const lead = leads[cursor.series.window.type];
    let latest = Infinity;
    for (const goal of goals)
      latest = Math.min(latest, Math.max(this.due[goal], hit + periods[goal]) - lead[goal] + 1);
    return latest - (cursor.start + delay);
  }

  /** Pauses come just before a retune, and share each look's slack among the retunes before it. */
  private mayPause(slot: number): boolean {
    const retunes: { start: number; spare: number }[] = [];
    for (const state of this.seriesStates) {
      if (state.continuous || state.goals.length === 0) continue;
      const { window, length, nodes } = state.cursor.series;
      const since = this.pool.heldSince(window, nodes[0] === ALL_NODES);
      // Nothing is retuned in a pause, so a window that has settled goes on giving hits.
      const slack = this.slack(
        state,
        slot - this.clock,
        slot + 1 - since >= length ? slot : -Infinity,
      );
      if (slack < 1) return false;
      if (since < Infinity) continue;
      retunes.push({ start: state.cursor.start, spare: slack - this.jitter(state) });
    }
    retunes.sort((a, b) => a.start - b.start);
    if (retunes[0]?.start !== this.clock) return false;
    let retunesBefore = 0;
    return retunes.every(({ start, spare }, at) => {
      if (at > 0 && start > retunes[at - 1].start) retunesBefore++;
      return spare > this.paused * retunesBefore;
    });
  }

  /** How early to be for the next look. It is drawn from the due slot, so it holds until then. */
  private jitter({ goals, period }: SeriesState): number {
    const due = (this.options.firstSlot ?? 0) + smallest(goals.map((goal) => this.due[goal]));
    let bits = Math.imul(due ^ (due >>> 15), 0x2c1b3c6d);
    bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
    const fraction = ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
    return Math.floor(fraction * (PLAYING.jitter * period + PLAYING.leastJitter));
  }
}

/** The looks that a schedule needs in its first `slots` slots. */
export function looksAhead(context: PlanningContext, schedule: Schedule, slots: number): Hold[] {
  const player = new Player(context, new ReceiverPool(context), schedule, { mode: 'skip' });
  return player.lookAhead(0, slots);
}
