import type { BlockSet } from '@tuneplan/blocks';
import {
  assignReceivers,
  type Placement,
  type Reservation,
  type RetuneCosts,
} from '@tuneplan/construction';
import {
  Random,
  type Appointment,
  type Goal,
  type Scenario,
  type Slot,
  type Tuning,
  type UserRequest,
} from '@tuneplan/model';
import { Diary, hasAppointments } from '@tuneplan/model/internal';
import { appoint, type Appointed } from './appointments/live.js';
import { asRequest, statusOf, type AppointmentStatus } from './appointments/outlook.js';
import { keepsAll } from './audit.js';
import { largest } from './collections.js';
import { PlanningContext, type Hold } from './context.js';
import { roundOf } from './detour/insertion.js';
import { horizonOf, planGroup, type GroupPlan } from './group-plan.js';
import { groupsOf, problemOf, type Group, type RunState } from './groups.js';
import { layStays, type Shares, type StayMemory } from './lay-stays.js';
import { nearUsers } from './near-users.js';
import { Player } from './player.js';
import type { Problem } from './problem.js';
import { describeSuspension, type Taker } from './reasons.js';
import type { ReceiverPool } from './receivers.js';
import { reservationOf, stretchesOf } from './reservations.js';
import {
  restoreDetour,
  restoreGoals,
  restoreReceivers,
  restoreTimetable,
  storeDetour,
  storeTimetable,
  type GoalStates,
} from './restore.js';
import { INITIAL_STATUS } from './revision.js';
import { roomForRates } from './room-for-rates.js';
import { stored, type GroupState, type TimeState } from './state.js';
import { liveSavings, type Savings } from './step-budget.js';
import { advance, EMPTY_TIMETABLE } from './timetable.js';
import { RATES } from './tuning.js';
import { userHoldsOf } from './user-holds.js';

/** A request whose deadline is not being kept. */
export interface GivenUp {
  readonly id: string;
  readonly reason: string;
}

export interface TimekeeperInput {
  readonly scenario: Scenario;
  /** For the scenario's goals. */
  readonly blocks: BlockSet;
  readonly firstSlot: number;
  /** The slot before that one, or none. */
  readonly lastSlot: Slot;
  /** As the last plan left it, and where each of its goals is now, if they have moved. */
  readonly state?: TimeState;
  readonly goalMoves?: Int32Array;
  /** Where the random numbers start when there is no state. */
  readonly seed: readonly number[];
  /** As for `reserveForUsers`. */
  readonly reluctance?: (tuning: Tuning) => number;
  /** The user requests that begin before a slot, as a `RequestBook` finds them without a scan. */
  readonly usersBefore?: (slot: number) => readonly UserRequest[];
  /** Likewise the appointments that begin before a time, and `more` after them. */
  readonly appointmentsBefore?: (ms: number, more?: number) => readonly Appointment[];
}

interface PlannedGroup extends GroupPlan {
  readonly problem: Problem;
  readonly horizon: number;
  /** Absent during a detour. */
  player?: Player;
}

/**
 * Keeps deadlines through one plan. Making one decides which are kept, and changes no argument.
 * `reserve` then takes the receivers that they need. Any constructor may fill the rest, and
 * `follow` or `observe` is told what it made. Make a new one for each plan, from the last one's `state`.
 */
export class Timekeeper {
  readonly givenUp: readonly GivenUp[];
  /** The appointments that are under way or come next, and whether each is kept. */
  readonly appointments: readonly AppointmentStatus[];
  /** The goals, with the rates that they ask of the time that deadlines leave. */
  readonly goals: readonly Goal[];
  /** Whether a retune or a dwell costs time, so that a constructor needs `retuneCosts`. */
  readonly laysStays: boolean;
  private readonly run: RunState;
  private readonly states: GoalStates;
  private readonly groups: PlannedGroup[];
  /** For each goal, its rate, or 0 if its deadline sees to that. */
  private readonly rates: Float64Array;
  private readonly savings: Savings;
  /** How far past the plan a stay for a rate has to look. */
  private readonly reach: number;
  /** The receivers as the reservations alone leave them, and the reservations. */
  private reserved?: { pool: ReceiverPool; reservations: Reservation[] };
  private readonly decisions: Appointed['decisions'];
  private stayMemory?: StayMemory;

  constructor(private readonly input: TimekeeperInput) {
    const { scenario, blocks, firstSlot, state } = input;
    const { planLength } = scenario.options;
    const context = new PlanningContext(blocks);
    const { goals, periods, leads, settling } = context;
    const before = state && stored(state);
    const pool = restoreReceivers(context, input.lastSlot, state);
    this.states = restoreGoals(context, pool, state, input.goalMoves);
    this.savings = liveSavings(
      planLength * scenario.system.slotMs,
      periods.filter(Number.isFinite),
      before?.savings,
    );
    this.laysStays = settling.some(Boolean) || leads.some((lead) => largest(lead) > 1);
    this.rates = periods.map((period, goal) =>
      goals[goal].rate > 1 / period ? goals[goal].rate : 0,
    );
    this.reach = Math.ceil(RATES.leadsAhead * (largest(leads.map((lead) => largest(lead, 1))) - 1));

    const groups = groupsOf(context);
    const horizons = groups.map((group) => horizonOf(context, group, planLength));
    const horizon = largest(horizons, planLength + this.reach);
    const near = nearUsers(this.usersBefore, {
      firstSlot,
      horizon,
      round: largest(groups.map(({ deadlines }, at) => roundOf(context, deadlines, horizons[at]))),
      longestPeriod: largest(periods.filter(Number.isFinite), 0),
    });
    const { decisions, reserved } = this.appoint(context, horizon, near, before?.appointments);
    this.decisions = decisions;
    this.appointments = decisions.map((each) => statusOf(scenario, each));
    const users: Taker[] = [
      ...near,
      ...decisions.flatMap((each) => {
        const request = asRequest(scenario, each);
        return request ? { ...request, isAppointment: true } : [];
      }),
    ];
    this.run = {
      context,
      pool,
      due: this.states.due.map((due, goal) => context.safeDue(goal, pool, due)),
      reserved,
      random: new Random(before?.random ?? input.seed),
    };
    this.groups = groups.map((group, at) =>
      this.planFor(group, horizons[at], users, before?.groups[at]),
    );

    const reasons = new Map(
      this.groups.flatMap(({ status }) => status.givenUp.map(({ id, reason }) => [id, reason])),
    );
    this.goals = goals.map((goal, at) => {
      if (goal.period === undefined) return goal;
      if (reasons.has(goal.id) && !this.groups.some(({ schedule }) => keepsAll(schedule, [at])))
        this.rates[at] ||= 1 / goal.period;
      const spare = this.laysStays ? 0 : RATES.forSpareTime * goal.rate;
      return { ...goal, rate: this.rates[at] || spare };
    });
    for (const { problem, suspended } of this.groups) {
      for (const suspension of suspended) {
        const { id } = goals[suspension.goal];
        if (reasons.has(id)) continue;
        const reason = describeSuspension(problem, suspension, users, firstSlot);
        // One that has just been taken up again is late for the reason that it was given up for.
        const earlier = suspension.to < 0 ? this.states.announced.get(id) : undefined;
        reasons.set(
          id,
          reason ?? earlier ?? 'it still waits for its first look since its receivers were taken',
        );
      }
    }
    // One that was late and is kept again counts from now, and must not start afresh a second time.
    this.states.due.forEach((due, goal) => {
      if (due < 0 && !reasons.has(goals[goal].id)) this.states.due[goal] = context.firstDue(goal);
    });
    this.givenUp = [...reasons].map(([id, reason]) => ({ id, reason }));
  }

  /**
   * The plan's slots with the user requests and the looks for deadlines in them. Seats of `offered`
   * that join a user request from other nodes are kept where there is room.
   *
   * @param offered One for each slot of the plan, as `reserveForUsers` gives them.
   */
  reserve(offered: readonly Reservation[]): Reservation[] {
    const { context, reserved } = this.run;
    const pool = this.run.pool.copy();
    const players = this.groups.flatMap((group) => this.startPlayer(group, pool) ?? []);
    const looks = this.groups.flatMap(({ detour }) => detour?.looks ?? []);
    const inPlan = [reserved, looks].map((holds) =>
      holds.filter(({ from }) => from < offered.length),
    );
    const reservations = offered.map(({ seats }, slot) => {
      const users = inPlan[0].filter(({ from, to }) => from <= slot && slot < to);
      pool.pin(
        [
          ...users.map((hold) => ({ ...hold, to: slot + 1 })),
          ...inPlan[1].filter(({ from }) => from === slot),
          ...players.flatMap((player) => player.play(slot)),
        ],
        slot,
      );
      for (const { node, ...tuning } of users.length > 0 ? seats : []) {
        const window = context.catalog.window(tuning);
        if (users.some((hold) => hold.window === window) && pool.choose(window, node, slot))
          pool.pin([{ window, node, from: slot, to: slot + 1 }], slot);
      }
      for (const player of players) player.holdOn(slot);
      pool.release(slot);
      const realized = pool.hits(slot);
      for (const player of players) for (const goal of realized) player.noteHit(goal, slot);
      return reservationOf(context, pool, realized);
    });
    this.reserved = { pool, reservations };
    return reservations;
  }

  /** What the constructor must know of time, if anything. Read it after `reserve`. */
  get retuneCosts(): RetuneCosts | undefined {
    if (!this.laysStays) return undefined;
    const { context, pool, reserved } = this.run;
    const { planLength } = this.input.scenario.options;
    const held = pool.receivers.flatMap(({ window, type, node, since }) =>
      window ? [{ type, configuration: window.configuration, node, slots: -since }] : [],
    );
    const longest = largest(
      context.leads.map((leads) =>
        largest(
          leads.filter((_, goal) => this.rates[goal] > 0),
          1,
        ),
      ),
    );
    const until = planLength + Math.ceil(RATES.leadsAhead * (longest - 1));
    const holds: Hold[] = [...reserved, ...(this.reserved?.pool.pins(planLength) ?? [])];
    for (const { detour, player } of longest > 1 ? this.groups : []) {
      const looks = detour?.looks.filter(({ from }) => from >= planLength);
      for (const look of looks ?? player?.lookAhead(planLength, until) ?? []) holds.push(look);
    }
    const { leads, settling } = context;
    return { leads, settling, held, later: stretchesOf(context, holds, planLength, until) };
  }

  /**
   * Takes note of the finished plan.
   *
   * @returns For each goal, the share of the plan's slots in which it was realized.
   */
  follow(slots: readonly Slot[]): Float64Array {
    const { context, pool } = this.run;
    const { due, seen } = this.states;
    const realized = new Float64Array(due.length);
    slots.forEach((row, slot) => {
      pool.receivers.forEach((receiver, at) => {
        const [{ type, window }, configuration] = [receiver, row[at]];
        if (configuration === (window?.configuration ?? null)) return;
        pool.tune(receiver, configuration && context.catalog.window({ type, configuration }), slot);
      });
      for (const goal of pool.hits(slot)) {
        due[goal] = slot + context.periods[goal];
        seen[goal] = 1;
        realized[goal]++;
      }
    });
    return realized.map((hits) => hits / slots.length);
  }

  /** `follow`, for the blocks that a constructor has placed in the reserved slots. */
  observe(placements: readonly (readonly Placement[])[]): void {
    const { blocks, lastSlot } = this.input;
    if (this.reserved && placements.length > 0)
      this.follow(assignReceivers(blocks, this.reserved.reservations, placements, lastSlot));
  }

  /**
   * The whole plan, with rates served at these shares. Call it after `reserve`.
   *
   * @deprecated Give `retuneCosts` to `constructByCredit`, which this does, and call `observe`.
   */
  layStays(shares: Shares): Slot[] {
    const { blocks, lastSlot, state, goalMoves } = this.input;
    const { reservations = [] } = this.reserved ?? {};
    const { retuneCosts, rates, run } = this;
    const before = state && stored(state).stayMemory;
    const problem = { blocks, rates, reservations, retuneCosts, random: run.random };
    const { placements, memory } = layStays(problem, shares, before, goalMoves);
    this.stayMemory = memory;
    const slots = assignReceivers(blocks, reservations, placements, lastSlot);
    this.follow(slots);
    return slots;
  }

  /** What the next plan starts from, once this one is made. */
  get state(): TimeState {
    const { context, pool, random } = this.run;
    const { planLength } = this.input.scenario.options;
    const { due, seen } = this.states;
    const left = (until = 0): number => Math.max(0, until - planLength);
    return {
      period: Array.from(context.periods, (period) => (period < Infinity ? period : 0)),
      due: Array.from(due, (slot) => (slot < Infinity ? slot - planLength : 0)),
      seen: Array.from(seen),
      stays: pool.receivers.map(({ window, node, since }) => [
        planLength - since,
        window ? left(this.reserved?.pool.holder(window, node)?.pinnedUntil) : 0,
      ]),
      groups: this.groups.map(({ status, schedule, detour, horizon, player }): GroupState => ({
        timetable: storeTimetable(player?.remaining ?? advance(schedule.timetable, planLength)),
        standing: { ...status, paused: player?.paused ?? 0, renewIn: left(status.renewIn) },
        ...(detour && { detour: storeDetour(detour.looks, horizon, planLength) }),
      })),
      announced: this.givenUp,
      ...(this.decisions.length > 0 && { appointments: this.decisions }),
      savings: this.savings.left,
      random: random.state,
      ...(this.stayMemory && { stayMemory: this.stayMemory }),
    };
  }

  private readonly usersBefore = (slot: number): readonly UserRequest[] =>
    this.input.usersBefore?.(slot) ??
    this.input.scenario.users.filter(({ slots }) => slots[0] < slot);

  private appoint(
    context: PlanningContext,
    horizon: number,
    users: readonly UserRequest[],
    decided: Appointed['decisions'] = [],
  ): Appointed {
    const { scenario, firstSlot, reluctance } = this.input;
    const userHolds = userHoldsOf(context, users, firstSlot, reluctance);
    if (!hasAppointments(scenario)) return { decisions: [], reserved: userHolds };
    let diary: Diary | undefined;
    const appointmentsBefore =
      this.input.appointmentsBefore ??
      ((ms, more) =>
        (diary ??= new Diary(scenario, firstSlot * scenario.system.slotMs)).before(ms, more));
    const sources = { appointmentsBefore, usersBefore: this.usersBefore, reluctance };
    return appoint(context, sources, { firstSlot, horizon }, decided, userHolds);
  }

  private planFor(
    { types, goals, deadlines }: Group,
    horizon: number,
    users: readonly UserRequest[],
    before?: GroupState,
  ): PlannedGroup {
    const { context, pool } = this.run;
    const { scenario, firstSlot } = this.input;
    const { planLength } = scenario.options;
    const withRates = goals.filter((goal) => this.rates[goal] > 0);
    const status = before?.standing ?? INITIAL_STATUS;
    const isPausable = this.laysStays && withRates.length === 0 && status.givenUp.length === 0;
    const problem = problemOf(this.run, types, isPausable ? 'dense' : 'sparse');
    const hasDeadlines = deadlines.length > 0;
    const givenUp = new Set(status.givenUp.map(({ id }) => id));
    const plan = planGroup(problem, deadlines, {
      status,
      hints: {
        current:
          before && hasDeadlines ? restoreTimetable(context, before.timetable) : EMPTY_TIMETABLE,
        ...(this.laysStays && hasDeadlines && roomForRates(problem, withRates, planLength)),
      },
      detour: before?.detour && restoreDetour(context, before.detour),
      users: users.filter(
        ({ slots }) => slots[0] <= firstSlot && slots[1] + 1 >= firstSlot + horizon,
      ),
      returning: (goal) => givenUp.size > 0 && givenUp.has(context.goals[goal].id),
      savings: this.savings,
      horizon,
      planLength,
    });
    for (const receiver of pool.receivers)
      if (types.includes(receiver.type)) receiver.pinnedUntil = 0;
    if (!plan.detour) pool.pin(plan.schedule.commitments.pins, 0);
    return { ...plan, problem, horizon };
  }

  private startPlayer(group: PlannedGroup, pool: ReceiverPool): Player | undefined {
    const { problem, schedule, status, detour } = group;
    if (detour) return undefined;
    const isPausable = problem.style === 'dense' && status.givenUp.length === 0;
    return (group.player = new Player(problem.context, pool, schedule, {
      mode: isPausable ? 'skip-and-pause' : 'skip',
      types: problem.types,
      firstSlot: this.input.firstSlot,
      paused: status.paused,
      isNew: (goal) => this.states.seen[goal] === 0,
    }));
  }
}
