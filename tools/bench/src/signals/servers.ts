// Servers as they are. A survey hops across one strong signal, which also feeds a decoder: does the
// signal show anywhere else, and how many samples does the decoder get?
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { ScenarioInput } from '@tuneplan/model';
import { cliPath, radioWorld } from '@tuneplan/test-support';
import { markdownTable } from '../figures.js';
import { dongleScenario, startDrive, verdict, withRadio, type Setting } from './driving.js';
import { judgeSweep, readSweeps } from './sweeps.js';
import { carrierAt } from './worlds.js';

const SIGNAL_MHZ = 433.5;
const WORLD = radioWorld([carrierAt(SIGNAL_MHZ, 40)]);

function scenarioWith(settle?: string): ScenarioInput {
  const band = [SIGNAL_MHZ - 0.05, SIGNAL_MHZ + 0.05];
  const tracks = [{ id: 'signal', emitters: [{ band }], every: '2 s', dwell: '800 ms' }];
  return dongleScenario(
    { tracks, surveys: [{ id: 'around', band: [430, 436], rate: 0.2 }] },
    settle,
  );
}

interface Heard {
  /** Values of the survey that stand above the noise where nothing was sent. */
  readonly ghosts: number;
  readonly fedSeconds: number;
}

async function listen(address: string, setting: Setting, settle?: string): Promise<Heard> {
  const { folder, seconds = 8 } = setting;
  const [csv, samples] = ['faults.csv', 'faults.cu8'].map((name) => join(folder, name));
  rmSync(csv, { force: true });
  const flags = ['--power', csv, '--exec', `signal=cat > '${samples}'`];
  await startDrive(scenarioWith(settle), address, seconds, flags).events;
  const { step, sweeps } = readSweeps(readFileSync(csv, 'utf8'));
  const judged = sweeps.map((sweep) => judgeSweep(sweep, step, [SIGNAL_MHZ * 1e6]));
  if (!judged.some(({ errors }) => errors[0] <= 2)) throw new Error('the signal was not seen');
  return {
    ghosts: judged.reduce((sum, { ghosts }) => sum + ghosts, 0),
    fedSeconds: statSync(samples).size / 2 / 250_000,
  };
}

export async function faults(setting: Setting): Promise<void> {
  const row = markdownTable('fault', 'ghosts', 'decoder fed, s', 'of a sound server', 'target');
  const cases: [string, Parameters<typeof withRadio>[1]][] = [
    ['none', {}],
    ['the header is 5 s late', { acceptMs: 5000 }],
    ['the radio starts 1 s after the header', { startMs: 1000 }],
    ['an extended header, 8 bits', { extended: 'cu8' }],
    ['an extended header, 16 bits', { extended: 'cs16' }],
    ['direct sampling was left on', { leftDirect: true }],
    ['a retune takes 80 ms', { retuneMs: 80 }],
  ];
  let sound: number | undefined;
  for (const [name, options] of cases) {
    const heard = await withRadio(WORLD, options, ({ address }) => listen(address, setting));
    const share = heard.fedSeconds / (sound ??= heard.fedSeconds);
    const isMet = heard.ghosts === 0 && share > 0.95;
    row(name, heard.ghosts, heard.fedSeconds.toFixed(2), share.toFixed(2), verdict(isMet));
  }
  const outcome = await withRadio(WORLD, { onlyRate: 2_500_000 }, ({ address }) =>
    listen(address, setting).then(() => 'used', String),
  );
  const [refusal] = /it sends about \S+ MS\/s/.exec(outcome) ?? [];
  const result = refusal ? `refused: ${refusal}` : outcome;
  row('it keeps 2.5 MS/s', '', result, '', verdict(refusal !== undefined));
}

async function measure(address: string): Promise<{ retunesMs: number[]; settleMs: number }> {
  const flags = ['--server', address, '--json', '--measure-settle', `${SIGNAL_MHZ}M`];
  const child = spawn(process.execPath, [cliPath, 'drive', '-', ...flags]);
  child.stdin.end(JSON.stringify(scenarioWith()));
  const [output, notes] = await Promise.all(
    [child.stdout, child.stderr].map(async (stream) => (await stream.toArray()).join('')),
  );
  if (output === '') throw new Error(notes);
  return JSON.parse(output);
}

type Serve = (retuneMs: number, work: (address: string) => Promise<void>) => Promise<void>;

async function measureAndDrive(setting: Setting, serve: Serve): Promise<void> {
  const row = markdownTable(
    'a retune, ms',
    'measured, ms',
    'advised settle, ms',
    'ghosts with it',
    'ghosts with 60 ms',
    'target',
  );
  for (const retuneMs of [5, 40, 80, 110]) {
    await serve(retuneMs, async (address) => {
      const { retunesMs, settleMs } = await measure(address);
      const { ghosts } = await listen(address, setting, `${settleMs} ms`);
      const hasty = await listen(address, setting, '60 ms');
      const range = `${Math.min(...retunesMs)} to ${Math.max(...retunesMs)}`;
      row(retuneMs, range, settleMs, ghosts, hasty.ghosts, verdict(ghosts === 0));
    });
  }
}

export function retunes(setting: Setting): Promise<void> {
  return measureAndDrive(setting, (retuneMs, work) =>
    withRadio(WORLD, { retuneMs }, ({ address }) => work(address)),
  );
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The same with the rtl_tcp that is on PATH. Each client follows the last at once. */
export function realServer(setting: Setting): Promise<void> {
  const source = fileURLToPath(new URL('../exports/dongle.c', import.meta.url));
  const library = join(setting.folder, 'dongle.so');
  execFileSync('cc', ['-O2', '-shared', '-fPIC', source, '-lm', '-o', library]);
  return measureAndDrive(setting, async (retuneMs, work) => {
    const port = await freePort();
    const env = {
      ...process.env,
      LD_PRELOAD: library,
      DONGLE_SIGNAL: `${SIGNAL_MHZ * 1e6}`,
      DONGLE_START: '0',
      DONGLE_RETUNE_MS: `${retuneMs}`,
    };
    const server = spawn('rtl_tcp', ['-a', '127.0.0.1', '-p', `${port}`], { env, stdio: 'ignore' });
    const closed = once(server, 'close');
    try {
      // It says that it listens only on an output that it buffers.
      await Promise.race([closed, setTimeout(1000)]);
      await work(`127.0.0.1:${port}`);
    } finally {
      server.kill('SIGKILL');
      await closed;
    }
  });
}
