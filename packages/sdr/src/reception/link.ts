import { RtlTcpConnection } from '../rtl-tcp/connection.js';
import { SoapyConnection } from '../soapy/connection.js';
import type { Connection, ConnectionListener, ConnectionSettings } from './connection.js';

export interface LinkListener extends Omit<ConnectionListener, 'closed'> {
  /** A connection has ended, or the server has been found unfit. It will be tried again. */
  lost(reason: string): void;
}

const RETRY_MS = { first: 100, longest: 5000 };
/** After a connection that lasted this long, the waits start afresh. */
const LASTING_MS = 1000;

/** The link to one radio, in whichever protocol. Its connection is made again whenever it drops. */
export class Link {
  private connection?: Connection;
  private isUp = false;
  private isListening = false;
  private isClosed = false;
  private retry?: NodeJS.Timeout;
  private retryMs = RETRY_MS.first;
  private triedAt = 0;
  /** Tell `open` and `listen` how they have fared. */
  private opened?: (failure?: string) => void;
  private listened?: (refusal?: string) => void;

  constructor(
    private readonly settings: ConnectionSettings,
    private readonly listener: LinkListener,
  ) {}

  /** Resolves with why the first attempt failed, if it did. Only a link that was up is retried. */
  open(): Promise<string | undefined> {
    return new Promise((resolve) => {
      this.opened = resolve;
      this.attempt();
    });
  }

  /**
   * Asks this and every later connection for samples. Resolves when they come or the connection
   * drops, or with the reason why they cannot be used.
   */
  listen(): Promise<string | undefined> {
    this.isListening = true;
    if (!this.isUp) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.listened = resolve;
      this.connection?.listen();
    });
  }

  tune(center: number): Promise<void> | undefined {
    return this.connection?.tune(center);
  }

  /** Drops the connection, to be made again like any that is lost. */
  renew(reason: string): void {
    this.connection?.close(new Error(reason));
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
    this.connection?.close();
  }

  private attempt(): void {
    const { listener } = this;
    this.triedAt = performance.now();
    const Protocol = this.settings.soapy ? SoapyConnection : RtlTcpConnection;
    this.connection = new Protocol(this.settings, {
      connected: (radio) => {
        this.isUp = true;
        this.opened?.();
        this.opened = undefined;
        listener.connected(radio);
        if (this.isListening) this.connection?.listen();
      },
      measuring: () => listener.measuring(),
      streaming: (stream) => {
        this.listened?.();
        this.listened = undefined;
        listener.streaming(stream);
      },
      received: (bytes) => listener.received(bytes),
      interrupted: (reason) => listener.interrupted(reason),
      closed: (reason, isRefusal) => this.onClosed(reason, isRefusal),
    });
  }

  private onClosed(reason: string, isRefusal: boolean): void {
    const { isUp: wasUp, opened, listened } = this;
    this.isUp = false;
    this.listened = undefined;
    if (opened) return opened(reason);
    listened?.(isRefusal ? reason : undefined);
    if (this.isClosed || (listened && isRefusal)) return;
    if (wasUp || isRefusal) this.listener.lost(reason);
    // The listener may have closed the link.
    if (this.isClosed) return;
    if (wasUp && !isRefusal && performance.now() - this.triedAt > LASTING_MS)
      this.retryMs = RETRY_MS.first;
    this.retry = setTimeout(() => this.attempt(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.longest);
  }
}
