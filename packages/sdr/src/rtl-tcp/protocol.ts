// The server sends a 12-byte header that starts with RTL0, then samples without end. A command is
// an id byte and a big-endian uint32, and nothing is acknowledged.

export const MAGIC = 'RTL0';
export const HEADER_BYTES = 12;
export const COMMAND_BYTES = 5;

export const COMMANDS = {
  frequency: 0x01,
  sampleRate: 0x02,
  manualGain: 0x03,
  gainInTenths: 0x04,
  correctionPpm: 0x05,
  testMode: 0x07,
  digitalAgc: 0x08,
  directSampling: 0x09,
  offsetTuning: 0x0a,
  biasTee: 0x0e,
} as const;

/** The highest frequency or sample rate that a command can carry. */
export const HIGHEST_VALUE = 2 ** 32 - 1;

/** By their number in the header. */
export const TUNERS = [undefined, 'E4000', 'FC0012', 'FC0013', 'FC2580', 'R820T', 'R828D'];

/** With -E, rsp_tcp adds this to the header. A uint32 in it says whether samples have 8 or 16 bits. */
export const EXTENSION = { magic: 'RSP0', bytes: 45, formatAt: 20 };
export const EXTENSION_FORMATS = [undefined, 'cu8', 'cs16'] as const;

/** The header of an R820T, the usual tuner, which has 29 gains. */
export function encodeHeader(): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(MAGIC, 'latin1');
  header.writeUInt32BE(TUNERS.indexOf('R820T'), 4);
  header.writeUInt32BE(29, 8);
  return header;
}

/** Gives a function that takes a client's bytes, however they are cut. */
export function commandReader(
  onCommand: (id: number, value: number) => void,
): (data: Buffer) => void {
  let unread = Buffer.alloc(0);
  return (data) => {
    unread = Buffer.concat([unread, data]);
    for (; unread.length >= COMMAND_BYTES; unread = unread.subarray(COMMAND_BYTES))
      onCommand(unread[0], unread.readUInt32BE(1));
  };
}
