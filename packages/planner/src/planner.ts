import { hasLeastShortfall } from '@tuneplan/allocation';
import { regenerate, type BlockProblem, type BlockSet } from '@tuneplan/blocks';
import {
  assignReceivers,
  joinUsers,
  type Reservation,
  reserveForUsers,
  sameConfiguration,
} from '@tuneplan/construction';
import { Timekeeper, type AppointmentStatus, type GivenUp } from '@tuneplan/deadlines';
import {
  listReceivers,
  RequestBook,
  type Configuration,
  type Goal,
  type Plan,
  type Receiver,
  type RequestsInput,
  type Scenario,
  type Slot,
  type Unit,
  type Unservable,
} from '@tuneplan/model';
import {
  goalWeights,
  Random,
  usesTime,
  warnOfUnknownOptions,
  type Tuning,
} from '@tuneplan/model/internal';
import { capacityLeft, realizedRates } from './averages.js';
import { copyOf } from './copy.js';
import { FORESIGHT_SLOTS, paceAhead, stretchesFrom } from './foresight.js';
import { HertzGuard } from './hertz-guard.js';
import type { Planner, PlanStatistics, PutOptions } from './interface.js';
import { memoryOf, moveMemory, rememberPlan, type Memory } from './memory.js';
import { requestsIn, type EditableRequests } from './requests.js';
import { Shown } from './shown.js';
import { toSnapshot, type PlannerState, type Snapshot } from './snapshot.js';
import type { Strategy } from './strategy.js';
import { exclusiveLoads } from './user-types.js';

/** A user request leaves its receiver only for a type whose load is lower by this much. */
const STAYING_BONUS = 0.05;

const PUT_OPTIONS = ['remove'] as const;

/** What is settled about the next plan before it is made. Working it out changes nothing. */
interface Preparation {
  readonly scenario: Scenario;
  readonly blocks: BlockSet;
  readonly memory: Memory;
  readonly timekeeper?: Timekeeper;
  readonly blockMs: number;
  readonly timetableMs: number;
}

/** For a strategy that does not keep time, a deadline is a rate. */
function withDeadlineAsRate(goal: Goal): Goal {
  return goal.period === undefined ? goal : { ...goal, rate: Math.max(goal.rate, 1 / goal.period) };
}

/** The same blocks, for goals whose rates or priorities may have changed. */
function forProblem(blocks: BlockSet, problem: BlockProblem): BlockSet {
  const { count, type, allNodes, sees, configurations } = blocks;
  return { problem, count, type, allNodes, sees, configurations };
}

function ratesOf(goals: readonly Goal[]): Float64Array {
  const rates = new Float64Array(goals.length);
  for (let goal = 0; goal < rates.length; goal++) rates[goal] = goals[goal].rate;
  return rates;
}

function countInUse(shares: Float64Array): number {
  let count = 0;
  for (let block = 0; block < shares.length; block++) if (shares[block] > 0) count++;
  return count;
}

function copyConfiguration(configuration: Configuration | null): Configuration | null {
  return (
    configuration && {
      center: configuration.center,
      bands: configuration.bands.map((band) => [band[0], band[1]]),
    }
  );
}

/**
 * What `Planner` names is for users, and gives copies. `book` and `advance` are for this package:
 * they save the copying, so what they give must not be changed.
 */
export class StrategyPlanner implements Planner {
  readonly book: RequestBook;
  private readonly hertzGuard: HertzGuard;
  private readonly receivers: readonly Receiver[];
  private readonly random: Random;
  private readonly shown = {
    scenario: new Shown<Scenario>((copy) => this.hertzGuard.handOut(copy)),
    unservable: new Shown<readonly Unservable[]>(),
    statistics: new Shown<PlanStatistics | undefined>(),
  };
  private plans: number;
  private slots: number;
  private lastSlot: Slot;
  /** As of the last plan. Changes to the requests reach it only when the next plan is made. */
  private past: Pick<PlannerState, 'blocks' | 'memory' | 'time'>;
  private prepared?: Preparation;
  private lastStatistics?: PlanStatistics;

  constructor(
    private readonly strategy: Strategy,
    state: PlannerState,
  ) {
    this.book = new RequestBook(state.scenario, state.unit);
    this.hertzGuard = new HertzGuard(state.unit);
    this.receivers = listReceivers(state.scenario.system);
    this.random = new Random(state.random);
    this.plans = state.plans;
    this.slots = state.slots;
    this.lastSlot = state.lastSlot;
    this.past = { blocks: state.blocks, memory: state.memory, time: state.time };
  }

  get unit(): Unit {
    return this.book.unit;
  }

  get nextSlot(): number {
    return this.slots;
  }

  get scenario(): Scenario {
    return this.shown.scenario.of(this.book.scenario);
  }

  get unservable(): readonly Unservable[] {
    return this.shown.unservable.of(this.book.goalList.unservable);
  }

  get givenUp(): readonly GivenUp[] {
    return copyOf((this.keepsTime && this.prepare().timekeeper?.givenUp) || []);
  }

  get appointments(): readonly AppointmentStatus[] {
    return copyOf((this.keepsTime && this.prepare().timekeeper?.appointments) || []);
  }

  get statistics(): PlanStatistics | undefined {
    return this.shown.statistics.of(this.lastStatistics);
  }

  requests(): EditableRequests {
    return requestsIn(this.unit, this.book.scenario);
  }

  put(requests: RequestsInput, options?: PutOptions): Unservable[] {
    const { remove } = warnOfUnknownOptions('put', options, PUT_OPTIONS);
    this.hertzGuard.check(requests, this.book.scenario);
    return copyOf(this.book.put(requests, this.slots, remove));
  }

  remove(ids: readonly string[]): void {
    this.book.remove(ids);
  }

  snapshot(): Snapshot {
    const snapshot = copyOf(
      toSnapshot(this.strategy.name, {
        scenario: this.book.scenario,
        unit: this.unit,
        plans: this.plans,
        slots: this.slots,
        random: this.random.state,
        lastSlot: this.lastSlot,
        ...this.past,
      }),
    );
    this.hertzGuard.handOut(snapshot.scenario);
    return snapshot;
  }

  nextPlan(): Plan {
    const { index, firstSlot, receivers, slots } = this.advance();
    return {
      version: 1,
      index,
      firstSlot,
      receivers: receivers.map(({ node, type }) => ({ node, type })),
      slots: slots.map((slot) => slot.map(copyConfiguration)),
    };
  }

  /** Makes the next plan, which shares its receivers and configurations with the planner. */
  advance(): Plan {
    const { system, options } = this.book.scenario;
    const { planLength, discount } = options;
    const { blocks, memory, timekeeper, blockMs, timetableMs } = this.prepare();
    this.prepared = undefined;
    const goals = timekeeper?.goals ?? blocks.problem.goals.map(withDeadlineAsRate);

    const generated = performance.now();
    const rates = ratesOf(goals);
    const weights = goalWeights(goals, options.trackShare);
    const forUsers = this.reserve(blocks);
    const reservations = timekeeper?.reserve(forUsers) ?? forUsers;
    const retuneCosts = timekeeper?.retuneCosts;
    const capacity = capacityLeft(reservations, system.nodes);
    const pace = this.paceFor(blocks, rates, forUsers, memory);

    // As in `memoryOf`, nothing here is spread.
    const allocationProblem = {
      blocks,
      rates,
      weights,
      pace,
      leads: retuneCosts?.leads,
      memory,
      givenByUsers: realizedRates(blocks, reservations),
      capacity,
      planLength,
      discount,
    };
    const allocation = this.strategy.allocate(allocationProblem);
    const { shares, needed, worth } = allocation;

    const allocated = performance.now();
    const placements = this.strategy.construct({
      blocks,
      rates,
      weights,
      pace,
      memory,
      shares,
      needed,
      worth,
      keepToShares: !hasLeastShortfall(allocationProblem, allocation),
      retuneCosts,
      reservations,
      random: this.random,
    });
    const slots = assignReceivers(blocks, reservations, placements, this.lastSlot);

    const realized = timekeeper?.follow(slots) ?? realizedRates(blocks, reservations, placements);
    rememberPlan(memory, rates, pace, realized);
    const previousPlan = placements.map((slot) => slot.map(({ block }) => block));
    const remembered = memoryOf((name) => memory[name], memory.price, previousPlan);
    this.past = { blocks, memory: remembered, time: timekeeper?.state };

    const plan: Plan = {
      version: 1,
      index: this.plans++,
      firstSlot: this.slots,
      receivers: this.receivers,
      slots,
    };
    this.slots += planLength;
    this.lastSlot = slots[planLength - 1];
    this.book.expire(this.slots);
    this.lastStatistics = {
      blocks: blocks.count,
      blocksInUse: countInUse(shares),
      blockMs,
      allocationMs: allocated - generated,
      constructionMs: performance.now() - allocated + timetableMs,
      load: system.receiverTypes.map(({ id, perNode }, type) => {
        const all = perNode.reduce((sum, count) => sum + count);
        return { type: id, share: (needed[type] + all - capacity.receivers[type]) / (all || 1) };
      }),
    };
    return plan;
  }

  private get keepsTime(): boolean {
    return this.strategy.keepsTime === true && usesTime(this.book.scenario);
  }

  /** The blocks of the last plan hold while only rates, priorities and user requests change. */
  private prepare(): Preparation {
    const { past, lastSlot } = this;
    const { scenario } = this.book;
    if (this.prepared?.scenario === scenario) return this.prepared;
    const started = performance.now();
    const problem = {
      system: scenario.system,
      noise: scenario.noise,
      goals: this.book.goalList.goals,
    };
    const changed = regenerate(this.strategy.generateBlocks, problem, past.blocks);
    const blocks = changed?.blocks ?? forProblem(past.blocks, problem);
    const memory = changed ? moveMemory(past.memory, changed) : past.memory;
    const blockMs = performance.now() - started;
    const timekeeper = this.keepsTime
      ? new Timekeeper({
          scenario,
          blocks,
          firstSlot: this.slots,
          lastSlot,
          state: past.time,
          goalMoves: changed?.goalMoves,
          seed: this.random.state,
          reluctance: this.reluctance(blocks),
          usersBefore: (slot) => this.book.usersBefore(slot),
          appointmentsBefore: (ms, more) => this.book.appointmentsBefore(this.slots, ms, more),
        })
      : undefined;
    const timetableMs = performance.now() - started - blockMs;
    return (this.prepared = { scenario, blocks, memory, timekeeper, blockMs, timetableMs });
  }

  /** A user request goes to the type that is least missed. */
  private reluctance(blocks: BlockSet): (tuning: Tuning) => number {
    let loads: number[] | undefined;
    return (tuning) => {
      const load = (loads ??= exclusiveLoads(blocks, this.keepsTime && this.book.scenario))[
        tuning.type
      ];
      // A recording should not change receivers for a small gain.
      return this.holds(tuning) ? load - STAYING_BONUS : load;
    };
  }

  /** Undefined when there is nothing to foresee, and nothing left over from what was foreseen. */
  private paceFor(
    blocks: BlockSet,
    rates: Float64Array,
    reservations: readonly Reservation[],
    { advance }: Memory,
  ): Float64Array | undefined {
    const users = this.book.usersBefore(this.slots + reservations.length + FORESIGHT_SLOTS);
    if (!this.strategy.foreseesUsers || (users.length === 0 && advance.every((hits) => hits === 0)))
      return undefined;
    const reluctance = this.reluctance(blocks);
    const later = stretchesFrom(
      this.slots + reservations.length,
      users,
      (slot) => reserveForUsers(blocks.problem, users, slot, 1, reluctance)[0],
    );
    return paceAhead(blocks, rates, reservations, later, advance);
  }

  /** Seats the user requests of the next plan. */
  private reserve(blocks: BlockSet): Reservation[] {
    const { options } = this.book.scenario;
    const seated = reserveForUsers(
      blocks.problem,
      this.book.usersBefore(this.slots + options.planLength),
      this.slots,
      options.planLength,
      this.reluctance(blocks),
    );
    return this.strategy.joinsUsers ? joinUsers(blocks.problem, seated, this.slots) : seated;
  }

  /** Whether a receiver of that type ended the last plan on that configuration. */
  private holds({ type, configuration }: Tuning): boolean {
    const { id } = this.book.scenario.system.receiverTypes[type];
    return this.lastSlot.some(
      (held, at) => sameConfiguration(held, configuration) && this.receivers[at]?.type === id,
    );
  }
}
