import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { bytesPerSample } from '@tuneplan/signal';
import {
  Refusal,
  type Connection,
  type ConnectionListener,
  type ConnectionSettings,
} from '../reception/connection.js';
import { connectDraining, reasonOf, SILENCE_MS, watchSilence } from '../reception/sockets.js';
import { Calls } from './calls.js';
import { holds, openDevice, outOfRange, type Device } from './device.js';
import { FRAME_BYTES, FrameReader } from './frames.js';
import { pack } from './values.js';

/** Sampling may have begun this long before a driver says so. */
const START_MS = 10;
/** No flags, and no time. */
const AT_ONCE = [/* @__PURE__ */ pack.int32(0), /* @__PURE__ */ pack.int64(0)];

/** One connection to a radio behind a SoapyRemote server. Its stream has two sockets of its own. */
export class SoapyConnection implements Connection {
  private readonly socket: Socket;
  private readonly calls: Calls;
  private device?: Device;
  private readonly streamSockets: Socket[] = [];
  /** Those that the server has been asked to close. */
  private readonly retired = new WeakSet<Socket>();
  private isListening = false;
  /** Work on the server is done in turn, since setting a stream up is several steps. */
  private work: Promise<void> = Promise.resolve();
  private wantedCenter?: number;
  private center?: number;

  constructor(
    private readonly settings: ConnectionSettings,
    private readonly listener: ConnectionListener,
  ) {
    const { host, port } = settings;
    // Without a stream nothing else would show that the server has gone.
    const socket = connect({
      host,
      port,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: SILENCE_MS,
    });
    this.socket = socket;
    this.calls = new Calls(socket);
    let failure: Error | undefined;
    socket.on('error', (error) => (failure = error));
    socket.on('close', () => {
      this.dropStream();
      listener.closed(reasonOf(failure), failure instanceof Refusal);
    });
    void this.inTurn(async () => {
      this.device = await openDevice(this.calls, settings);
      listener.connected(this.device.name);
    });
  }

  listen(): void {
    if (!this.isListening) void this.inTurn(() => this.startStream());
    this.isListening = true;
  }

  /** A retune that a later one overtakes is left out, so that a slow radio never falls behind. */
  tune(center: number): Promise<void> {
    this.wantedCenter = center;
    return this.inTurn(async () => {
      if (center !== this.wantedCenter || center === this.center) return;
      const { ranges = [] } = this.device ?? {};
      if (!holds(ranges, center)) throw outOfRange(center, ranges);
      await this.calls.callChannel('setFrequency', pack.float64(center), pack.kwargs({}));
      this.center = center;
    });
  }

  close(reason?: Error): void {
    this.socket.destroy(reason);
    this.dropStream();
  }

  /** A step that fails ends the connection, and neither it nor any later one resolves. */
  private inTurn(step: () => Promise<void>): Promise<void> {
    return (this.work = this.work.then(step).catch((error: Error) => {
      this.close(error);
      return new Promise<void>(() => undefined);
    }));
  }

  private async startStream(): Promise<void> {
    const { calls, listener, socket } = this;
    const { format } = this.device as Device;
    const options = pack.kwargs({ 'remote:prot': 'tcp', 'remote:mtu': `${FRAME_BYTES}` });
    const noPort = pack.string('');
    const asked = [
      pack.char(1),
      pack.string(format.toUpperCase()),
      pack.sizeList([0]),
      options,
      noPort,
      noPort,
    ];
    const port = Number((await calls.call('setupStream', ...asked)).string());
    const setUp = calls.nextReply('setupStream');
    // If a socket fails first, that is the error to report.
    setUp.catch(() => undefined);

    // The server takes the first socket for the samples, and the second for reports that are not used.
    const address = { host: socket.remoteAddress ?? this.settings.host, port };
    const stream: { frames?: FrameReader; watchdog?: NodeJS.Timeout } = {};
    const samples = this.adopt(
      connectDraining(address, (bytes) => {
        stream.watchdog?.refresh();
        stream.frames?.read(bytes);
      }),
    );
    await once(samples, 'connect');
    await once(this.adopt(connect(address)).resume(), 'connect');
    const id = pack.int32((await setUp).int32());

    const pinged = performance.now();
    await calls.call('getHardwareKey');
    const sent = performance.now();
    const status = (await calls.call('activateStream', id, ...AT_ONCE, pack.int32(0))).int32();
    if (status !== 0) throw new Refusal(`its driver does not start: error ${status}`);
    // A driver may take a second to start. If it sampled meanwhile, that comes in a burst and shows.
    const earliestOrigin = Math.max(sent, performance.now() - (sent - pinged) - START_MS);
    listener.streaming({ format, earliestOrigin, unavoidableDoubtMs: 0, commandMs: 0 });
    stream.watchdog = watchSilence(samples, SILENCE_MS);
    samples.on('close', () => clearTimeout(stream.watchdog));
    stream.frames = new FrameReader(bytesPerSample(format), {
      received: (bytes) => listener.received(bytes),
      send: (bytes) => samples.write(bytes),
      broken: (reason) => {
        clearTimeout(stream.watchdog);
        stream.watchdog = undefined;
        listener.interrupted(reason);
        void this.inTurn(() => this.restartStream(id));
      },
    });
  }

  /** Nothing says how many samples a gap has, so only a new stream gives their times again. */
  private async restartStream(id: Buffer): Promise<void> {
    for (const socket of this.streamSockets) this.retired.add(socket);
    await this.calls.call('deactivateStream', id, ...AT_ONCE);
    await this.calls.call('closeStream', id);
    this.dropStream();
    await this.startStream();
  }

  /** Makes the end of a stream's socket that of the connection. */
  private adopt(socket: Socket): Socket {
    let failure: Error | undefined;
    socket.on('error', (error) => (failure = error));
    socket.on('close', () => this.retired.has(socket) || this.close(failure));
    this.streamSockets.push(socket);
    if (this.socket.destroyed) this.dropStream();
    return socket;
  }

  private dropStream(): void {
    for (const socket of this.streamSockets.splice(0)) socket.destroy();
  }
}
