// An rtl_tcp server with a source of samples in place of a dongle. It behaves as rtl_tcp.c of
// osmocom's rtl-sdr does.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { TuneplanError } from '@tuneplan/model';
import { decodeSamples, encodeSamples } from '@tuneplan/signal';
import { commandReader, COMMANDS, encodeHeader, EXTENSION, EXTENSION_FORMATS } from './protocol.js';
import { Dongle, type DongleFaults, type SampleSource } from './server-dongle.js';

export type { DongleFaults, SampleSource };

/** `seconds` count from the start of the server. */
export type RtlTcpServerEvent =
  | { readonly event: 'connected' | 'disconnected'; readonly seconds: number }
  | {
      readonly event: 'command';
      readonly seconds: number;
      readonly id: number;
      readonly value: number;
      /** True for a sample rate that the radio does not have. */
      readonly refused: boolean;
    };

export interface RtlTcpServerOptions extends DongleFaults {
  /** A free one by default. */
  readonly port?: number;
  /** How long each full block waits before it is sent, as on a slow link; 0 by default. */
  readonly backlogMs?: number;
  /** How long a client waits for its header, as after another has gone; 0 by default. */
  readonly acceptMs?: number;
  /** How long after the header the radio starts; 0 by default. */
  readonly startMs?: number;
  /** Sends the extended header of `rsp_tcp -E`, and samples in this format. */
  readonly extended?: 'cu8' | 'cs16';
  readonly onEvent?: (event: RtlTcpServerEvent) => void;
}

export interface RtlTcpServer {
  readonly host: string;
  readonly port: number;
  /** The source's time 0, in milliseconds since 1970. */
  readonly startedAt: number;
  /** May be changed while it runs. */
  backlogMs: number;
  /** Cuts off the client, as a failing network would. The server goes on listening. */
  dropClient(): void;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';
/** For a client that does not read, rtl_tcp keeps this many blocks and drops the oldest. */
const MAX_QUEUED_BLOCKS = 500;
/** As many as Linux lets wait behind rtl_tcp's `listen(socket, 1)`. */
const MAX_WAITING = 2;
/** After a longer pause, such as a suspended computer's, the missed samples are never made. */
const MAX_CATCH_UP_SECONDS = 30;
/** The server wakes this often, so that it knows when it has been kept waiting. */
const HEARTBEAT_MS = 5;
/** A command is timed by when it is read, unless the socket has gone unwatched for longer. */
const PROMPT_SECONDS = 0.015;

/**
 * Serves `source` in real time, on loopback only. It has one client at a time, and the next waits
 * without a header. Sampling starts with the header, and a block is sent once it is full.
 *
 * @throws TuneplanError for an option out of range, and Node's error if the port is taken.
 * @example
 * const server = await serveRtlTcp(new SimulatedRadio(world), { port: 1234 });
 */
export async function serveRtlTcp(
  source: SampleSource,
  options: RtlTcpServerOptions = {},
): Promise<RtlTcpServer> {
  const { port = 0, backlogMs = 0, ppm = 0, onlyRate } = options;
  for (const name of ['backlogMs', 'acceptMs', 'startMs', 'retuneMs'] as const)
    checkRange(name, options[name] ?? 0, 0, 10_000);
  checkRange('ppm', ppm, -1000, 1000);
  if (onlyRate !== undefined) checkRange('onlyRate', onlyRate, 100_000, 20_000_000);
  const listener = createServer({ noDelay: true, pauseOnConnect: true });
  await once(listener.listen(port, HOST), 'listening');

  const origin = performance.now();
  const dongle = new Dongle(source, options);
  /** The first is being served. */
  const clients: Socket[] = [];
  const server: RtlTcpServer = {
    host: HOST,
    port: (listener.address() as AddressInfo).port,
    startedAt: Date.now(),
    backlogMs,
    dropClient: () => void clients[0]?.destroy(),
    close() {
      for (const socket of clients.splice(0)) socket.destroy();
      return new Promise((done) => listener.close(() => done()));
    },
  };
  const shared = { ...options, dongle, server, now: () => (performance.now() - origin) / 1000 };
  const serveFirst = (): void => {
    if (clients.length === 0) return;
    new Connection(clients[0], shared).start();
    clients[0].once('close', () => {
      clients.shift();
      serveFirst();
    });
  };
  listener.on('connection', (socket) => {
    socket.on('error', () => socket.destroy());
    if (clients.length > MAX_WAITING) socket.destroy();
    else if (clients.push(socket) === 1) serveFirst();
  });
  return server;
}

function encodeExtension(format: 'cu8' | 'cs16'): Buffer {
  const extension = Buffer.alloc(EXTENSION.bytes);
  extension.write(EXTENSION.magic, 'latin1');
  extension.writeUInt32BE(EXTENSION_FORMATS.indexOf(format), EXTENSION.formatAt);
  return extension;
}

function checkRange(name: string, value: number, least: number, most: number): void {
  if (value >= least && value <= most) return;
  throw new TuneplanError('invalid-input', `${name}: expected ${least} to ${most}, got ${value}`);
}

interface Shared extends Omit<RtlTcpServerOptions, 'backlogMs'> {
  readonly dongle: Dongle;
  readonly server: Pick<RtlTcpServer, 'backlogMs'>;
  readonly now: () => number;
}

class Connection {
  private readonly queue: { bytes: Uint8Array; endSeconds: number }[] = [];
  private timer?: NodeJS.Timeout;
  /** Every command that arrived before this time has been read. */
  private watchedUntil = 0;

  constructor(
    private readonly socket: Socket,
    private readonly shared: Shared,
  ) {}

  start(): void {
    const { acceptMs } = this.shared;
    this.socket.on('close', () => clearTimeout(this.timer));
    if (acceptMs) this.timer = setTimeout(() => this.accept(), acceptMs);
    else this.accept();
  }

  private accept(): void {
    const { socket } = this;
    const { dongle, now, onEvent, startMs = 0, extended } = this.shared;
    const seconds = (this.watchedUntil = now());
    dongle.skipTo(seconds + startMs / 1000);
    socket.write(encodeHeader());
    if (extended) socket.write(encodeExtension(extended));
    socket.on(
      'data',
      commandReader((id, value) => this.obey(id, value)),
    );
    socket.on('end', () => socket.destroy());
    socket.on('close', () => onEvent?.({ event: 'disconnected', seconds: now() }));
    socket.resume();
    this.timer = setTimeout(() => this.wake());
    onEvent?.({ event: 'connected', seconds });
  }

  private obey(id: number, value: number): void {
    const { dongle, now, onEvent } = this.shared;
    const seconds = now();
    const earliest = seconds - this.watchedUntil > PROMPT_SECONDS ? this.watchedUntil : seconds;
    dongle.command({ id, value, earliest, latest: seconds });
    const refused = id === COMMANDS.sampleRate && !dongle.hasRate(value);
    onEvent?.({ event: 'command', seconds, id, value, refused });
  }

  /** Node polls its sockets between a timer and an immediate. */
  private wake(): void {
    const beforePoll = this.shared.now();
    setImmediate(() => {
      this.watchedUntil = beforePoll;
      if (!this.socket.destroyed) this.work(beforePoll);
    });
  }

  private work(now: number): void {
    const { queue, socket } = this;
    const { dongle, server, extended } = this.shared;
    if (now - dongle.blockEndSeconds > MAX_CATCH_UP_SECONDS) dongle.skipTo(now);
    const block = dongle.nextBlock(now);
    if (block && queue.push(block) > MAX_QUEUED_BLOCKS) queue.shift();

    const nextSend = (): number =>
      queue.length === 0 || socket.writableNeedDrain
        ? Infinity
        : queue[0].endSeconds + server.backlogMs / 1000;
    while (nextSend() <= now) {
      const [{ bytes }] = queue.splice(0, 1);
      socket.write(
        extended === 'cs16' ? encodeSamples(decodeSamples(bytes, 'cu8'), 'cs16') : bytes,
      );
    }

    const waitMs = 1000 * (Math.min(dongle.blockEndSeconds, nextSend()) - this.shared.now());
    this.timer = setTimeout(
      () => this.wake(),
      Math.max(1, Math.min(HEARTBEAT_MS, Math.ceil(waitMs))),
    );
  }
}
