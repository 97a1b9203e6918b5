import type { Socket } from 'node:net';
import { formatFrequency } from '@tuneplan/model';
import { formatSampleRate } from '@tuneplan/model/internal';
import { bytesPerSample, type SampleFormat } from '@tuneplan/signal';
import {
  Refusal,
  type Connection,
  type ConnectionListener,
  type ConnectionSettings,
} from '../reception/connection.js';
import { connectDraining, reasonOf, SILENCE_MS, watchSilence } from '../reception/sockets.js';
import { BLOCK_SAMPLES } from '../settle.js';
import {
  COMMAND_BYTES,
  COMMANDS,
  EXTENSION,
  EXTENSION_FORMATS,
  HEADER_BYTES,
  MAGIC,
  TUNERS,
} from './protocol.js';
import { StreamCheck } from './stream-check.js';

/** After a client has gone, rtl_tcp can take 5 s to accept the next. */
const HEADER_WAIT_MS = 10_000;

/** One connection to an rtl_tcp server, or to one of the servers that imitate it. */
export class RtlTcpConnection implements Connection {
  private readonly socket: Socket;
  private watchdog: NodeJS.Timeout;
  private readonly times = { dialled: performance.now(), reached: 0, greeted: 0 };
  /** All that has come, until it is plain where the samples begin. */
  private greeting = Buffer.alloc(0);
  private format?: SampleFormat;
  private sampleBytes = 0;
  private check?: StreamCheck;
  private isStreaming = false;

  constructor(
    private readonly settings: ConnectionSettings,
    private readonly listener: ConnectionListener,
  ) {
    const { times } = this;
    const socket = (this.socket = connectDraining(settings, (bytes) => this.receive(bytes)));
    this.watchdog = watchSilence(socket, HEADER_WAIT_MS);
    // Looking a name up can take seconds, in which no sample was taken.
    const onDial = (): number => (times.dialled = performance.now());
    socket.once('lookup', onDial).once('connectionAttempt', onDial);
    socket.once('connect', () => (times.reached = performance.now()));
    let failure: Error | undefined;
    socket.on('error', (error) => (failure = error));
    socket.on('close', () => {
      clearTimeout(this.watchdog);
      listener.closed(reasonOf(failure), failure instanceof Refusal);
    });
  }

  listen(): void {
    this.check ??= new StreamCheck(this.settings.sampleRate, this.times, {
      setRate: (rate) => this.send('sampleRate', rate),
      prolong: () => this.listener.measuring(),
    });
  }

  tune(center: number): undefined {
    this.send('frequency', center);
  }

  close(reason?: Error): void {
    this.socket.destroy(reason);
  }

  private receive(bytes: Buffer): void {
    this.watchdog.refresh();
    let rest = this.format ? bytes : this.readGreeting(bytes);
    const { format, check } = this;
    if (!format) return;
    const size = bytesPerSample(format);
    // The stream is handed over where a block ends, so that later blocks arrive whole.
    while (!this.isStreaming && rest.length > 0 && !this.socket.destroyed) {
      const missing = size * BLOCK_SAMPLES - (this.sampleBytes % (size * BLOCK_SAMPLES));
      this.sampleBytes += Math.min(missing, rest.length);
      if (missing > rest.length) return;
      rest = rest.subarray(missing);
      const verdict = check?.observe(this.sampleBytes / size, performance.now());
      if (verdict === undefined) continue;
      if ('otherRate' in verdict) return this.refuseRate(verdict.otherRate);
      this.isStreaming = true;
      this.listener.streaming({ ...verdict, format });
    }
    if (rest.length > 0 && !this.socket.destroyed) this.listener.received(rest);
  }

  /** Gives the samples that follow the header and its extension. */
  private readGreeting(bytes: Buffer): Buffer {
    const greeting = (this.greeting = Buffer.concat([this.greeting, bytes]));
    const mayHold = (magic: string, at: number): boolean =>
      magic.startsWith(greeting.toString('latin1', at, at + magic.length));
    if (!mayHold(MAGIC, 0)) this.close(new Refusal('it is not an rtl_tcp server'));
    if (this.socket.destroyed || greeting.length < HEADER_BYTES) return bytes;
    if (greeting.length - bytes.length < HEADER_BYTES) this.start(greeting.readUInt32BE(4));

    if (!mayHold(EXTENSION.magic, HEADER_BYTES)) {
      this.format = 'cu8';
      return greeting.subarray(HEADER_BYTES);
    }
    if (greeting.length < HEADER_BYTES + EXTENSION.bytes) return bytes;
    const code = greeting.readUInt32BE(HEADER_BYTES + EXTENSION.formatAt);
    this.format = EXTENSION_FORMATS[code];
    if (!this.format) this.close(new Refusal(`its samples have the unknown format ${code}`));
    return greeting.subarray(HEADER_BYTES + EXTENSION.bytes);
  }

  /** The server keeps whatever its last client has set, so everything that matters is set. */
  private start(tuner: number): void {
    const { sampleRate, gain, ppm, biasTee, directSampling } = this.settings;
    this.times.greeted = performance.now();
    clearTimeout(this.watchdog);
    this.watchdog = watchSilence(this.socket, SILENCE_MS);
    // This one starts the tuner afresh, so it precedes the rate, which sets the tuner's filter.
    this.send('directSampling', directSampling ? { i: 1, q: 2 }[directSampling] : 0);
    this.send('sampleRate', sampleRate);
    this.send('testMode', 0);
    this.send('digitalAgc', 0);
    // Some forks of the driver switch the bias tee with this one, so it comes first.
    this.send('offsetTuning', 0);
    this.send('biasTee', biasTee === true ? 1 : 0);
    if (gain !== undefined) {
      this.send('manualGain', 1);
      this.send('gainInTenths', Math.round(10 * gain));
    }
    if (ppm !== undefined) this.send('correctionPpm', Math.round(ppm));
    this.listener.connected(TUNERS[tuner]);
  }

  private refuseRate(measured: number): void {
    const { sampleRate } = this.settings;
    const about = Number(measured.toPrecision(3));
    const orLink = measured < sampleRate ? ', or else the link is too slow' : '';
    this.close(
      new Refusal(
        `it sends about ${formatSampleRate(about)}, where ${formatSampleRate(sampleRate)} was asked for. ` +
          `It lacks that rate${orLink}; give the receiver type a sampleRate that it has, near ${formatFrequency(about)}`,
      ),
    );
  }

  private send(command: keyof typeof COMMANDS, value: number): void {
    const bytes = Buffer.alloc(COMMAND_BYTES, COMMANDS[command]);
    // A negative correction goes in two's complement.
    bytes.writeUInt32BE(value >>> 0, 1);
    this.socket.write(bytes);
  }
}
