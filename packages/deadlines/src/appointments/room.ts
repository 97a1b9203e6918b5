// Whether a receiver can be booked for an appointment: beside the other bookings, the user requests,
// and the deadlines of a higher priority.
import { rowAt } from '@tuneplan/blocks';
import { groupBy, smallest, sum } from '../collections.js';
import type { Hold, PlanningContext } from '../context.js';
import type { Booking, Lane } from './choice.js';

export class Room {
  /** Time for one look at every deadline. A shorter break between bookings is of no use to them. */
  readonly rest: number;
  private readonly usersByType: Map<number, Hold[]>;
  /** For each receiver type, the deadlines that no other can keep. */
  private readonly deadlinesByType: Map<number, number[]>;

  constructor(
    private readonly context: PlanningContext,
    users: readonly Hold[],
    leastPriority: number,
  ) {
    const { goals, periods } = context;
    const senior = [...goals.keys()].filter(
      (goal) =>
        periods[goal] < Infinity &&
        goals[goal].priority > leastPriority &&
        context.typesOf(goal).length === 1,
    );
    this.usersByType = groupBy(users, ({ window }) => window.type);
    this.deadlinesByType = groupBy(senior, (goal) => context.typesOf(goal)[0]);
    this.rest = sum(senior.map((goal) => context.leastLead(goal)));
  }

  /** The last of the lanes has the booking in it. */
  fits(lanes: readonly Lane[], booking: Booking, priority: number): boolean {
    const spare = this.spare(lanes, booking);
    return spare >= 0 && this.deadlinesHarmed(lanes, priority, spare).length === 0;
  }

  /** The fewest receivers of the booking's type that any node has left while it lasts. */
  spare(lanes: readonly Lane[], { window: { type }, from, to }: Booking): number {
    const { perNode } = this.context.system.receiverTypes[type];
    const own = lanes.filter(({ window }) => window.type === type);
    const users =
      this.usersByType.get(type)?.filter((hold) => hold.from < to && hold.to > from) ?? [];
    let least = Infinity;
    // A bank is fullest where something begins.
    for (const start of [
      from,
      ...[...users, ...own].flatMap((each) =>
        each.from > from && each.from < to ? each.from : [],
      ),
    ]) {
      const isThere = (each: Booking): boolean => each.from <= start && start < each.to;
      const windows = own.filter(isThere).map(({ window }) => window);
      perNode.forEach((size, node) => {
        const others = users.filter(
          (hold) => hold.node === node && isThere(hold) && !windows.includes(hold.window),
        );
        least = Math.min(least, size - windows.length - others.length);
      });
    }
    return least;
  }

  /**
   * The deadlines above this priority that the last lane would suspend: they need more than the
   * `spare` receivers, and cannot wait until it is free.
   */
  deadlinesHarmed(lanes: readonly Lane[], priority: number, spare: number): number[] {
    const { context } = this;
    const { window, busySince, to } = lanes[lanes.length - 1];
    const senior = (this.deadlinesByType.get(window.type) ?? []).filter(
      (goal) => context.goals[goal].priority > priority && !window.sees.includes(goal),
    );
    const round = sum(senior.map((goal) => context.leastLead(goal)));
    const pressed = senior.filter((goal) => to - busySince + round > context.periods[goal]);
    if (pressed.length === 0) return pressed;
    // Goals that share a window share its receiver.
    const { blocks, blocksByGoal } = context;
    const company = (goal: number): number =>
      1 /
      smallest(
        [...rowAt(blocksByGoal, goal)].map(
          (block) =>
            1 / rowAt(blocks.sees, block).filter((other) => pressed.includes(other)).length,
        ),
      );
    const need =
      spare === 0
        ? Infinity
        : sum(pressed.map((goal) => context.load(goal, window.type) / company(goal)));
    return need > spare ? pressed : [];
  }
}
