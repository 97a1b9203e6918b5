// Decides which appointments are kept, a batch at a time and in order of their starts. Each batch is
// chosen together with those that follow it, so that a decision seldom has to be regretted. When it
// is made plays no part, so an agenda that is drawn up beforehand is what a live planner does.
import { rowAt } from '@tuneplan/blocks';
import { quote } from '@tuneplan/documents';
import type { Appointment, Tuning, UserRequest } from '@tuneplan/model';
import { slotsOf } from '@tuneplan/model/internal';
import { groupBy, largest, smallest, sum } from '../collections.js';
import type { Hold, PlanningContext } from '../context.js';
import { idsOf, listed, userRequests } from '../reasons.js';
import { APPOINTMENTS } from '../tuning.js';
import { userHoldsOf } from '../user-holds.js';
import type { Window } from '../windows.js';
import { chooseAppointments, withBooking, type Booking, type Lane } from './choice.js';
import { Room } from './room.js';

/** What was decided of an appointment. It is stored in snapshots. */
export interface Decision extends Appointment {
  /** Absent if it is missed. */
  readonly tuning?: Tuning;
  readonly reason?: string;
  /** For a missed one: the user requests in its way, as they then stood. */
  readonly users?: readonly string[];
  /** For a missed one: whether it must leave the receivers to a deadline, and so gets no part. */
  readonly yields?: boolean;
  /** A digest of the appointments that were chosen together with it, and left undecided. */
  readonly following?: number;
}

export interface Sources {
  /** As `Diary.before`, and as `RequestBook.usersBefore`. */
  appointmentsBefore(ms: number, more?: number): readonly Appointment[];
  usersBefore(slot: number): readonly UserRequest[];
  readonly reluctance?: (tuning: Tuning) => number;
}

/** A worth is this much higher while its appointment is under way, so that an equal does not displace it. */
const UNDER_WAY = 1 + 1e-6;

export const userKey = ({ id, slots, nodes, bands }: UserRequest): string =>
  JSON.stringify([id, slots, nodes, bands]);

/** Slots count from `firstSlot`, which is the present one. */
export class Secretary {
  private readonly goalsById = new Map<string, number>();

  constructor(
    private readonly context: PlanningContext,
    private readonly sources: Sources,
    readonly firstSlot: number,
  ) {
    context.goals.forEach(({ kind, id }, goal) => {
      if (kind === 'track') this.goalsById.set(id, goal);
    });
  }

  goalOf({ id }: Appointment): number | undefined {
    return this.goalsById.get(id);
  }

  /** From the present slot on. It is empty once the appointment is over. */
  bookingOf(appointment: Appointment, tuning: Tuning): Booking {
    const [from, to] = this.slotsOf(appointment, tuning.type);
    return { window: this.context.catalog.window(tuning), from: Math.max(0, from), to };
  }

  slotsOf(appointment: Appointment, type: number): [number, number] {
    const { receiverTypes, slotMs } = this.context.system;
    const [from, to] = slotsOf(appointment, receiverTypes[type], slotMs);
    return [from - this.firstSlot, to - this.firstSlot];
  }

  /**
   * Decisions for all that a receiver might have to be tuned for within `horizon` slots, and some
   * more. `decided` are those for the earliest, which stand. `underWay` may be kept as they are.
   */
  decide(
    horizon: number,
    decided: readonly Decision[],
    underWay: readonly Decision[] = [],
  ): Decision[] {
    const { system, settling } = this.context;
    const untilMs = (this.firstSlot + horizon + largest(settling) + 1) * system.slotMs;
    const all = this.sources.appointmentsBefore(untilMs, APPOINTMENTS.chosenTogether);
    const decisions = [...decided];
    while (all[decisions.length]?.fromMs < untilMs) {
      const batch = this.linked(
        all.slice(decisions.length, decisions.length + APPOINTMENTS.chosenTogether),
      );
      const isCut = batch.length === APPOINTMENTS.chosenTogether;
      const count = isCut ? batch.length >> 1 : batch.length;
      const following = isCut && { following: digestOf(batch.slice(count)) };
      for (const each of this.choose(batch, count, decisions, underWay))
        decisions.push({ ...each, ...following });
    }
    return decisions;
  }

  /** Whether these decisions are for the appointments that come first, and were made knowing the next. */
  isUpToDate(decisions: readonly Decision[]): boolean {
    const { length } = decisions;
    const asked = this.sources.appointmentsBefore(
      -Infinity,
      length + (APPOINTMENTS.chosenTogether >> 1),
    );
    if (length === 0 || !decisions.every((each, at) => isSame(each, asked[at])))
      return length === 0;
    const { following } = decisions[length - 1];
    if (following !== undefined) return following === digestOf(asked.slice(length));
    return !(asked[length]?.fromMs <= largest(decisions.map(({ toMs }) => toMs)) + this.marginMs);
  }

  /** A gap that is longer lets every deadline have a look, and every receiver settle. */
  private get marginMs(): number {
    const { context } = this;
    const leads = [...context.periods.keys()].map((goal) =>
      context.periods[goal] < Infinity ? context.leastLead(goal) : 0,
    );
    return (largest(context.settling) + sum(leads) + 2) * context.system.slotMs;
  }

  /** Up to the first gap in time, past which nothing bears on them. */
  private linked(appointments: readonly Appointment[]): readonly Appointment[] {
    const { marginMs } = this;
    let endMs = appointments[0].toMs;
    const gap = appointments.findIndex(({ fromMs, toMs }) => {
      const isApart = fromMs > endMs + marginMs;
      endMs = Math.max(endMs, toMs);
      return isApart;
    });
    return gap < 0 ? appointments : appointments.slice(0, gap);
  }

  /** The decisions for the first `count` of a batch. */
  private choose(
    batch: readonly Appointment[],
    count: number,
    earlier: readonly Decision[],
    underWay: readonly Decision[],
  ): Decision[] {
    const { context, sources, firstSlot } = this;
    const spans = batch.flatMap((each) => context.leads.map((_, type) => this.slotsOf(each, type)));
    const [first, end] = [
      smallest(spans.map(([from]) => from)),
      largest(spans.map(([, to]) => to)),
    ];
    const users = linkedUsers(
      sources.usersBefore(firstSlot + end).filter(({ slots }) => slots[1] >= firstSlot),
      firstSlot + first,
    );
    const holds = userHoldsOf(context, users, firstSlot, sources.reluctance);
    const room = new Room(context, holds, smallest(batch.map(({ priority }) => priority)));
    const kept = earlier
      .flatMap((each) =>
        each.tuning ? [{ ...each, booking: this.bookingOf(each, each.tuning) }] : [],
      )
      .filter(({ booking }) => booking.to + room.rest > first);
    const booked = kept.reduce<Lane[]>(
      (lanes, { booking }) => withBooking(lanes, booking, room.rest),
      [],
    );

    const windowsFor = this.windowsFor(
      batch,
      [...booked, ...holds].map(({ window }) => window),
    );
    const candidates = batch.map((appointment) => {
      const { tuning } = underWay.find((each) => isSame(each, appointment)) ?? {};
      if (tuning)
        return {
          worth: UNDER_WAY * appointment.priority,
          options: [this.bookingOf(appointment, tuning)],
        };
      const inTime = windowsFor(appointment).filter(
        ({ type }) => this.slotsOf(appointment, type)[0] >= 0,
      );
      return {
        worth: appointment.priority,
        options: inTime.map((window) => this.bookingOf(appointment, window)),
      };
    });
    const choices = chooseAppointments({
      candidates,
      booked,
      rest: room.rest,
      fits: (lanes, option, at) => room.fits(lanes, option, batch[at].priority),
    });
    const all = [
      ...kept,
      ...batch.flatMap((each, at) => (choices[at] ? [{ ...each, booking: choices[at] }] : [])),
    ];

    return batch.slice(0, count).map((appointment, at): Decision => {
      const { type, configuration } = choices[at]?.window ?? {};
      if (configuration) return { ...appointment, tuning: { type: type as number, configuration } };
      if (this.goalOf(appointment) === undefined)
        return { ...appointment, reason: 'its track is unservable' };
      return {
        ...appointment,
        ...this.explain(candidates[at].options, appointment, { room, all, users, holds }),
      };
    });
  }

  /** For an appointment, the windows in use that see it, and those blocks that see most of the others. */
  private windowsFor(
    batch: readonly Appointment[],
    inUse: readonly Window[],
  ): (appointment: Appointment) => Window[] {
    const { context } = this;
    const { blocks, blocksByGoal, periods, system } = context;
    const asked = new Set(batch.flatMap((each) => this.goalOf(each) ?? []));
    const all = new Set(
      inUse.filter(({ type }) => !system.receiverTypes[type].perNode.includes(0)),
    );
    const reluctance = this.sources.reluctance ?? (() => 0);
    for (const goal of asked) {
      const ranked = [...rowAt(blocksByGoal, goal)].map((block) => {
        const sees = [...rowAt(blocks.sees, block)];
        const company = sees.filter((other) => asked.has(other));
        return {
          block,
          company,
          deadlines: sees.filter((other) => periods[other] < Infinity).length,
        };
      });
      ranked.sort((a, b) => b.company.length - a.company.length || b.deadlines - a.deadlines);
      for (const own of groupBy(ranked, ({ block }) => blocks.type[block]).values()) {
        const maximal: typeof own = [];
        for (const each of own) {
          if (maximal.length === APPOINTMENTS.mostWindows) break;
          if (
            !maximal.some(({ company }) => each.company.every((other) => company.includes(other)))
          )
            maximal.push(each);
        }
        for (const { block } of maximal) all.add(context.windowOf(block));
      }
    }
    // A type's reluctance must not depend on what it happens to hold now.
    const order = context.leads.map((_, type) =>
      reluctance({ type, configuration: { center: -1, bands: [] } }),
    );
    const sorted = [...all].sort((a, b) => order[a.type] - order[b.type]);
    return (appointment) =>
      sorted.filter(({ sees }) => sees.includes(this.goalOf(appointment) ?? -1));
  }

  private explain(
    options: readonly Booking[],
    { priority }: Appointment,
    {
      room,
      all,
      users,
      holds,
    }: {
      room: Room;
      all: readonly (Appointment & { booking: Booking })[];
      users: readonly UserRequest[];
      holds: readonly Hold[];
    },
  ): Pick<Decision, 'reason' | 'users' | 'yields'> {
    if (options.length === 0) return { reason: 'it begins before a receiver can have settled' };
    const clashes = (other: Booking): boolean =>
      options.some(
        ({ window, from, to }) =>
          window.type === other.window.type && from < other.to && other.from < to,
      );
    const rivals = all.filter(({ booking }) => clashes(booking));
    const inTheWay = users.filter(({ bands, slots }) =>
      holds.some(
        (hold) =>
          clashes(hold) &&
          hold.window.configuration.bands.join() === bands.join() &&
          slots[0] - this.firstSlot < options[0].to &&
          slots[1] - this.firstSlot >= options[0].from,
      ),
    );
    const lanes = all
      .filter(({ booking }) => booking.from < options[0].to)
      .reduce<Lane[]>((before, { booking }) => withBooking(before, booking, room.rest), []);
    const harmed = options.flatMap((option) => {
      const trial = withBooking(lanes, option, room.rest);
      return room.deadlinesHarmed(trial, priority, Math.max(0, room.spare(trial, option)));
    });
    const causes = [
      ...(inTheWay.length > 0 ? [userRequests(inTheWay.map(({ id }) => id))] : []),
      ...(rivals.length > 0 ? [listed([...new Set(rivals.map(({ id }) => id))])] : []),
      ...(harmed.length > 0
        ? [`the deadline of ${quote(idsOf(this.context, harmed)[0])}, which has a higher priority`]
        : []),
    ];
    return {
      reason:
        causes.length > 0
          ? `the receivers go to ${causes.join(', and ')}`
          : 'the receivers are taken just before or after it',
      users: inTheWay.map(userKey),
      yields: harmed.length > 0,
    };
  }
}

/** Those that last until a slot, and those before them that bear on which receivers they get. */
function linkedUsers(users: readonly UserRequest[], slot: number): UserRequest[] {
  let from = slot;
  for (const { slots } of users.toSorted((a, b) => b.slots[1] - a.slots[1]))
    if (slots[1] >= from) from = Math.min(from, slots[0]);
  return users.filter(({ slots }) => slots[1] >= from);
}

function digestOf(appointments: readonly Appointment[]): number {
  return sum(
    appointments.map(
      ({ fromMs, toMs, priority }) => fromMs + Math.PI * toMs + 1e3 * Math.E * priority,
    ),
  );
}

function isSame(a: Appointment, b?: Appointment): boolean {
  return a.id === b?.id && a.fromMs === b.fromMs && a.toMs === b.toMs && a.priority === b.priority;
}
