import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { RtlTcpServerEvent, RtlTcpServerOptions } from '@tuneplan/sdr/rtl-tcp';
import type { EmitterGroupInput, WorldInput } from '@tuneplan/simulator';
import { cliPath } from './cli.js';

/** A world in MHz with these emitters. A radio uses nothing else of it. */
export function radioWorld(emitters: readonly EmitterGroupInput[], seed = 1): WorldInput {
  const receiverType = { id: 'dongle', range: [24, 1766], perNode: 1, shapes: [{ width: [1, 2] }] };
  return {
    version: 1,
    unit: 'MHz',
    seed,
    system: { nodes: 1, slotMs: 1, receiverTypes: [receiverType] },
    surveys: [{ id: 'any', band: [100, 101], rate: 0.1 }],
    emitters,
  };
}

/** A sensor at `megahertz` that sends every `periodMs`. */
export function sensorAt(
  megahertz: number,
  periodMs: number,
  signal: 'fsk-sensor' | 'ook-sensor' = 'fsk-sensor',
): EmitterGroupInput {
  return {
    id: `sensor at ${megahertz}`,
    band: [megahertz - 0.05, megahertz + 0.05],
    signal,
    periodic: { periodMs, onMs: 10 },
  };
}

/** The flags of `tuneplan radio`. */
type RadioFlags = Omit<RtlTcpServerOptions, 'onEvent'> &
  Partial<Record<'settleMs' | 'imageDb' | 'spurKhz', number>>;

export interface RunningRadio {
  /** `HOST:PORT`, for `drive --server`. */
  readonly address: string;
  readonly port: number;
  readonly pid: number;
  /** The world's time 0, in milliseconds since 1970. */
  readonly startedAt: number;
  /** Connections and commands so far. */
  readonly events: readonly RtlTcpServerEvent[];
  /** What the commands with this id have carried. */
  valuesOf(id: number): number[];
  stop(): Promise<void>;
}

/** Runs `tuneplan radio` as a process of its own, so that a busy test does not delay it. */
export async function startRadio(
  world: WorldInput,
  options: RadioFlags = {},
): Promise<RunningRadio> {
  const flags = Object.entries({ port: 0, ...options }).map(
    ([name, value]) =>
      `--${name.replace(/[A-Z]/, '-$&').toLowerCase()}${value === true ? '' : `=${value}`}`,
  );
  const child = spawn(process.execPath, [cliPath, 'radio', '-', '--json', ...flags], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const kill = (): boolean => child.kill();
  process.once('exit', kill);
  void closed.then(() => process.off('exit', kill));
  child.stdin.end(JSON.stringify(world));

  const events: RtlTcpServerEvent[] = [];
  const { address, startedAt } = await new Promise<{ address: string; startedAt: number }>(
    (resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => {
        const event = JSON.parse(line);
        if (event.event === 'listening') resolve(event);
        else events.push(event);
      });
      void closed.then(([status]) => reject(new Error(`the radio ended with status ${status}`)));
    },
  );
  return {
    address,
    port: Number(address.split(':')[1]),
    pid: child.pid as number,
    startedAt,
    events,
    valuesOf: (id) =>
      events.flatMap((event) => (event.event === 'command' && event.id === id ? event.value : [])),
    async stop() {
      kill();
      await closed;
    },
  };
}
