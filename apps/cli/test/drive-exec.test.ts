import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { cliPath, radioWorld, scratchFolder, sensorAt, startRadio } from '@tuneplan/test-support';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { mockRtlTcp } from './mock-rtl-tcp.js';

const folder = scratchFolder(afterAll);
const until = (condition) => vi.waitUntil(condition, { timeout: 50_000, interval: 10 });
const hasRtl433 = spawnSync('rtl_433', ['-V']).status === 0;
if (!hasRtl433) console.warn('Skipping the decoding of driven samples: put rtl_433 on PATH.');

const SENSORS_MHZ = { door: 433.92, shed: 434.42, meter: 868.3 };

function drive({ address }, flags, type = {}) {
  const args = [cliPath, 'drive', '-', '--json', '--server', address, ...flags];
  const child = spawn(process.execPath, args, { cwd: folder });
  onTestFinished(() => void child.kill('SIGKILL'));
  const receiverTypes = [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1, ...type }];
  const tracks = Object.entries(SENSORS_MHZ).map(([id, megahertz]) => ({
    id,
    emitters: [{ band: [megahertz - 0.05, megahertz + 0.05] }],
    every: '1 s',
    dwell: '300 ms',
  }));
  const system = { nodes: 1, slotMs: 100, receiverTypes };
  child.stdin.end(JSON.stringify({ version: 1, unit: 'MHz', system, tracks }));
  const run = {
    child,
    lines: [],
    notes: '',
    events: (kind) => run.lines.map((line) => JSON.parse(line)).filter((e) => e.event === kind),
    ended: once(child, 'close').then(([status]) => status),
  };
  createInterface(child.stdout).on('line', (line) => run.lines.push(line));
  child.stderr.on('data', (text) => (run.notes += text));
  return run;
}

async function silentServer() {
  const mock = await mockRtlTcp();
  onTestFinished(() => mock.close());
  return mock;
}

/** An orphan that has died may stay listed as a zombie. */
function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test.skipIf(!hasRtl433)('each rtl_433 decodes its own sensor, and no other', async () => {
  const radio = await startRadio(
    radioWorld(Object.values(SENSORS_MHZ).map((f) => sensorAt(f, 130))),
  );
  onTestFinished(() => radio.stop());
  const ids = Object.keys(SENSORS_MHZ);
  const run = drive(radio, [
    ...ids.flatMap((id) => ['--exec', `${id}=rtl_433 -r $TUNEPLAN_FORMAT:- -R 113 -F json`]),
    ...['--exec-format', 'shed=cs16', '--exec-format', 'meter=cf32'],
  ]);
  const pairs = () =>
    new Set(run.events('output').map(({ id, line }) => `${id} ${JSON.parse(line).id}`));
  await until(() => pairs().size >= ids.length);
  run.child.kill('SIGINT');
  expect(await run.ended).toBe(0);
  expect([...pairs()].sort()).toEqual(['door 1', 'meter 3', 'shed 2']);
  expect(run.notes).toContain('has no settle, so 140 ms is assumed');
  expect(run.events('exited')).toEqual([]);
});

test.each([
  ['SIGTERM', (child) => child.kill('SIGTERM'), 0],
  ['SIGKILL', (child) => child.kill('SIGKILL'), null],
  ['a closed log', (child) => child.stdout.destroy(), 0],
])('%s ends all that a decoder has started', async (_, end, status) => {
  const command = String.raw`door=trap '' TERM; sleep 600 & echo $!
    printf '\033[2J%s\n' "$TUNEPLAN_ID $TUNEPLAN_FREQUENCY $TUNEPLAN_RATE"; cat >/dev/null`;
  const radio = await startRadio(radioWorld([sensorAt(433.92, 130)]));
  onTestFinished(() => radio.stop());
  const run = drive(radio, ['--exec', command]);
  await until(() => run.events('output').length === 2);
  const [sleeper, settings] = run.events('output').map(({ line }) => line);
  expect(settings).toBe('\u001b[2Jdoor 433920000 250000');
  expect(run.lines.join()).not.toContain('\u001b');
  expect(isRunning(sleeper)).toBe(true);
  end(run.child);
  expect(await run.ended).toBe(status);
  await until(() => !isRunning(sleeper));
});

test.each([
  [['--exec', 'dor=cat'], {}, 'did you mean "door"?'],
  [[], { sampleRate: 0.5 }, '900'],
])('a mistake in %j or %j is found before anything is opened', async (flags, type, message) => {
  const mock = await silentServer();
  const run = drive(mock, ['--record', 'kept', '--exec', 'shed=touch ran', ...flags], type);
  expect(await run.ended).toBe(2);
  expect(run.notes).toContain(message);
  expect(mock.connections).toBe(0);
  expect(['kept', 'ran'].filter((name) => existsSync(join(folder, name)))).toEqual([]);
});

test('an aligned slot 0 begins on the wall clock', async () => {
  const mock = await silentServer();
  const run = drive(mock, ['--align', '--slots', '1', '--ppm', '-3']);
  expect(await run.ended).toBe(0);
  const [connected, tuned] = ['connected', 'tuned'].map((kind) =>
    Date.parse(run.events(kind)[0].time),
  );
  expect(tuned + 2).toBeGreaterThanOrEqual(100 * Math.ceil(connected / 100));
  expect(mock.valuesOf(5)).toEqual([2 ** 32 - 3]);
});
