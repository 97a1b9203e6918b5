import { counted } from '@tuneplan/documents';
import {
  listReceivers,
  TuneplanError,
  type Plan,
  type Scenario,
  type Slot,
  type System,
} from '@tuneplan/model';
import { LookLog } from '../receive/looks.js';
import type { SampleConsumer } from '../receive/samples.js';
import type { ReceptionStatus } from '../receive/status.js';
import { sampleRates } from '../tuner-settings.js';
import type { Server } from './connection.js';
import { Dispatcher } from './dispatch.js';
import { checkDrivable, frequenciesFor } from './drivable.js';
import type { ReceptionEvent } from './events.js';
import { safeSettleMs } from './settling.js';
import { pause, SlotClock } from './slot-clock.js';
import { nameOf } from './sockets.js';
import { SHORTFALL_MS, Tuner } from './tuner.js';

const RECHECK_MS = 5;
/** So many seconds of every receiver's samples may wait for the consumers. */
const WAITING_SECONDS = 3;

/** Where plans come from. A planner of `@tuneplan/planner` is one. */
export interface PlanSource {
  /** The requests as they stand. This and the next two are read before each plan. */
  readonly scenario: Scenario;
  readonly unservable?: readonly { readonly id: string; readonly reason: string }[];
  /** The requests whose deadlines the next plan will not keep. */
  readonly givenUp?: readonly { readonly id: string; readonly reason: string }[];
  nextPlan(): Plan;
}

export interface ReceptionOptions {
  /** One for each receiver, in the order that plans list them. */
  readonly servers: readonly Server[];
  /** The tuners' gain in decibels. By default each server keeps its own. */
  readonly gain?: number;
  readonly onEvent?: (event: ReceptionEvent) => void;
  /** Is told before each plan which deadlines it will not keep. */
  readonly onGivenUp?: (givenUp: NonNullable<PlanSource['givenUp']>) => void;
}

export interface PlayOptions {
  /** Each is given every true sample. With none, the receivers are only tuned. */
  readonly consumers?: readonly SampleConsumer[];
  /** Stop after so many slots. */
  readonly slots?: number;
  /** Put slot boundaries on the wall clock. No stay is then made longer than its slots. */
  readonly align?: boolean;
}

/**
 * Plays plans on rtl_tcp and SoapyRemote servers, and gives their true samples to consumers. It is used once.
 *
 * @example
 * const planner = await createPlanner(allowForSettling(resolveScenario(input)).scenario);
 * const reception = new Reception(planner, { servers: [{ host: 'attic.local', port: 1234 }] });
 * await reception.play({ consumers: [{ take: ({ stay, data }) => use(stay.center, data) }] });
 */
export class Reception {
  private readonly tuners: readonly Tuner[];
  private readonly looks: LookLog;
  private readonly stopping = new AbortController();
  private readonly report: (event: ReceptionEvent) => void;
  private connecting?: Promise<void>;
  private failure?: { readonly error: unknown };
  private readonly system: System;
  private problems = new Map<string, string>();
  private currentSlot = 0;

  /**
   * It opens nothing yet.
   * @throws TuneplanError unless there is a server for each receiver and its protocol can do all that is asked.
   */
  constructor(
    private readonly plans: PlanSource,
    private readonly options: ReceptionOptions,
  ) {
    const { servers, gain, onEvent } = options;
    const { scenario } = plans;
    const system = (this.system = scenario.system);
    const receivers = listReceivers(system);
    if (servers.length !== receivers.length) {
      throw new TuneplanError(
        'invalid-input',
        `the scenario has ${counted(receivers.length, 'receiver')}, so expected as many servers, got ${servers.length}`,
      );
    }
    const { rates } = sampleRates(system, receivers);
    const radios = receivers.map(({ type: id }, receiver) => {
      const [type] = system.receiverTypes.filter((one) => one.id === id);
      return { type, sampleRate: rates[receiver], server: servers[receiver] };
    });
    checkDrivable(
      scenario,
      radios.filter(({ server }) => !server.soapy),
    );
    this.report = (event) => this.guard(() => onEvent?.(event));
    this.looks = new LookLog(scenario, SHORTFALL_MS);
    this.tuners = radios.map(({ type, sampleRate, server }, receiver) => {
      const settings = {
        ...server,
        receiver,
        sampleRate,
        gain,
        ppm: server.ppm ?? type.ppm,
        reach: server.soapy && frequenciesFor(scenario, type),
        settleMs: safeSettleMs(type, sampleRate),
      };
      return new Tuner(settings, (event) => this.report({ receiver, ...event }));
    });
  }

  /** How many slots have passed since playing began. */
  get slot(): number {
    return this.currentSlot;
  }

  /**
   * Connects to every server. `play` does so too; call this first to learn that all are there.
   * @throws TuneplanError with a line for each server that cannot be reached. All are then closed.
   */
  connect(): Promise<void> {
    return (this.connecting ??= this.requireAll('cannot connect', ({ link }) => link.open()));
  }

  /**
   * Plays until `stop`, or for the given slots, and closes the connections. A server that drops is
   * retried while the others go on.
   * With consumers, it first checks each server's stream, which takes about a second.
   * @throws What `connect` throws, a TuneplanError for a server that keeps another sample rate,
   *   and whatever the plans, a consumer or `onEvent` throw.
   */
  async play({ consumers = [], slots = Infinity, align }: PlayOptions = {}): Promise<void> {
    const all: readonly SampleConsumer[] = [this.looks, ...consumers];
    const everyConsumer: SampleConsumer = {
      take: (run) => all.forEach((one) => this.guard(() => one.take(run))),
      endStay: (stay) => all.forEach((one) => this.guard(() => one.endStay?.(stay))),
    };
    const samplesASecond = this.tuners.reduce((sum, { settings }) => sum + settings.sampleRate, 0);
    const dispatcher = new Dispatcher(
      everyConsumer,
      WAITING_SECONDS * samplesASecond,
      (droppedMs) => this.report({ event: 'overloaded', droppedMs }),
    );
    try {
      await this.connect();
      if (consumers.length > 0)
        await this.requireAll('cannot be used', (tuner) => tuner.listen(dispatcher));
      await this.playSlots(slots, align ?? false);
    } finally {
      this.stop();
      for (const tuner of this.tuners) tuner.close();
      dispatcher.flush();
    }
    if (this.failure) throw this.failure.error;
  }

  /** Closes the connections, and makes `play` return. A consumer may call it. */
  stop(): void {
    this.stopping.abort();
    for (const { link } of this.tuners) link.close();
  }

  /** What each receiver is on, and when each request was last looked at while there were consumers. */
  status(): ReceptionStatus {
    const { system, problems } = this;
    return {
      time: Date.now(),
      slot: this.currentSlot,
      slotMs: system.slotMs,
      receivers: listReceivers(system).map(({ type }, receiver) => {
        const { settings, connected, configuration } = this.tuners[receiver];
        const { center, bands = [] } = configuration ?? {};
        const sees = [...new Set(this.looks.goalsSeen(bands).map(({ id }) => id))];
        return { receiver, type, sampleRate: settings.sampleRate, connected, center, bands, sees };
      }),
      requests: this.looks
        .requests()
        .map((request) => ({ ...request, problem: problems.get(request.id) })),
    };
  }

  /** Whether `stop` has been called, or playing has ended. */
  get stopped(): boolean {
    return this.stopping.signal.aborted;
  }

  /** `step` resolves with why it has failed for a receiver, if it has. */
  private async requireAll(
    verdict: string,
    step: (tuner: Tuner) => Promise<string | undefined>,
  ): Promise<void> {
    if (this.stopped) return;
    const failures = await Promise.all(this.tuners.map(step));
    const problems = this.options.servers.flatMap((server, at) =>
      failures[at] ? { message: `${nameOf(server)}: ${verdict}: ${failures[at]}` } : [],
    );
    if (problems.length === 0 || this.stopped) return;
    this.stop();
    throw new TuneplanError('invalid-input', problems);
  }

  /** The callers' code runs in socket callbacks, where nothing could catch what it throws. */
  private guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failure ??= { error };
      this.stop();
    }
  }

  private *plannedSlots(): Generator<Slot, never> {
    for (;;) {
      const { scenario, unservable = [], givenUp = [] } = this.plans;
      this.options.onGivenUp?.(givenUp);
      this.looks.follow(scenario);
      this.problems = new Map([...unservable, ...givenUp].map(({ id, reason }) => [id, reason]));
      yield* this.plans.nextPlan().slots;
    }
  }

  private async playSlots(slotCount: number, align: boolean): Promise<void> {
    const { signal } = this.stopping;
    const planned = this.plannedSlots();
    // Each slot is planned before it is waited for, so planning does not delay its start.
    let next = planned.next().value;
    const clock = new SlotClock(this.system.slotMs, align);
    const isOver = (): boolean => this.stopped || clock.currentSlot() >= slotCount;
    /** Moves on to the slot that is due, and gives how many slots that was. */
    const advance = (): number => {
      const before = this.currentSlot;
      this.currentSlot = clock.currentSlot();
      return this.currentSlot - before;
    };
    if (align) await clock.waitFor(0, signal);
    while (!this.stopped) {
      this.tune(next);
      next = planned.next().value;
      await clock.waitFor(this.currentSlot + 1, signal);
      if (isOver()) return;

      // Slots that have passed are dropped, not hurried through.
      const skipped = advance() - 1;
      for (let passed = 0; passed < skipped; passed++) next = planned.next().value;
      if (skipped > 0) this.report({ event: 'late', skipped });

      if (align || !this.needsLonger(next)) continue;
      do await pause(RECHECK_MS, signal);
      while (this.needsLonger(next) && !isOver());
      if (isOver()) return;
      // These are not dropped, or a survey could lose the same windows in every sweep.
      const slots = advance();
      if (slots > 0) this.report({ event: 'slipped', slots });
    }
  }

  private tune(slot: Slot): void {
    slot.forEach((configuration, receiver) => {
      if (configuration === null) return;
      this.tuners[receiver].play(configuration, this.system.slotMs, () =>
        this.looks
          .goalsSeen(configuration.bands)
          .reduce((longest, { dwellMs = 0 }) => Math.max(longest, dwellMs), 0),
      );
    });
  }

  private needsLonger(next: Slot): boolean {
    return next.some((wanted, receiver) => wanted && this.tuners[receiver].needsLonger(wanted));
  }
}
