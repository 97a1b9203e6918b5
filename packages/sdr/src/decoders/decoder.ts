import { relayLines } from './lines.js';
import { bytesPerFed, padding, type FeedFormat } from './padding.js';
import { signalGroup, spawnGroup, type Group } from './process-group.js';

/** How much may wait for a decoder: so many seconds of samples, within these sizes. */
const BUFFER = { seconds: 4, leastBytes: 2 ** 20, mostBytes: 2 ** 26 };
/** A decoder that loses samples, and has taken none for this long, has stalled. */
const STALLED_MS = 5000;
/** The wait doubles with each restart, and is short again after a run as long as the longest. */
const RESTART_MS = { first: 250, longest: 30_000 };
/** Each write wakes the decoder, so fewer bytes than these wait so long for more, within a stay. */
const BATCH = { bytes: 16_384, ms: 200 };
const LOSS_REPORT_MS = 1000;
/** At the end it has this long to finish its input, and then to obey SIGTERM. */
const GRACE_MS = { input: 1500, signal: 500 };
const LAST_OUTPUT_MS = 2000;

export type DecoderEvent = { readonly id: string } & (
  | { readonly event: 'started'; readonly pid: number }
  | { readonly event: 'output'; readonly line: string }
  | { readonly event: 'overflow'; readonly samples: number }
  | { readonly event: 'exited'; readonly reason: string; readonly restartMs: number }
);

export interface DecoderOptions {
  /** Is given each line of the command's standard error. By default they are dropped. */
  readonly onError?: (line: string) => void;
  /** While this holds, no more of its output is read. */
  readonly isCongested?: () => boolean;
}

/** All but `command` and `blockBytes` are also in its environment, as `TUNEPLAN_` variables. */
export interface DecoderSettings {
  readonly id: string;
  readonly command: string;
  readonly frequency: number;
  readonly sampleRate: number;
  readonly format: FeedFormat;
  /** After each stay, silence fills the input up to a multiple of this. 0 for none. */
  readonly blockBytes: number;
}

interface Running extends Group {
  readonly startedAt: number;
  /** Resolves when it has exited and all its output has been passed on. */
  readonly ended: Promise<unknown>;
  writtenBytes: number;
  writingSince?: number;
  /** Why it was killed. */
  fault?: string;
}

async function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  clearTimeout(timer);
}

/**
 * Keeps one command running and fed. Nothing that it does makes the caller wait.
 *
 * @example
 * const decoder = new Decoder(settings, (event) => console.log(event));
 * const feed = new ChannelFeed({ ...channel, write: (bytes) => decoder.write(bytes), pause: () => decoder.endStay() });
 */
export class Decoder {
  private readonly queue: { bytes: Uint8Array; endsStay: boolean }[] = [];
  private readonly mostBytes: number;
  private queuedBytes = 0;
  private lostBytes = 0;
  private running?: Running;
  private lastEnded?: Promise<unknown>;
  private closing = false;
  private restartMs = RESTART_MS.first;
  private restart?: NodeJS.Timeout;
  private batch?: NodeJS.Timeout;
  private lossReport?: NodeJS.Timeout;

  constructor(
    private readonly settings: DecoderSettings,
    private readonly report: (event: DecoderEvent) => void,
    private readonly options: DecoderOptions = {},
  ) {
    const wanted = BUFFER.seconds * settings.sampleRate * bytesPerFed(settings.format);
    this.mostBytes = Math.min(Math.max(wanted, BUFFER.leastBytes), BUFFER.mostBytes);
    this.start();
  }

  /** Takes whole samples. With too many waiting, the oldest are lost. */
  write(bytes: Uint8Array): void {
    this.queue.push({ bytes, endsStay: false });
    this.queuedBytes += bytes.length;
    if (this.queuedBytes >= BATCH.bytes) this.feed();
    else this.batch ??= setTimeout(() => this.feed(), BATCH.ms);
    if (this.queuedBytes <= this.mostBytes) return;
    while (this.queuedBytes > this.mostBytes) this.lostBytes += this.dequeue().bytes.length;
    this.lossReport ??= setTimeout(() => this.reportLoss(), LOSS_REPORT_MS);
    if (performance.now() - (this.running?.writingSince ?? Infinity) > STALLED_MS)
      this.kill(`it took no samples for ${STALLED_MS / 1000} s`);
  }

  endStay(): void {
    if (this.settings.blockBytes > 0) {
      const last = this.queue.at(-1);
      if (last) last.endsStay = true;
      else this.queue.push({ bytes: new Uint8Array(), endsStay: true });
    }
    this.feed();
  }

  /** Lets it finish what waits for it, and then ends it. */
  async close(): Promise<void> {
    this.closing = true;
    clearTimeout(this.restart);
    this.feed();
    const { running } = this;
    if (running) await within(GRACE_MS.input, running.ended);
    if (running && this.running) {
      signalGroup(running.child, 'SIGTERM');
      await within(GRACE_MS.signal, running.ended);
      this.kill('it did not end');
    }
    await this.lastEnded;
    this.lostBytes += this.queuedBytes;
    this.reportLoss();
  }

  private start(): void {
    const { id, command, frequency, sampleRate, format } = this.settings;
    const group = spawnGroup(command, {
      ...process.env,
      TUNEPLAN_ID: id.replaceAll('\0', ''),
      TUNEPLAN_FREQUENCY: `${frequency}`,
      TUNEPLAN_RATE: `${sampleRate}`,
      TUNEPLAN_FORMAT: format,
    });
    const { child, stdin, stdout, stderr } = group;
    const { onError, isCongested } = this.options;
    // A write that fails says so to its callback.
    stdin.on('error', () => undefined);
    const relayed = Promise.all([
      relayLines(stdout, (line) => this.report({ event: 'output', id, line }), isCongested),
      relayLines(stderr, (line) => onError?.(line), isCongested),
    ]);
    const ended = new Promise<string>((resolve) => {
      child.on('error', ({ message }) => resolve(message));
      child.on('exit', (status, signal) =>
        resolve(signal ? `killed by ${signal}` : `exit status ${status}`),
      );
    }).then(async (reason) => {
      this.running = undefined;
      signalGroup(child, 'SIGKILL');
      // A process that has left the group may hold the pipes open for ever.
      await within(LAST_OUTPUT_MS, relayed);
      for (const pipe of [stdin, stdout, stderr, child.stdio[3]])
        pipe?.on('error', () => undefined).destroy(new Error(reason));
      if (!this.closing) this.restartLater(running, reason);
    });
    const running: Running = { ...group, startedAt: performance.now(), ended, writtenBytes: 0 };
    this.running = running;
    this.lastEnded = ended;
    if (child.pid !== undefined) this.report({ event: 'started', id, pid: child.pid });
    this.feed();
  }

  private restartLater({ startedAt, fault }: Running, reason: string): void {
    if (performance.now() - startedAt > RESTART_MS.longest) this.restartMs = RESTART_MS.first;
    const { restartMs } = this;
    this.restartMs = Math.min(2 * restartMs, RESTART_MS.longest);
    this.restart = setTimeout(() => this.start(), restartMs);
    this.report({ event: 'exited', id: this.settings.id, reason: fault ?? reason, restartMs });
  }

  private kill(fault: string): void {
    if (!this.running) return;
    this.running.fault ??= fault;
    signalGroup(this.running.child, 'SIGKILL');
  }

  /** One write at a time, so that what waits is ours to count and to drop. */
  private feed(): void {
    clearTimeout(this.batch);
    this.batch = undefined;
    const { running } = this;
    if (!running || running.writingSince !== undefined) return;
    const { stdin } = running;
    if (this.queue.length === 0) {
      if (this.closing) stdin.end();
      return;
    }
    const pieces: Uint8Array[] = [];
    for (let length = 0; this.queue.length > 0 && length < BATCH.bytes;) {
      const { bytes, endsStay } = this.dequeue();
      const pause = endsStay
        ? [padding(running.writtenBytes + length + bytes.length, this.settings)]
        : [];
      for (const piece of [bytes, ...pause]) {
        pieces.push(piece);
        length += piece.length;
      }
    }
    const input = pieces.length > 1 ? Buffer.concat(pieces) : pieces[0];
    running.writtenBytes += input.length;
    running.writingSince = performance.now();
    stdin.write(input, (error) => {
      // With its input closed it is about to exit, or else will be found to have stalled.
      if (error) return;
      running.writingSince = undefined;
      this.feed();
    });
  }

  private dequeue(): (typeof this.queue)[number] {
    const [oldest] = this.queue.splice(0, 1);
    this.queuedBytes -= oldest.bytes.length;
    return oldest;
  }

  private reportLoss(): void {
    clearTimeout(this.lossReport);
    this.lossReport = undefined;
    const { id, format } = this.settings;
    const samples = this.lostBytes / bytesPerFed(format);
    this.lostBytes = 0;
    if (samples > 0) this.report({ event: 'overflow', id, samples });
  }
}
