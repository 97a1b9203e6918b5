import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { ScenarioInput } from '@tuneplan/model';
import type { WorldInput } from '@tuneplan/simulator';
import { cliPath, startRadio, type RunningRadio } from '@tuneplan/test-support';

const SLOT_MS = 200;

/** A line of `drive --json`. */
export interface LoggedEvent {
  readonly event: string;
  readonly time: string;
  readonly id: string;
  readonly frequency: number;
  readonly port: number;
  readonly line?: string;
  readonly band: readonly [number, number];
}

/** One RTL-SDR at 2.4 MS/s, with requests in MHz. */
export function dongleScenario(requests: Partial<ScenarioInput>, settle?: string): ScenarioInput {
  const receiverTypes = [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1, settle } as const];
  return {
    version: 1,
    unit: 'MHz',
    system: { nodes: 1, slotMs: SLOT_MS, receiverTypes },
    ...requests,
  };
}

/** Starts the built `drive`. `events` is its log, once it has run for `seconds` and ended well. */
export function startDrive(
  scenario: ScenarioInput,
  server: string,
  seconds: number,
  flags: readonly string[],
  command: readonly string[] = [process.execPath, cliPath],
): { pid: number; events: Promise<LoggedEvent[]>; next(event: string): Promise<LoggedEvent> } {
  const slots = String(Math.round((1000 * seconds) / SLOT_MS));
  const args = ['drive', '-', '--server', server, '--slots', slots, '--json', ...flags];
  const child = spawn(command[0], [...command.slice(1), ...args]);
  child.stdin.end(JSON.stringify(scenario));
  let notes = '';
  child.stderr.on('data', (text) => (notes += text));
  const log: LoggedEvent[] = [];
  const lines = createInterface(child.stdout).on('line', (line) => log.push(JSON.parse(line)));
  const events = once(child, 'close').then(([status]) => {
    if (status !== 0) throw new Error(`drive ended with status ${status}:\n${notes}`);
    return log;
  });
  const next = (wanted: string): Promise<LoggedEvent> =>
    new Promise((resolve, reject) => {
      lines.on('line', () => log.at(-1)?.event === wanted && resolve(log[log.length - 1]));
      events.then(() => reject(new Error(`drive ended without "${wanted}"`)), reject);
    });
  return { pid: child.pid as number, events, next };
}

export interface Setting {
  readonly folder: string;
  readonly seconds?: number;
  readonly seeds: readonly number[];
  /** The `main.js` of another build of the command line, to compare with. */
  readonly baseline?: string;
}

export function verdict(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}

export async function withRadio<Result>(
  world: WorldInput,
  options: Parameters<typeof startRadio>[1],
  work: (radio: RunningRadio) => Promise<Result>,
): Promise<Result> {
  const radio = await startRadio(world, options);
  try {
    return await work(radio);
  } finally {
    await radio.stop();
  }
}
