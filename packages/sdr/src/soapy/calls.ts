// SoapyRemote's calls. A packet is SRPC, the version, its whole length, its values, and CPRS. Every
// call is answered, in order.
import type { Socket } from 'node:net';
import { Refusal } from '../reception/connection.js';
import { watchSilence } from '../reception/sockets.js';
import { pack, Reply, VERSION } from './values.js';

const CALLS = {
  make: 1,
  getHardwareKey: 101,
  setupStream: 300,
  closeStream: 301,
  activateStream: 302,
  deactivateStream: 303,
  getStreamFormats: 304,
  getNativeStreamFormat: 305,
  hasFrequencyCorrection: 503,
  setFrequencyCorrection: 504,
  listGains: 700,
  setGainMode: 701,
  setGain: 703,
  setGainElement: 704,
  getGainRange: 707,
  getGainElementRange: 708,
  hasGainMode: 709,
  setFrequency: 800,
  getFrequencyRange: 805,
  setSampleRate: 900,
  getSampleRate: 901,
  getSampleRateRange: 907,
  writeSetting: 1400,
  getSettingInfo: 1402,
} as const;

export type CallName = keyof typeof CALLS;

const [HEADER, TRAILER] = ['SRPC', 'CPRS'];
const HEADER_BYTES = 12;
const LARGEST_PACKET = 2 ** 20;
/** Opening a device can take seconds. */
const REPLY_WAIT_MS = 10_000;

/** The arguments that name the first receiving channel. */
const CHANNEL = [/* @__PURE__ */ pack.char(1), /* @__PURE__ */ pack.int32(0)];

export class Calls {
  private unread = Buffer.alloc(0);
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private watchdog?: NodeJS.Timeout;

  /** Once the socket has closed, what waits for a reply never goes on. */
  constructor(private readonly socket: Socket) {
    socket.on('data', (data: Buffer) => this.receive(data));
    socket.on('close', () => clearTimeout(this.watchdog));
  }

  /** @throws Refusal with the words of the server's driver, if that fails. */
  call(name: CallName, ...values: Buffer[]): Promise<Reply> {
    const packet = Buffer.concat([
      Buffer.alloc(HEADER_BYTES),
      pack.call(CALLS[name]),
      ...values,
      Buffer.from(TRAILER),
    ]);
    packet.write(HEADER);
    packet.writeUInt32BE(VERSION, 4);
    packet.writeUInt32BE(packet.length, 8);
    this.socket.write(packet);
    return this.nextReply(name);
  }

  callChannel(name: CallName, ...values: Buffer[]): Promise<Reply> {
    return this.call(name, ...CHANNEL, ...values);
  }

  /** For the one call that has two replies. Ask for it before anything else is called. */
  async nextReply(name: CallName): Promise<Reply> {
    this.watchdog ??= watchSilence(this.socket, REPLY_WAIT_MS);
    const reply = await new Promise<Reply>((resolve) => this.waiting.push(resolve));
    const exception = reply.exception();
    if (exception === undefined) return reply;
    throw new Refusal(`${name} failed: ${exception}`);
  }

  private receive(data: Buffer): void {
    this.unread = Buffer.concat([this.unread, data]);
    while (this.unread.length >= HEADER_BYTES) {
      const { unread } = this;
      const length = unread.readUInt32BE(8);
      const isPacket =
        unread.toString('latin1', 0, 4) === HEADER &&
        length > HEADER_BYTES &&
        length <= LARGEST_PACKET;
      if (isPacket && unread.length < length) return;
      const resolve = isPacket ? this.waiting.shift() : undefined;
      if (!resolve) return void this.socket.destroy(new Refusal('it is not a SoapyRemote server'));
      resolve(
        new Reply(unread.subarray(HEADER_BYTES, length - TRAILER.length), unread.readUInt32BE(4)),
      );
      this.unread = unread.subarray(length);
      clearTimeout(this.watchdog);
      this.watchdog =
        this.waiting.length > 0 ? watchSilence(this.socket, REPLY_WAIT_MS) : undefined;
    }
  }
}
