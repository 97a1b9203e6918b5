import { connect } from 'node:net';
import { serveTrack } from '@tuneplan/sdr/decoders';
import { decodeSamples, encodeSamples, findSignals, SpectrumAverager } from '@tuneplan/signal';
import { expect, onTestFinished, test, vi } from 'vitest';

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });
const [RATE, CENTER, TONE] = [1_000_000, 433_700_000, 433_930_000];

async function clientAsking(commands, hold) {
  const events = [];
  const emitters = [{ band: [433_870_000, 433_970_000] }];
  const server = await serveTrack({ emitters, hold, onEvent: (event) => events.push(event) });
  const socket = connect(server.port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => server.close());
  const chunks = [];
  socket.on('data', (chunk) => chunks.push(chunk));
  const encode = ([id, value]) => {
    const command = Buffer.alloc(5, id);
    command.writeUInt32BE(value, 1);
    return command;
  };
  socket.write(Buffer.concat(commands.map(encode)));
  return { server, events, received: () => Buffer.concat(chunks) };
}

test('a client gets a stay at the centre and the rate that it asks for', async () => {
  const hold = vi.fn();
  const { server, events, received } = await clientAsking(
    [
      [2, 128_000],
      [3, 1],
      [1, 433_910_000],
    ],
    hold,
  );
  await until(() => events.some(({ center }) => center === 433_910_000));
  expect(hold).toHaveBeenLastCalledWith({ frequency: 433_910_000, width: 102_400 });
  expect(received().toString('latin1', 0, 4)).toBe('RTL0');

  const stay = { receiver: 0, center: CENTER, sampleRate: RATE, bands: [[433.25e6, 434.15e6]] };
  const samples = Float32Array.from(
    { length: 200_000 },
    (_, at) =>
      0.2 * (at % 2 ? Math.sin : Math.cos)((2 * Math.PI * (TONE - CENTER) * (at >> 1)) / RATE),
  );
  server.take({ stay, time: Date.now(), offset: 0, data: encodeSamples(samples, 'cu8') });
  server.endStay(stay);
  const heard = () => {
    const bytes = received().subarray(12);
    const start = bytes.findIndex((byte) => byte !== 128) & ~1;
    return start < 0 ? [] : bytes.subarray(start, start + 2 * 12_800);
  };
  await until(() => heard().length === 2 * 12_800);
  const averager = new SpectrumAverager(128);
  averager.add(decodeSamples(heard(), 'cu8'));
  const [strongest] = findSignals(averager.take()).sort((a, b) => b.snr - a.snr);
  expect(strongest.center - 64).toBeCloseTo(20, 1);
});

test.each([
  [[1, 868_300_000], 'the track holds only 433.87 MHz to 433.97 MHz'],
  [[2, 7], 'only rates from'],
  [[2, 3_200_000], 'too wide'],
])('a client that sends %j is told of', async (command, reason) => {
  const { events } = await clientAsking([command], ({ width }) =>
    width > 2e6 ? 'too wide' : undefined,
  );
  await until(() => events.some(({ event }) => event === 'unheld'));
  expect(events.find(({ event }) => event === 'unheld').reason).toContain(reason);
});
