// SoapySDRServer with a driver of our own. It announces itself by multicast, so it runs only in a
// network namespace that has nothing but loopback.
import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const SOAPY_ADDRESS = 'soapy://127.0.0.1:55132/driver=test';

/** What is missing for a `SoapyHost`, if anything. */
export function soapyLacks(): string | undefined {
  const fails = (script: string): boolean => spawnSync('sh', ['-c', script]).status !== 0;
  if (fails('command -v SoapySDRServer')) return 'SoapySDRServer on PATH';
  if (fails('command -v c++') || !existsSync('/usr/include/SoapySDR'))
    return 'a C++ compiler and libsoapysdr-dev';
  return fails('unshare -n ip link set lo up')
    ? 'the right to make a network namespace, and ip'
    : undefined;
}

async function stop(child?: ChildProcess): Promise<void> {
  if (child?.exitCode === null && child.kill('SIGKILL')) await once(child, 'close');
}

/** A network namespace, in which the server can be started and stopped. */
export class SoapyHost {
  /** Each setting that the driver has been given, as `name value`. */
  readonly settings: string[] = [];
  private server?: ChildProcess;

  private constructor(
    private readonly holder: ChildProcess,
    private readonly driver: string,
  ) {}

  /** Builds the driver in `folder`. */
  static async create(folder: string): Promise<SoapyHost> {
    const source = fileURLToPath(new URL('soapy-driver.cpp', import.meta.url));
    const driver = join(folder, 'soapy-driver.so');
    execFileSync('c++', ['-O1', '-shared', '-fPIC', source, '-lSoapySDR', '-o', driver]);
    // It lasts until its input closes, which it does however this process ends.
    const holder = spawn('unshare', ['-n', 'sh', '-c', 'ip link set lo up && echo up && exec cat']);
    const [isUp] = await Promise.race([
      once(holder.stdout, 'data'),
      once(holder, 'close').then(() => []),
    ]);
    if (!isUp) throw new Error('no network namespace could be made');
    return new SoapyHost(holder, driver);
  }

  /** Put these words before a command, and it runs in the namespace. */
  get inside(): string[] {
    return ['nsenter', `--net=/proc/${this.holder.pid}/ns/net`];
  }

  /** Starts the server, in place of any that runs. */
  async serve(carriersMhz: readonly number[]): Promise<void> {
    await stop(this.server);
    const carriers = carriersMhz.map((megahertz) => Math.round(1000 * megahertz)).join(' ');
    const [program, ...args] = [
      ...this.inside,
      ...[
        'setpriv',
        '--pdeathsig',
        'KILL',
        'env',
        `LD_PRELOAD=${this.driver}`,
        `TEST_CARRIERS=${carriers}`,
      ],
      ...['SoapySDRServer', '--bind=127.0.0.1'],
    ];
    const server = (this.server = spawn(program, args, { stdio: ['ignore', 'pipe', 'ignore'] }));
    await new Promise<void>((resolve, reject) => {
      server.on('close', (status) =>
        reject(new Error(`SoapySDRServer ended with status ${status}`)),
      );
      createInterface(server.stdout).on('line', (line) => {
        if (line.startsWith('Press Ctrl+C')) resolve();
        if (line.startsWith('set ')) this.settings.push(line.slice(4));
      });
    });
  }

  async close(): Promise<void> {
    await stop(this.server);
    await stop(this.holder);
  }
}
