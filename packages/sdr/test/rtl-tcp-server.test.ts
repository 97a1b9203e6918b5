import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { serveRtlTcp } from '@tuneplan/sdr/rtl-tcp';
import { Dongle } from '../src/rtl-tcp/server-dongle.js';

const BLOCK = 131_072;
const [FREQUENCY, RATE, GAIN, PPM] = [1, 2, 4, 5];
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** Every byte is the centre in MHz, or 0 where it is tuned to nothing. */
function markingSource() {
  const reads = [];
  const read = (into, startSeconds, tuning) => {
    reads.push({ samples: into.length / 2, startSeconds, ...tuning });
    into.fill(Math.max(0, Math.round(tuning.center / 1e6)));
  };
  return { reads, read };
}

describe('the dongle of the server', () => {
  const at = (seconds, id, value) => ({ id, value, earliest: seconds, latest: seconds });
  const firstOf = (block, mark) => block.bytes.indexOf(mark) / 2;

  it('retunes at the sample of the command, however late the blocks are made', () => {
    const source = markingSource();
    const dongle = new Dongle(source, {});
    dongle.command(at(0.01, FREQUENCY, 120e6));
    dongle.command(at(0.1, FREQUENCY, 130e6));
    const [first, second] = [dongle.nextBlock(9), dongle.nextBlock(9)];
    expect(firstOf(first, 100)).toBe(0);
    expect(firstOf(first, 120)).toBe(20_480);
    expect(Math.abs(firstOf(second, 130) - (204_800 - BLOCK))).toBeLessThanOrEqual(1);
    expect(second.endSeconds).toBeCloseTo(0.128, 9);
    expect(source.reads.at(-1).sinceSeconds).toBe(0.1);
  });

  it('gives no block before its last sample has been taken', () => {
    const dongle = new Dongle(markingSource(), {});
    expect(dongle.nextBlock(0.0639)).toBeUndefined();
    expect(dongle.nextBlock(0.0641).bytes).toHaveLength(2 * BLOCK);
  });

  it('hears neither centre while it is in doubt of when a command came', () => {
    const dongle = new Dongle(markingSource(), {});
    dongle.command({ id: FREQUENCY, value: 120e6, earliest: 0.05, latest: 0.1 });
    const [first, second] = [dongle.nextBlock(9), dongle.nextBlock(9)];
    expect(firstOf(first, 0)).toBe(102_400);
    expect(firstOf(second, 0)).toBe(0);
    expect(Math.abs(firstOf(second, 120) - (204_800 - BLOCK))).toBeLessThanOrEqual(1);
  });

  it.each([
    [225_000, 2_048_000],
    [225_001, 225_001],
    [300_000, 300_000],
    [300_001, 2_048_000],
    [900_000, 2_048_000],
    [900_001, 900_001],
    [3_200_000, 3_200_000],
    [3_200_001, 2_048_000],
    [0, 2_048_000],
  ])('asked for %i samples a second, takes %i', (asked, taken) => {
    const dongle = new Dongle(markingSource(), {});
    dongle.command(at(0, RATE, asked));
    expect(dongle.nextBlock(9).endSeconds).toBeCloseTo(BLOCK / taken, 9);
  });

  it('has one crystal for tuner and clock, which a signed correction puts right', () => {
    const source = markingSource();
    const dongle = new Dongle(source, { ppm: -50 });
    dongle.command(at(0.01, GAIN, 300));
    dongle.command(at(0.02, PPM, 2 ** 32 - 50));
    dongle.nextBlock(9);
    expect(source.reads).toHaveLength(2);
    expect(source.reads[0].center).toBeCloseTo(100e6 - 5000, 3);
    expect(source.reads[0].sampleRate).toBeCloseTo(2_048_000 - 102.4, 3);
    expect(source.reads[1]).toMatchObject({ center: 100e6, sampleRate: 2_048_000 });
  });
});

describe('serveRtlTcp', { timeout: 60_000 }, () => {
  const servers = [];
  afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

  async function serve(options = {}) {
    const events = [];
    const server = await serveRtlTcp(markingSource(), {
      ...options,
      onEvent: (event) => events.push(event),
    });
    servers.push(server);
    return { server, events };
  }

  function clientOf({ host, port }) {
    const socket = connect({ host, port, noDelay: true }).on('error', () => undefined);
    const chunks = [];
    socket.on('data', (chunk) => chunks.push(chunk));
    return { socket, bytes: () => Buffer.concat(chunks) };
  }
  const TO_120_MHZ = Buffer.from([FREQUENCY, 0x07, 0x27, 0x0e, 0x00]);

  it('sends the header, and obeys a command that comes in pieces', async () => {
    const { server, events } = await serve();
    expect(server.host).toBe('127.0.0.1');
    const { socket, bytes } = clientOf(server);
    socket.write(TO_120_MHZ.subarray(0, 2));
    await until(() => expect(bytes().length).toBeGreaterThan(12));
    expect(bytes().subarray(0, 13).toString('hex')).toBe('52544c30000000050000001d64');
    socket.write(Buffer.concat([TO_120_MHZ.subarray(2), Buffer.from([RATE, 0, 0, 0, 9])]));
    await until(() => expect(bytes().at(-1)).toBe(120));
    expect(events).toMatchObject([
      { event: 'connected' },
      { event: 'command', id: FREQUENCY, value: 120e6, refused: false },
      { event: 'command', id: RATE, value: 9, refused: true },
    ]);
  });

  it('makes no sample at the old centre after a command that it was too busy to read', async () => {
    const { server, events } = await serve();
    const { socket, bytes } = clientOf(server);
    await once(socket, 'data');
    socket.write(TO_120_MHZ);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    await until(() => expect(bytes().at(-1)).toBe(120));
    const oldUntil = events[0].seconds + (bytes().lastIndexOf(100) - 11) / 2 / 2_048_000;
    expect(events[1].seconds - oldUntil).toBeGreaterThan(0.29);
  });

  it('keeps a second client waiting, and leaves it the settings of the first', async () => {
    const { server } = await serve();
    const first = clientOf(server);
    await once(first.socket, 'data');
    const second = clientOf(server);
    first.socket.write(TO_120_MHZ);
    await until(() => expect(first.bytes().at(-1)).toBe(120));
    expect(second.bytes()).toHaveLength(0);
    server.dropClient();
    await until(() => expect(second.bytes().length).toBeGreaterThan(12));
    expect(second.bytes()[12]).toBe(120);
  });

  it('holds blocks back by the backlog, but not the header', async () => {
    const { server } = await serve({ backlogMs: 10_000 });
    const started = performance.now();
    const { socket, bytes } = clientOf(server);
    await once(socket, 'data');
    server.backlogMs = 300;
    await until(() => expect(bytes().length).toBeGreaterThan(12));
    expect(performance.now() - started).toBeGreaterThan(300 + 64);
  });

  it('refuses a port that is taken, and options out of range', async () => {
    const { server } = await serve();
    await expect(serve({ port: server.port })).rejects.toThrow('EADDRINUSE');
    await expect(serve({ backlogMs: -1 })).rejects.toThrow('backlogMs: expected 0 to 10000');
    await expect(serve({ ppm: NaN })).rejects.toThrow('ppm: expected -1000 to 1000');
  });
});
