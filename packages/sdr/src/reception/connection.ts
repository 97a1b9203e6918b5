// What a reception needs of a protocol. Times are milliseconds on the steady clock.
import type { SampleFormat } from '@tuneplan/signal';

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** A radio behind a server, and what is set for it alone. */
export interface Server extends Address {
  /** Makes it a SoapyRemote server, and names the device, as `{ driver: 'airspy' }`. Without this it is rtl_tcp. */
  readonly soapy?: Readonly<Record<string, string>>;
  /** Decibels for the gain stages of a SoapyRemote device, by name. They are set after the overall gain. */
  readonly gainStages?: Readonly<Record<string, number>>;
  /** The correction for its dongle's clock. By default its type's, and without that its own. */
  readonly ppm?: number;
  /** Puts a voltage on the antenna's socket. It is switched off unless this is true. */
  readonly biasTee?: boolean;
  /** Takes an RTL-SDR's samples from that input of its converter, past the tuner. Off by default. */
  readonly directSampling?: 'i' | 'q';
}

export interface ConnectionSettings extends Server {
  readonly sampleRate: number;
  /** In decibels. */
  readonly gain?: number;
  /** Frequencies that it will have to receive, for a protocol that can check them. */
  readonly reach?: readonly number[];
}

/** Samples that follow each other at the rate that was asked for. */
export interface Stream {
  readonly format: SampleFormat;
  /** No sample n of it was taken before this time plus n / rate. */
  readonly earliestOrigin: number;
  /** How much of the doubt about its times is no sign of a backlog. */
  readonly unavoidableDoubtMs: number;
  /** The longest that a command takes to reach the radio. */
  readonly commandMs: number;
}

export interface ConnectionListener {
  /** The settings have been sent. `radio` is what the server says it has. */
  connected(radio?: string): void;
  /** The stream is late or uneven, so checking it takes longer than usual. */
  measuring(): void;
  /** Precedes the first bytes. */
  streaming(stream: Stream): void;
  /** The bytes may end inside a sample, and their memory is used again after the call. */
  received(bytes: Uint8Array): void;
  /** Samples were lost. Another stream follows. */
  interrupted(reason: string): void;
  /** The last call. A refusal is about what the server is or does, and not about reaching it. */
  closed(reason: string, isRefusal: boolean): void;
}

/** One connection to a radio's server. */
export interface Connection {
  /** Asks for samples, once it is connected. Without this the radio is only tuned. */
  listen(): void;
  /** A protocol that acknowledges gives a promise, which resolves if the radio has been retuned. */
  tune(center: number): Promise<void> | undefined;
  close(reason?: Error): void;
}

/** The server answers, but cannot give what is asked. */
export class Refusal extends Error {}
