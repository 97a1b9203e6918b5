// Judges plans from the requests and the plans alone. It uses none of the planning steps.
import { quote } from '@tuneplan/documents';
import * as z from 'zod';
import { TuneplanError } from '../error.js';
import { UNITS, type Unit } from '../frequency.js';
import type { Unservable } from '../goals.js';
import { validate } from '../internal/documents.js';
import { warnOfUnknownOptions } from '../internal/options.js';
import type { Plan, Receiver, Slot } from '../plan.js';
import type { RequestsInput, ScenarioInput } from '../scenario/input.js';
import type { ReceiverType, Scenario } from '../scenario/types.js';
import { AppointmentLedger } from './appointment-ledger.js';
import type { BrokenRule } from './configuration-rules.js';
import { GoalLedger, type StandingGoals } from './goal-ledger.js';
import { requirePlanShape } from './plan-shape.js';
import { scoreGoals, type GoalScore, type Score } from './score.js';
import { applyChange, resolveFrom } from './standing-requests.js';
import { Stays } from './stays.js';
import type { Judgement } from './tuning-judge.js';

/** A rule that a plan breaks, and where. */
export interface Fault extends BrokenRule {
  readonly slot: number;
  /** A position in the plan's `receivers`, where the fault is one receiver's. */
  readonly receiver?: number;
}

/** The faults and the score of a run. */
export interface CheckResult extends Score {
  /** The first thousand; `faultCount` counts them all. */
  readonly faults: readonly Fault[];
  readonly faultCount: number;
  readonly slots: number;
  /** How many goals have missed their deadline. That breaks no rule. */
  readonly late: number;
  /** If the run has had appointments: how many of those that lie wholly in it were kept, and missed. */
  readonly appointments?: { readonly kept: number; readonly missed: number };
  /** How often after slot 0 a receiver was set to what it did not have in the slot before. */
  readonly retunes: number;
  /** Every goal that the run has had, in the order of their coming. */
  readonly goals: readonly GoalScore[];
  /** All that was unservable at some time in the run. */
  readonly unservable: readonly Unservable[];
  /** For each receiver type, the share of its receivers' slots that were not idle. */
  readonly busy: readonly { readonly type: string; readonly share: number }[];
}

/**
 * `goal` is a position in the result's `goals`. A track is reported for a receiver of every node.
 */
export type RealizationListener = (slot: number, receiver: number, goal: number) => void;

export interface CheckOptions {
  /** Where the first plan must start: 0, unless the planner was restored or had already run. */
  readonly firstSlot?: number;
}

export interface CheckerOptions extends CheckOptions {
  /** The unit of the numbers given to `put`. The default is the scenario's. */
  readonly unit?: Unit;
}

/** The receivers that have the same bands in a slot, and for how many slots each has had them. */
interface SharedTuning {
  readonly judgement: Judgement;
  readonly type: ReceiverType;
  readonly holders: { readonly receiver: number; readonly held: number }[];
}

const MOST_FAULTS_KEPT = 1000;

const optionsSchema = z.object({
  firstSlot: z.int().min(0).default(0),
  unit: z.enum(UNITS).optional(),
});

/**
 * Checks and scores the plans of a run, one at a time and in order. If the requests change, tell it
 * what you tell the planner: each plan is judged by the requests that it was made for, and each goal
 * is scored over its lifetime. It keeps a few numbers for each goal, and no plans.
 *
 * @example
 * const checker = new PlanChecker(scenario);
 * checker.add(planner.nextPlan());
 * for (const each of [planner, checker]) each.remove(['tower']);
 * checker.add(planner.nextPlan());
 * const { faults, shortfall, late } = checker.result();
 */
export class PlanChecker {
  private scenario: Scenario;
  private readonly unit: Unit;
  private readonly ledger = new GoalLedger();
  private readonly appointments = new AppointmentLedger();
  private readonly stays = new Stays();
  private readonly busySlots = new Map<ReceiverType, number>();
  private readonly faults: Fault[] = [];
  private faultCount = 0;
  private slots = 0;
  private nextSlot: number;

  /**
   * @param scenario The system, and the requests as they stand at the first slot.
   * @throws TuneplanError if the scenario or an option is not valid.
   */
  constructor(scenario: ScenarioInput, options: CheckerOptions = {}) {
    const given = warnOfUnknownOptions('PlanChecker', options, ['firstSlot', 'unit']);
    const { firstSlot, unit } = validate(optionsSchema, given);
    this.scenario = resolveFrom(scenario, firstSlot);
    this.unit = unit ?? scenario.unit;
    this.nextSlot = firstSlot;
  }

  /**
   * From the next plan on, adds requests or replaces them by id. The ids in `remove` go first.
   * @throws TuneplanError as a planner's `put` does, and then nothing has changed.
   */
  put(requests: RequestsInput, options: { readonly remove?: readonly string[] } = {}): void {
    const { remove: removed = [] } = warnOfUnknownOptions('put', options, ['remove']);
    const { scenario, unit, nextSlot: slot } = this;
    this.scenario = applyChange(scenario, { requests, unit, removed, slot });
  }

  /**
   * From the next plan on, these requests are gone. What they were owed until then still counts.
   * @throws TuneplanError if an id is unknown, and then nothing is removed.
   */
  remove(ids: readonly string[]): void {
    const { scenario, unit, nextSlot: slot } = this;
    this.scenario = applyChange(scenario, { requests: {}, unit, removed: ids, slot });
  }

  /**
   * Judges the next plan. A broken rule is not thrown: it becomes a fault in the result.
   * @param onRealized Called for each receiver that realizes a goal in a slot.
   * @throws TuneplanError if it is no plan at all, and then nothing has changed.
   */
  add(plan: Plan, onRealized?: RealizationListener): void {
    requirePlanShape(plan);
    const standing = this.ledger.follow(this.scenario, this.slots);
    const { firstSlot, receivers } = plan;
    if (firstSlot !== this.nextSlot) {
      const message = `plan ${plan.index} starts at slot ${firstSlot}, expected ${this.nextSlot}`;
      this.addFault({ rule: 'sequence', slot: firstSlot, message });
    }
    this.appointments.follow(this.scenario, firstSlot);
    const types = this.typesOf(receivers, firstSlot);
    this.stays.list(receivers);
    const users = this.scenario.users.filter(
      ({ slots }) => slots[1] >= firstSlot && slots[0] < firstSlot + plan.slots.length,
    );
    plan.slots.forEach((row, offset) => {
      const slot = firstSlot + offset;
      const tunings = this.checkReceivers(slot, row, types, standing);
      for (const tuning of tunings) this.countHits(slot, tuning, receivers, standing, onRealized);
      this.checkUsers(slot, users, tunings, receivers);
      this.appointments.endSlot(
        slot,
        (id, type) =>
          tunings
            .filter(
              (tuning) =>
                tuning.type === type &&
                tuning.judgement.seen.some((goal) => standing.goals[goal].id === id),
            )
            .reduce(
              (most, { holders }) => Math.max(most, this.heldFor(holders, receivers).onAll),
              0,
            ),
        (id) => standing.goals.some((goal) => goal.id === id),
      );
      this.slots++;
    });
    this.nextSlot = firstSlot + plan.slots.length;
  }

  /** The faults and the score of the plans so far. More may be added afterwards. */
  result(): CheckResult {
    const { slots, faultCount, ledger, scenario } = this;
    if (slots === 0) ledger.follow(scenario, 0);
    const goals = Array.from(ledger.histories.values(), (history) => history.score(slots));
    const busy = scenario.system.receiverTypes.map((type) => {
      const available = slots * type.perNode.reduce((sum, count) => sum + count);
      return { type: type.id, share: (this.busySlots.get(type) ?? 0) / (available || 1) };
    });
    return {
      faults: this.faults.map((fault) => ({ ...fault })),
      faultCount,
      ...scoreGoals(goals, scenario.options.trackShare),
      slots,
      late: goals.filter(({ late }) => late).length,
      ...(this.appointments.tally && { appointments: { ...this.appointments.tally } }),
      retunes: this.stays.retunes,
      goals,
      unservable: structuredClone([...ledger.unservable.values()]),
      busy,
    };
  }

  private addFault(fault: Fault): void {
    if (this.faultCount++ < MOST_FAULTS_KEPT) this.faults.push(fault);
  }

  /** Each listed receiver's type, or undefined for one that the system does not have. */
  private typesOf(receivers: readonly Receiver[], slot: number): (ReceiverType | undefined)[] {
    const stock = new Map(
      this.scenario.system.receiverTypes.map((type) => [
        type.id,
        { type, left: [...type.perNode] },
      ]),
    );
    return receivers.map(({ node, type }, receiver) => {
      const entry = stock.get(type);
      if (entry && entry.left[node]-- > 0) return entry.type;
      const count = entry?.type.perNode[node] ?? 0;
      const message = `node ${node} has ${count} receivers of type ${quote(type)}, and the plan lists more`;
      this.addFault({ rule: 'receivers', slot, receiver, message });
      return undefined;
    });
  }

  /** Notes each receiver's faults and its stay, and returns the legal tunings of the slot. */
  private checkReceivers(
    slot: number,
    row: Slot,
    types: readonly (ReceiverType | undefined)[],
    { judge }: StandingGoals,
  ): SharedTuning[] {
    if (row.length !== types.length) {
      const message = `the slot has ${row.length} entries, expected one for each of ${types.length} receivers`;
      this.addFault({ rule: 'receivers', slot, message });
    }
    const tunings = new Map<string, SharedTuning>();
    row.forEach((configuration, receiver) => {
      const type = types[receiver];
      if (configuration === null || type === undefined) return;
      this.busySlots.set(type, (this.busySlots.get(type) ?? 0) + 1);
      const judgement = judge.judge(configuration, type);
      const held = this.stays.hold(receiver, judgement.key, this.slots);
      for (const broken of judgement.broken) this.addFault({ ...broken, slot, receiver });
      if (judgement.broken.length > 0) return;
      const key = `${judgement.bandsKey} ${type.id}`;
      const tuning = tunings.get(key) ?? { judgement, type, holders: [] };
      tunings.set(key, tuning);
      tuning.holders.push({ receiver, held });
    });
    return [...tunings.values()];
  }

  /** For how many slots some node, and every node, has had a tuning. */
  private heldFor(
    holders: SharedTuning['holders'],
    receivers: readonly Receiver[],
  ): { onAny: number; onAll: number } {
    const heldOnNode = new Map<number, number>();
    for (const { receiver, held } of holders) {
      const { node } = receivers[receiver];
      heldOnNode.set(node, Math.max(held, heldOnNode.get(node) ?? 0));
    }
    const onAny = Math.max(...heldOnNode.values());
    const onAll =
      heldOnNode.size < this.scenario.system.nodes ? 0 : Math.min(...heldOnNode.values());
    return { onAny, onAll };
  }

  private countHits(
    slot: number,
    { judgement, type, holders }: SharedTuning,
    receivers: readonly Receiver[],
    standing: StandingGoals,
    onRealized?: RealizationListener,
  ): void {
    const { onAny, onAll } = this.heldFor(holders, receivers);
    const leads = standing.leads.get(type) as Int32Array;
    for (const goal of judgement.seen) {
      if ((standing.goals[goal].kind === 'track' ? onAll : onAny) < leads[goal]) continue;
      const history = standing.histories[goal];
      history.hit(this.slots);
      if (onRealized === undefined) continue;
      for (const { receiver, held } of holders)
        if (held >= leads[goal]) onRealized(slot, receiver, history.position);
    }
  }

  private checkUsers(
    slot: number,
    inPlan: Scenario['users'],
    tunings: readonly SharedTuning[],
    receivers: readonly Receiver[],
  ): void {
    const users = inPlan.filter(({ slots }) => slots[0] <= slot && slot <= slots[1]);
    if (users.length === 0) return;
    const served = new Set(
      tunings.flatMap(({ judgement, holders }) =>
        holders.map(({ receiver }) => `${receivers[receiver].node} ${judgement.bandsKey}`),
      ),
    );
    for (const { id, bands, nodes } of users) {
      for (const node of nodes) {
        if (served.has(`${node} ${bands.join()}`)) continue;
        const message = `user request ${quote(id)} is on no receiver of node ${node}`;
        this.addFault({ rule: 'user', slot, message });
      }
    }
  }
}

/**
 * The faults and the score of a run whose requests do not change. For one whose requests do, use a
 * `PlanChecker`.
 *
 * @param plans In order, from any planner.
 * @throws TuneplanError if the scenario or a plan is malformed. A broken rule is a fault in the result.
 * @example
 * const { faults, shortfall } = checkPlans(scenario, [planner.nextPlan(), planner.nextPlan()]);
 */
export function checkPlans(
  scenario: ScenarioInput,
  plans: Iterable<Plan>,
  options: CheckOptions = {},
): CheckResult {
  const { firstSlot } = warnOfUnknownOptions('checkPlans', options, ['firstSlot']);
  const checker = new PlanChecker(scenario, { firstSlot });
  if (typeof plans?.[Symbol.iterator] !== 'function')
    throw new TuneplanError('invalid-input', 'plans: expected a list of plans, such as [plan]');
  for (const plan of plans) checker.add(plan);
  return checker.result();
}
