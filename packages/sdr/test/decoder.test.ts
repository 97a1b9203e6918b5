import { spawnSync } from 'node:child_process';
import { decodeSamples, encodeSamples } from '@tuneplan/signal';
import { SimulatedRadio } from '@tuneplan/simulator';
import { radioWorld, sensorAt } from '@tuneplan/test-support';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Decoder, usualBlockBytes } from '@tuneplan/sdr/decoders';

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });
const hasRtl433 = spawnSync('rtl_433', ['-V']).status === 0;
if (!hasRtl433) console.warn('Skipping the padding for rtl_433: put rtl_433 on PATH.');
afterEach(() => vi.restoreAllMocks());

function start(command, settings = {}) {
  const log = [];
  const decoder = new Decoder(
    { id: 'a', command, frequency: 1, sampleRate: 1000, format: 'cu8', blockBytes: 0, ...settings },
    (event) => log.push(event),
  );
  onTestFinished(() => decoder.close());
  const events = (kind) => log.filter(({ event }) => event === kind);
  return { decoder, events, lines: () => events('output').map(({ line }) => line.trim()) };
}

test.each([
  [0, '600'],
  [512, '1024'],
])('with blocks of %d bytes, two stays of 300 give %s', async (blockBytes, count) => {
  const { decoder, lines } = start('wc -c', { blockBytes });
  for (let stay = 0; stay < 2; stay++) {
    decoder.write(new Uint8Array(300));
    decoder.endStay();
  }
  await decoder.close();
  expect(lines()).toEqual([count]);
});

test.skipIf(!hasRtl433).each(['cu8', 'cs16', 'cf32'])(
  'rtl_433 decodes a short %s stay without waiting for the next',
  async (format) => {
    const [sampleRate, command] = [250_000, `rtl_433 -r ${format}:- -R 113 -F json 2>/dev/null`];
    const blockBytes = usualBlockBytes(command, format);
    const { decoder, lines } = start(command, { format, sampleRate, blockBytes });
    const stay = new Uint8Array(2 * 0.2 * sampleRate);
    new SimulatedRadio(radioWorld([sensorAt(433.92, 90)])).read(stay, 1, {
      center: 433.92e6,
      sampleRate,
    });
    decoder.write(encodeSamples(decodeSamples(stay, 'cu8'), format));
    decoder.endStay();
    await until(() => lines().length > 0);
    expect(JSON.parse(lines()[0]).id).toBe(1);
  },
);

test('a decoder that dies is restarted ever later', async () => {
  const { events, lines } = start("printf 'no line end'; exit 3");
  await until(() => events('exited').length >= 2);
  expect(events('exited').slice(0, 2)).toMatchObject([
    { reason: 'exit status 3', restartMs: 250 },
    { reason: 'exit status 3', restartMs: 500 },
  ]);
  expect(lines()[0]).toBe('no line end');
});

test('a decoder that stalls loses the oldest samples, and is replaced', async () => {
  const { decoder, events } = start('exec sleep 600');
  const chunk = new Uint8Array(2 ** 19);
  for (let count = 0; count < 20; count++) decoder.write(chunk);
  await until(() => events('overflow').length > 0);
  // One chunk is being written, and a mebibyte waits.
  expect(events('overflow')[0].samples).toBe((17 * chunk.length) / 2);
  expect(events('exited')).toEqual([]);
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 6000);
  decoder.write(chunk);
  await until(() => events('started').length === 2);
  expect(events('exited')[0].reason).toBe('it took no samples for 5 s');
});

test("rtl_433's watchdog alarm does not end it, and an endless line comes in pieces", async () => {
  const { decoder, lines } = start("kill -s ALRM $$; head -c 200000 /dev/zero | tr '\\0' x");
  await until(() => lines().join('').length >= 200_000);
  await decoder.close();
  expect(Math.max(...lines().map(({ length }) => length))).toBe(65_536);
});

test('a decoder can open its standard streams by name', async () => {
  const { decoder, lines } = start('cat /dev/stdin | tee /dev/stderr > /dev/stdout');
  decoder.write(Buffer.from('ab\n\n'));
  await until(() => lines().length > 0);
  expect(lines()[0]).toBe('ab');
});

test.each([
  [String.raw`C:\radio\RTL_433.exe -r cu8:-`, 262_144],
  ['"rtl_433.exe" -r cu8:-', 262_144],
  ['rtl_433_to_mqtt', 0],
])('%s reads blocks of %d bytes', (command, bytes) => {
  expect(usualBlockBytes(command, 'cu8')).toBe(bytes);
});
