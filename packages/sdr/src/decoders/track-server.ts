// One track as an rtl_tcp server, for decoders that read from nothing else.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { formatFrequency, type Emitter } from '@tuneplan/model';
import { ChannelFeed, feedWidth } from '../receive/channel-feed.js';
import type { FilterBanks } from '../receive/filter-banks.js';
import type { SampleConsumer } from '../receive/samples.js';
import { commandReader, COMMANDS, encodeHeader } from '../rtl-tcp/protocol.js';
import { Pacer } from './pacer.js';

export type TrackServerEvent =
  /** A client has come, or has changed what it asks for. */
  | { readonly event: 'asked'; readonly center: number; readonly sampleRate: number }
  /** What it asks for is not, or not all, in the track's stays. */
  | {
      readonly event: 'unheld';
      readonly center: number;
      readonly sampleRate: number;
      readonly reason: string;
    }
  /** It did not read, and has lost so many samples. */
  | { readonly event: 'overflow'; readonly samples: number }
  | { readonly event: 'left' };

export interface TrackServerOptions {
  readonly emitters: readonly Emitter[];
  /** On 127.0.0.1. A free one by default. */
  readonly port?: number;
  readonly banks?: FilterBanks;
  /** Is told what a client listens to within the track. It gives why the plans cannot hold that, if so. */
  readonly hold?: (wanted: { frequency: number; width: number }) => string | undefined;
  readonly onEvent?: (event: TrackServerEvent) => void;
}

export interface TrackServer extends Required<SampleConsumer> {
  readonly port: number;
  close(): Promise<void>;
}

const USUAL_RATE = 250_000;
const RATES = { lowest: 1000, highest: 20_000_000 };
const MOST_CLIENTS = 8;
const TICK_MS = 20;
/** A client sends its settings one by one, and they are judged together. */
const SETTINGS_MS = 100;
/** So many seconds of samples may wait for a client, and never less than a mebibyte. */
const BUFFER = { seconds: 4, leastBytes: 2 ** 20 };

/**
 * Serves a track on loopback, as a consumer of a reception. Each client gets the centre and the rate
 * that it asks for, in real time, with quiet between stays. Its other commands are ignored.
 *
 * @throws Node's error if the port is taken.
 * @example
 * const server = await serveTrack({ emitters: scenario.tracks[0].emitters, port: 1240 });
 * await reception.play({ consumers: [server] });
 * await server.close();
 */
export async function serveTrack(options: TrackServerOptions): Promise<TrackServer> {
  const clients = new Set<Client>();
  const listener = createServer({ noDelay: true }, (socket) => {
    const client = new Client(socket, options);
    clients.add(client);
    socket.on('close', () => clients.delete(client));
  });
  listener.maxConnections = MOST_CLIENTS;
  await once(listener.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  return {
    port: (listener.address() as AddressInfo).port,
    take: (run) => clients.forEach(({ feed }) => feed.take(run)),
    endStay: (stay) => clients.forEach(({ feed }) => feed.endStay(stay)),
    async close() {
      const closed = [...clients].map(({ socket }) => once(socket.destroy(), 'close'));
      await Promise.all([...closed, once(listener.close(), 'close')]);
    },
  };
}

class Client {
  feed!: ChannelFeed;
  private pacer!: Pacer;
  /** Until it asks for a centre, each stay is centred on the emitter that it sees. */
  private center?: number;
  private sampleRate = USUAL_RATE;
  private lostBytes = 0;
  private readonly judging = setTimeout(() => this.judge(), SETTINGS_MS);

  constructor(
    readonly socket: Socket,
    private readonly options: TrackServerOptions,
  ) {
    const ticks = setInterval(() => this.send(), TICK_MS);
    socket.write(encodeHeader());
    socket.on(
      'data',
      commandReader((id, value) => this.obey(id, value)),
    );
    socket.on('error', () => socket.destroy()).on('end', () => socket.destroy());
    socket.on('close', () => {
      clearInterval(ticks);
      clearTimeout(this.judging);
      this.reportLoss();
      options.onEvent?.({ event: 'left' });
    });
    this.restart();
  }

  private get tuning(): { center: number; sampleRate: number } {
    const [low, high] = this.options.emitters[0].band;
    return { center: this.center ?? Math.round((low + high) / 2), sampleRate: this.sampleRate };
  }

  private obey(id: number, value: number): void {
    if (id === COMMANDS.frequency && value !== this.center) {
      this.center = value;
    } else if (id !== COMMANDS.sampleRate || value === this.sampleRate) {
      return;
    } else if (value >= RATES.lowest && value <= RATES.highest) {
      this.sampleRate = value;
    } else {
      const reason = 'only rates from 1 kS/s to 20 MS/s are served, so it keeps its old one';
      this.options.onEvent?.({ event: 'unheld', ...this.tuning, sampleRate: value, reason });
      return;
    }
    this.restart();
    this.judging.refresh();
  }

  private restart(): void {
    const { emitters, banks } = this.options;
    const { center: frequency, sampleRate } = this;
    const pacer = (this.pacer = new Pacer(sampleRate, performance.now()));
    this.feed = new ChannelFeed({
      emitters,
      frequency,
      sampleRate,
      format: 'cu8',
      banks,
      begin: ({ time }) => pacer.beginStay(time - Date.now() + performance.now()),
      write: (bytes) => pacer.add(bytes, performance.now()),
      pause: () => pacer.endStay(),
    });
  }

  private judge(): void {
    const { emitters, hold, onEvent } = this.options;
    const { tuning } = this;
    const { center, sampleRate } = tuning;
    onEvent?.({ event: 'asked', ...tuning });
    const bands = emitters.map(({ band }) =>
      band.map((edge) => formatFrequency(edge)).join(' to '),
    );
    const reason = emitters.some(({ band: [low, high] }) => low <= center && center <= high)
      ? hold?.({ frequency: center, width: feedWidth({ emitters, sampleRate }) })
      : `the track holds only ${bands.join(', ')}`;
    if (reason) onEvent?.({ event: 'unheld', ...tuning, reason });
  }

  private send(): void {
    const { socket, sampleRate } = this;
    const pieces = this.pacer.take(performance.now());
    if (socket.writableLength > Math.max(BUFFER.leastBytes, 2 * BUFFER.seconds * sampleRate)) {
      for (const { length } of pieces) this.lostBytes += length;
      return;
    }
    this.reportLoss();
    for (const piece of pieces) socket.write(piece);
  }

  private reportLoss(): void {
    if (this.lostBytes > 0)
      this.options.onEvent?.({ event: 'overflow', samples: this.lostBytes / 2 });
    this.lostBytes = 0;
  }
}
