// A stream over TCP is frames. Each has a header of its length, its number, its count of samples or
// an error, flags and a time, and then the samples. The server waits unless frames are acknowledged.

const HEADER_BYTES = 24;
/** The server's `remote:mtu`. Its default for TCP would be ten thousand frames a second. */
export const FRAME_BYTES = 2 ** 18;
/** TCP holds the server back where it must, so this many frames in flight only keep it from waiting. */
const WINDOW_FRAMES = 4096;
const ACKNOWLEDGE_EVERY = 256;
/** SoapySDR's code for a driver whose buffers have run over. */
const OVERFLOW = -4;

export interface FrameListener {
  /** The memory is used again after the call. */
  received(bytes: Uint8Array): void;
  /** Samples are missing here. Nothing more is read. */
  broken(reason: string): void;
  send(bytes: Buffer): void;
}

/** Takes a stream's bytes, however they are cut. */
export class FrameReader {
  private readonly header = Buffer.alloc(HEADER_BYTES);
  private headerBytes = 0;
  private sampleBytesLeft = 0;
  private nextNumber = 0;
  private isBroken = false;

  /** The first acknowledgement is sent at once, since it lets the server begin. */
  constructor(
    private readonly bytesPerSample: number,
    private readonly listener: FrameListener,
  ) {
    this.acknowledge();
  }

  read(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length && !this.isBroken;) {
      const wanted = this.sampleBytesLeft || HEADER_BYTES - this.headerBytes;
      const piece = bytes.subarray(at, at + wanted);
      at += piece.length;
      if (this.sampleBytesLeft > 0) {
        this.sampleBytesLeft -= piece.length;
        this.listener.received(piece);
        continue;
      }
      this.header.set(piece, this.headerBytes);
      this.headerBytes = (this.headerBytes + piece.length) % HEADER_BYTES;
      const fault = this.headerBytes === 0 ? this.beginFrame() : undefined;
      this.isBroken = fault !== undefined;
      if (fault) this.listener.broken(fault);
    }
  }

  /** Gives what is wrong with it, if anything. */
  private beginFrame(): string | undefined {
    const { header } = this;
    const [length, number, count] = [
      header.readUInt32BE(0),
      header.readUInt32BE(4),
      header.readInt32BE(8),
    ];
    if (number !== this.nextNumber) return `frame ${this.nextNumber} is missing`;
    if (count === OVERFLOW) return "the radio's buffers ran over";
    if (count < 0) return `the driver gave the error ${count}`;
    if (length !== HEADER_BYTES + count * this.bytesPerSample)
      return `frame ${number} is malformed`;
    this.sampleBytesLeft = length - HEADER_BYTES;
    this.nextNumber = (number + 1) >>> 0;
    if (this.nextNumber % ACKNOWLEDGE_EVERY === 0) this.acknowledge();
    return undefined;
  }

  private acknowledge(): void {
    const bytes = Buffer.alloc(HEADER_BYTES);
    [HEADER_BYTES, this.nextNumber, WINDOW_FRAMES].forEach((value, at) =>
      bytes.writeUInt32BE(value, 4 * at),
    );
    this.listener.send(bytes);
  }
}
