import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameReader } from '../src/soapy/frames.js';

function frame(number, count, length = 24 + 4 * Math.max(0, count)) {
  const bytes = Buffer.alloc(24 + 4 * Math.max(0, count), number);
  [length, number, count].forEach((value, at) => bytes.writeInt32BE(value, 4 * at));
  return bytes;
}

function read(frames, pieceBytes = Infinity) {
  const [samples, faults, acknowledged] = [[], [], []];
  const reader = new FrameReader(4, {
    received: (bytes) => samples.push(...bytes),
    broken: (reason) => faults.push(reason),
    send: (bytes) => acknowledged.push(bytes.readUInt32BE(4)),
  });
  const all = Buffer.concat(frames);
  for (let at = 0; at < all.length; at += pieceBytes)
    reader.read(all.subarray(at, at + pieceBytes));
  return { samples, faults, acknowledged };
}

test('frames give their samples however they are cut, and are acknowledged', () => {
  const counts = fc.array(fc.nat(9), { minLength: 260, maxLength: 300 });
  fc.assert(
    fc.property(counts, fc.integer({ min: 1, max: 100 }), (counts, pieceBytes) => {
      const frames = counts.map((count, number) => frame(number, count));
      const samples = frames.flatMap((one) => [...one.subarray(24)]);
      expect(read(frames, pieceBytes)).toEqual({ samples, faults: [], acknowledged: [0, 256] });
    }),
    { numRuns: 10 },
  );
});

test.each([
  [frame(2, 1), 'frame 1 is missing'],
  [frame(1, -4), "the radio's buffers ran over"],
  [frame(1, -2), 'the driver gave the error -2'],
  [frame(1, 1, 99), 'frame 1 is malformed'],
])('nothing is read past a fault: %#', (faulty, reason) => {
  const { samples, faults } = read([frame(0, 1), faulty, frame(2, 1)]);
  expect({ samples, faults }).toEqual({ samples: [0, 0, 0, 0], faults: [reason] });
});
