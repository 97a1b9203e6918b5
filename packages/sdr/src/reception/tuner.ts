import type { Configuration } from '@tuneplan/model';
import { bytesPerSample } from '@tuneplan/signal';
import type { SampleConsumer } from '../receive/samples.js';
import { Attribution } from './attribution.js';
import { BacklogWatch } from './backlog.js';
import type { ConnectionSettings, Stream } from './connection.js';
import type { ServerEvent } from './events.js';
import { Link } from './link.js';

/** What a stay without a dwell needs, for a fair spectrum. */
const GLANCE_MS = 50;
/** A stay may fall this far short, or by half if that is less, before its end is put off. */
export const SHORTFALL_MS = 40;
/** No stay is made longer for more doubt than this, or for a block that is further overdue. */
const LONGEST_MS = { doubt: 5000, overdue: 1000 };

export interface TunerSettings extends ConnectionSettings {
  readonly receiver: number;
  readonly settleMs: number;
}

function sameConfiguration(a: Configuration, b?: Configuration): boolean {
  return a.center === b?.center && a.bands.join() === b.bands.join();
}

/** Keeps one receiver on its configuration across dropped connections, and gives its true samples. */
export class Tuner {
  readonly link: Link;
  connected = false;
  configuration?: Configuration;
  private consumer?: SampleConsumer;
  /** While samples come. */
  private flow?: { readonly stream: Stream; readonly attribution: Attribution };
  /** The latest retune, in a protocol that acknowledges. */
  private reply?: Promise<void>;
  private neededMs = 0;
  private plannedMs = 0;
  private enteredAt = 0;
  private readonly backlog = new BacklogWatch();

  constructor(
    readonly settings: TunerSettings,
    private readonly report: (event: ServerEvent) => void,
  ) {
    this.link = new Link(settings, {
      connected: (radio) => {
        this.connected = true;
        report({ event: 'connected', sampleRate: settings.sampleRate, ...(radio && { radio }) });
        this.enter(true);
      },
      measuring: () => report({ event: 'measuring' }),
      streaming: (stream) => this.begin(stream),
      received: (bytes) => {
        const now = performance.now();
        this.flow?.attribution.receive(bytes, now);
        this.watchBacklog(now);
      },
      interrupted: (reason) => {
        this.end();
        report({ event: 'gap', reason });
      },
      lost: (reason) => {
        this.connected = false;
        this.end();
        report({ event: 'lost', reason });
      },
    });
  }

  /** Starts giving true samples. Resolves with why the server's cannot be used, if they cannot. */
  listen(consumer: SampleConsumer): Promise<string | undefined> {
    this.consumer = consumer;
    return this.link.listen();
  }

  /** Plays a slot of `slotMs`. `dwellMs` gives the longest dwell of what the configuration sees. */
  play(configuration: Configuration, slotMs: number, dwellMs: () => number): void {
    if (!sameConfiguration(configuration, this.configuration)) {
      const retunes = configuration.center !== this.configuration?.center;
      this.configuration = configuration;
      this.neededMs = Math.max(GLANCE_MS, dwellMs());
      this.plannedMs = 0;
      this.enter(retunes);
    }
    this.plannedMs += slotMs;
  }

  /** Whether changing to `next` now would leave too few true samples of what the plan promised. */
  needsLonger(next: Configuration): boolean {
    if (!this.flow || sameConfiguration(next, this.configuration)) return false;
    const { attribution } = this.flow;
    const promised = Math.min(this.neededMs, this.plannedMs - this.settings.settleMs);
    if (promised <= 0) return false;
    const now = performance.now();
    const [doubt, overdue] = [attribution.doubtMs, attribution.overdueMs(now)];
    if (doubt > LONGEST_MS.doubt || overdue > doubt + LONGEST_MS.overdue) return false;
    const sureMs = now - attribution.settledAt - Math.max(doubt, overdue);
    return sureMs < promised - Math.min(SHORTFALL_MS, promised / 2);
  }

  close(): void {
    this.link.close();
    this.connected = false;
    this.end();
  }

  private begin(stream: Stream): void {
    const consumer: SampleConsumer = {
      take: (run) =>
        this.consumer?.take({ ...run, time: run.time + Date.now() - performance.now() }),
      endStay: (stay) => this.consumer?.endStay?.(stay),
    };
    const { earliestOrigin, format } = stream;
    const { sampleRate } = this.settings;
    const attribution = new Attribution(
      sampleRate,
      earliestOrigin,
      consumer,
      bytesPerSample(format),
    );
    this.flow = { stream, attribution };
    this.enter(false);
  }

  private end(): void {
    const { flow } = this;
    this.flow = undefined;
    this.backlog.reset();
    flow?.attribution.close();
  }

  /** New bands on the same centre need no command, but settle as the plans expect. */
  private enter(retunes: boolean): void {
    const { flow, configuration } = this;
    if (!this.connected || !configuration) return;
    const { receiver, sampleRate, settleMs } = this.settings;
    const { center, bands } = configuration;
    flow?.attribution.leave(performance.now());
    if (retunes) this.reply = this.link.tune(center);
    this.enteredAt = performance.now();
    if (flow) {
      const { format, commandMs } = flow.stream;
      const stay = { receiver, center, bands, sampleRate, ...(format !== 'cu8' && { format }) };
      flow.attribution.enter(stay, this.enteredAt, {
        settleMs: Math.max(settleMs, commandMs),
        neededMs: this.neededMs,
        awaitsReply: this.reply !== undefined,
      });
      void this.reply?.then(() => flow.attribution.acknowledge(stay, performance.now()));
    }
    if (retunes) this.report({ event: 'tuned', center });
  }

  private watchBacklog(now: number): void {
    if (!this.flow) return;
    const { doubtMs } = this.flow.attribution;
    const change = this.backlog.observe(doubtMs - this.flow.stream.unavoidableDoubtMs, now);
    if (change === 'behind') this.report({ event: 'behind', lagMs: Math.round(doubtMs) });
    if (change === 'caught-up') this.report({ event: 'caught-up' });
    const behindMs = this.backlog.outOfPatience(now, this.enteredAt);
    if (behindMs) this.link.renew(`it has been behind for ${Math.round(behindMs / 1000)} s`);
  }
}
