import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import {
  cliPath,
  scratchFolder,
  SOAPY_ADDRESS,
  SoapyHost,
  soapyLacks,
} from '@tuneplan/test-support';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';

const lack = soapyLacks();
if (lack) console.warn(`Skipping SoapyRemote's server: it needs ${lack}.`);
const until = (condition) => vi.waitUntil(condition, { timeout: 50_000, interval: 10 });
const folder = scratchFolder(afterAll);
// The last is beyond what rtl_tcp can carry.
const CARRIERS = [433.5, 436.123, 5800.2];

describe.skipIf(lack)('SoapyRemote', () => {
  let host;
  beforeAll(async () => {
    host = await SoapyHost.create(folder);
    await host.serve(CARRIERS);
  }, 120_000);
  afterAll(() => host?.close());

  function drive(address, flags, { sampleRate = 2.5, low = 433 } = {}) {
    const [program, ...args] = [...host.inside, process.execPath, cliPath, 'drive', '-', '--json'];
    const child = spawn(program, [...args, '--server', address, ...flags]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const receiverTypes = [{ id: 'a', preset: 'hackrf', perNode: 1, sampleRate }];
    const surveys = [
      [low, low + 4],
      [5800, 5801],
    ].map((band, at) => ({ id: `s${at}`, band, every: '2 s' }));
    child.stdin.end(
      JSON.stringify({
        version: 1,
        unit: 'MHz',
        system: { nodes: 1, slotMs: 300, receiverTypes },
        surveys,
      }),
    );
    const [log, run] = [[], { child, notes: '' }];
    createInterface(child.stdout).on('line', (line) => log.push(JSON.parse(line)));
    child.stderr.on('data', (text) => (run.notes += text));
    const events = (kind) => log.filter(({ event }) => event === kind);
    return Object.assign(run, { events, ended: once(child, 'close').then(([status]) => status) });
  }

  test('faint carriers are found in their places, despite slow retunes, a gap and a restart', async () => {
    // A retune takes five times the settle that is assumed, so only its reply keeps ghosts out.
    const address = `${SOAPY_ADDRESS},retune_ms=100,overflow_ms=500`;
    const run = drive(address, ['--detect', '--gain-stage', 'lna=7']);
    const found = () =>
      run.events('found').map(({ frequency }) => Math.round(frequency / 1e4) / 100);
    await until(() => found().length >= 3 && run.events('gap').length > 0);
    expect(run.events('gap')[0].reason).toBe("the radio's buffers ran over");
    expect(run.events('connected')).toMatchObject([{ radio: 'TestRadio', sampleRate: 2.5e6 }]);
    expect(host.settings).toEqual(['biastee false', 'LNA 7.000000']);

    await host.serve([...CARRIERS, 434.25]);
    await until(() => found().length >= 4);
    run.child.kill('SIGINT');
    expect(await run.ended).toBe(0);
    expect(run.events('lost').length).toBeGreaterThan(0);
    expect(found().sort((a, b) => a - b)).toEqual([433.5, 434.25, 436.12, 5800.2]);
  }, 120_000);

  test.each([
    ['a sampleRate that it has: 2.5 MS/s, 10 MS/s', [], { sampleRate: 8 }],
    ['it tunes 24 MHz to 6000 MHz', [], { low: 10 }],
    ['no gain stage "MIX"; it has "LNA", "VGA"', ['--gain-stage', 'MIX=3'], {}],
  ])(
    'it is refused with: %s',
    async (message, flags, scenario) => {
      const run = drive(SOAPY_ADDRESS, ['--slots', '1', ...flags], scenario);
      expect(await run.ended).toBe(2);
      expect(run.notes).toContain(message);
    },
    60_000,
  );
});
