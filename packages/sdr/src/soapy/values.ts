// The values of SoapyRemote's calls. Each is a byte for its type, and then its parts, most of which
// are values themselves. Numbers are big-endian.
import { Refusal } from '../reception/connection.js';

const TYPES = {
  char: 0,
  bool: 1,
  int32: 2,
  int64: 3,
  float64: 4,
  string: 6,
  range: 7,
  rangeList: 8,
  stringList: 9,
  kwargs: 11,
  exception: 13,
  void: 14,
  call: 15,
  sizeList: 16,
  argInfo: 17,
  argInfoList: 18,
} as const;

/** A float goes as an exponent and a whole mantissa of so many bits. */
const MANTISSA_BITS = 53;
/** From this version of the protocol on, a range has a step. */
export const VERSION = 0x400;

function tagged(type: keyof typeof TYPES, ...parts: Uint8Array[]): Buffer {
  return Buffer.concat([Uint8Array.of(TYPES[type]), ...parts]);
}

export const pack = {
  char: (value: number): Buffer => tagged('char', Uint8Array.of(value)),
  bool: (value: boolean): Buffer => tagged('bool', Uint8Array.of(Number(value))),
  int32(value: number): Buffer {
    const bytes = Buffer.alloc(4);
    bytes.writeInt32BE(value);
    return tagged('int32', bytes);
  },
  int64(value: number): Buffer {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(BigInt(value));
    return tagged('int64', bytes);
  },
  float64(value: number): Buffer {
    const exponent = value === 0 ? 0 : Math.floor(Math.log2(Math.abs(value))) + 1;
    const mantissa = Math.round(value * 2 ** (MANTISSA_BITS - exponent));
    return tagged('float64', pack.int32(exponent), pack.int64(mantissa));
  },
  string: (value: string): Buffer =>
    tagged('string', pack.int32(Buffer.byteLength(value)), Buffer.from(value)),
  kwargs(value: Readonly<Record<string, string>>): Buffer {
    const entries = Object.entries(value);
    return tagged('kwargs', pack.int32(entries.length), ...entries.flat().map(pack.string));
  },
  sizeList: (values: readonly number[]): Buffer =>
    tagged('sizeList', pack.int32(values.length), ...values.map(pack.int32)),
  call: (id: number): Buffer => tagged('call', pack.int32(id)),
};

export type Range = readonly [least: number, most: number];

/** Reads the values of one reply in turn. */
export class Reply {
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly version: number,
  ) {}

  /** What the server's driver has thrown, if that is the reply. */
  exception(): string | undefined {
    return this.bytes[0] === TYPES.exception ? this.expect('exception').string() : undefined;
  }

  bool(): boolean {
    return this.expect('bool').take(1)[0] !== 0;
  }

  int32(): number {
    return this.expect('int32').take(4).readInt32BE();
  }

  float64(): number {
    const exponent = this.expect('float64').int32();
    return Number(this.expect('int64').take(8).readBigInt64BE()) * 2 ** (exponent - MANTISSA_BITS);
  }

  string(): string {
    return this.take(this.expect('string').int32()).toString();
  }

  range(): Range {
    const range = [this.expect('range').float64(), this.float64()] as const;
    if (this.version >= VERSION) this.float64();
    return range;
  }

  ranges(): Range[] {
    return this.list('rangeList', () => this.range());
  }

  strings(): string[] {
    return this.list('stringList', () => this.string());
  }

  /** The keys of a list of settings, whose descriptions are passed over. */
  settingKeys(): string[] {
    return this.list('argInfoList', () => {
      this.expect('argInfo');
      const [key] = Array.from({ length: 5 }, () => this.string());
      this.int32();
      this.range();
      this.strings();
      this.strings();
      return key;
    });
  }

  private list<Item>(type: keyof typeof TYPES, read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.expect(type).int32(); left > 0; left--) items.push(read());
    return items;
  }

  private expect(type: keyof typeof TYPES): this {
    if (this.take(1)[0] === TYPES[type]) return this;
    throw new Refusal(`its reply has no ${type} where SoapyRemote's has one`);
  }

  private take(length: number): Buffer {
    if (length < 0 || this.at + length > this.bytes.length)
      throw new Refusal('its reply is cut short');
    return this.bytes.subarray(this.at, (this.at += length));
  }
}
