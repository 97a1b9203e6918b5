import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { cliPath, runCli, scratchFolder } from '@tuneplan/test-support';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { mockRtlTcp } from './mock-rtl-tcp.js';

const [FREQUENCY, SAMPLE_RATE, GAIN] = [1, 2, 4];
const SLOT_MS = 50;
const scenario = join(scratchFolder(afterAll), 'station.yaml');
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

beforeAll(() => {
  const flags = [
    '--receiver',
    'rtl-sdr,count=2',
    '--slot',
    `${SLOT_MS}ms`,
    '--settle',
    '0',
    '--rate',
    '30%',
    '--rate',
    '118.1=always',
  ];
  expect(
    runCli(['import', '118.1', '145.5', '433.92', '868.3', ...flags, '-o', scenario]).status,
  ).toBe(0);
});

async function servers(...options) {
  const mocks = await Promise.all([0, 1].map((at) => mockRtlTcp(options[at])));
  onTestFinished(() => mocks.forEach((mock) => mock.close()));
  return mocks;
}

const drive = (mocks, ...flags) => driveFile(scenario, mocks, ...flags);

function driveFile(path, mocks, ...flags) {
  const addresses = mocks.flatMap(({ address }) => ['--server', address]);
  const child = spawn(
    process.execPath,
    [cliPath, 'drive', path, '--json', ...addresses, ...flags],
    { timeout: 60_000, killSignal: 'SIGKILL' },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (output[name] += data));
  const events = (kind) =>
    output.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter(({ event }) => event === kind);
  return { child, output, events, ended: once(child, 'close').then(([status]) => status) };
}

test('it plays the plans, and sends a frequency only when that changes', async () => {
  const mocks = await servers({ firstPacket: 2 });
  const run = drive(mocks, '--slots', '40', '--gain', '19.7');
  expect(await run.ended).toBe(0);
  await until(() => mocks.every((mock) => mock.open() === 0));

  const plans = runCli(['plan', scenario, '--plans', '2', '--format', 'jsonl'])
    .stdout.trim()
    .split('\n');
  const slots = plans.flatMap((line) => JSON.parse(line).slots);
  // A busy machine may skip slots, and the log says which.
  const wasSkipped = (at) =>
    run.events('late').some(({ slot, skipped }) => at < slot && at >= slot - skipped);
  const [{ slot: last }] = run.events('stopped');
  mocks.forEach((mock, receiver) => {
    const expected = slots
      .flatMap((row, slot) =>
        row[receiver] && slot <= last && !wasSkipped(slot)
          ? { slot, center: row[receiver].center }
          : [],
      )
      .filter(({ center }, at, all) => center !== all[at - 1]?.center);
    expect(run.events('tuned').filter((event) => event.receiver === receiver)).toMatchObject(
      expected,
    );
    expect(mock.valuesOf(FREQUENCY)).toEqual(expected.map(({ center }) => center));
    expect(mock.valuesOf(SAMPLE_RATE)).toEqual([2_400_000]);
    expect(mock.valuesOf(GAIN)).toEqual([197]);
  });
  expect(run.events('tuned').length).toBeGreaterThan(5);
});

test('it clears what a former client left, and powers only the antenna that is named', async () => {
  const [DIRECT_SAMPLING, BIAS_TEE, ...OTHERS] = [9, 14, 7, 8, 10];
  const mocks = await servers();
  const run = drive(mocks, '--slots', '1', '--bias-tee', '1', '--direct-sampling', '0=q');
  expect(await run.ended).toBe(0);
  await until(() => mocks.every((mock) => mock.open() === 0));
  expect(mocks.map((mock) => mock.valuesOf(BIAS_TEE))).toEqual([[0], [1]]);
  expect(mocks.map((mock) => mock.valuesOf(DIRECT_SAMPLING))).toEqual([[2], [0]]);
  expect(OTHERS.map(mocks[0].valuesOf)).toEqual([[0], [0], [0]]);
  expect(run.events('connected')[0].radio).toBe('R820T');

  const wrong = drive(mocks, '--bias-tee', '2');
  expect(await wrong.ended).toBe(2);
  expect(wrong.output.stderr).toContain('expected the receiver 0 to 1, or all');
});

test('it drains samples, and reconnects one server while the other goes on', async () => {
  const mocks = await servers();
  const run = drive(mocks);
  // Far more than the system would buffer for a client that does not read.
  await until(() => mocks.every((mock) => mock.bytesTaken > 12 * 2 ** 20));
  const [steady, hopping] = mocks.toSorted((a, b) => a.commands.length - b.commands.length);
  steady.refusing = true;
  steady.drop();
  await until(() => run.events('lost').length === 1);
  const before = hopping.commands.length;
  await until(() => hopping.commands.length >= before + 5);
  steady.refusing = false;
  const again = () => steady.commands.filter(({ connection }) => connection === 2);
  await until(() => again().some(({ id }) => id === FREQUENCY));
  expect(again().find(({ id }) => id === SAMPLE_RATE || id === FREQUENCY).id).toBe(SAMPLE_RATE);
  expect(hopping.connections).toBe(1);

  run.child.kill('SIGINT');
  expect(await run.ended).toBe(0);
  expect(run.events('stopped')).toHaveLength(1);
  await until(() => mocks.every((mock) => mock.open() === 0));
});

test('after a stall it skips to the slot that is due', async () => {
  const run = drive(await servers());
  await until(() => run.events('tuned').length > 0);
  run.child.kill('SIGSTOP');
  await setTimeout(12 * SLOT_MS);
  run.child.kill('SIGCONT');
  await until(() => run.events('late').some(({ skipped }) => skipped >= 5));
  run.child.kill('SIGTERM');
  expect(await run.ended).toBe(0);
});

test('a server that is no rtl_tcp gets no command, and ends the run', async () => {
  const mocks = await servers({}, { header: Buffer.from('HTTP/1.1 400 Bad Request') });
  const run = drive(mocks);
  expect(await run.ended).toBe(2);
  expect(run.output.stderr).toContain(
    `${mocks[1].address}: cannot connect: it is not an rtl_tcp server`,
  );
  expect(mocks[1].commands).toEqual([]);
});

test('it says once what it gives up', async () => {
  const [mock] = await servers();
  const flags = ['--receiver', 'rtl-sdr', '--slot', '5ms', '--settle', '0', '--rate', 'always'];
  const input = runCli(['import', '145.5M', '433.92M', '--priority', '145.5M=2', ...flags]).stdout;
  const run = driveFile('-', [mock], '--slots', '50');
  run.child.stdin.end(input);
  expect(await run.ended).toBe(0);
  expect(run.output.stderr).toMatch(/^given up: 433\.92 MHz: .+\n$/);
});

test('it has no default address', async () => {
  const [mock] = await servers();
  for (const [addresses, message] of [
    [[], 'expected as many --server HOST:PORT, got 0'],
    [[mock.address, ':'], 'expected HOST:PORT'],
    [[mock.address, mock.address], 'named twice'],
  ]) {
    const run = drive(addresses.map((address) => ({ address })));
    expect(await run.ended).toBe(2);
    expect(run.output.stderr).toContain(message);
  }
  expect(mock.connections).toBe(0);
});
