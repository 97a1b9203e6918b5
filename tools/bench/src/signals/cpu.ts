// The processor time of `drive` on one 2.4 MS/s stream, with channels and a survey.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { ScenarioInput } from '@tuneplan/model';
import { cliPath, radioWorld } from '@tuneplan/test-support';
import { markdownTable } from '../figures.js';
import {
  dongleScenario,
  startDrive,
  verdict,
  withRadio,
  type LoggedEvent,
  type Setting,
} from './driving.js';
import { judgeSweep, readSweeps } from './sweeps.js';
import { carrierAt } from './worlds.js';

/** Starting up and compiling are not counted. */
const WARM_UP_SECONDS = 3;

/** User and system time of all threads, without children. Linux counts it in hundredths. */
function cpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** The frequency of a clean tone in `cu8` samples, from the mean turn between neighbours. */
function toneIn(bytes: Uint8Array, sampleRate: number): number {
  let [re, im] = [0, 0];
  for (let at = 0; at + 3 < bytes.length; at += 2) {
    const [i, q, nextI, nextQ] = [0, 1, 2, 3].map((k) => bytes[at + k] - 127.5);
    re += nextI * i + nextQ * q;
    im += nextQ * i - nextI * q;
  }
  return (Math.atan2(im, re) / (2 * Math.PI)) * sampleRate;
}

export interface Work {
  /** In MHz, all in one window, so that no sample is lost to a retune. */
  readonly channels: readonly number[];
  readonly channelRate: number;
  readonly survey?: readonly [number, number];
}

/** How far above its middle each channel's carrier lies. */
function toneOf({ channelRate }: Work, channel: number): number {
  return (channelRate / 25) * (1 + (channel % 4));
}

export function carriersOf(work: Work): number[] {
  return work.channels.map((place, at) => place + toneOf(work, at) / 1e6);
}

export function requestsOf({ channels, channelRate, survey }: Work): Partial<ScenarioInput> {
  const half = channelRate / 5e6;
  return {
    tracks: channels.map((place, at) => ({
      id: `channel-${at}`,
      emitters: [{ band: [place - half, place + half] }],
      rate: 1,
    })),
    surveys: survey && [{ id: 'around', band: [...survey], rate: 1 }],
  };
}

/** Runs `drive`, and checks each channel's tone and the survey. `fed` is the least share of samples. */
export async function timeDrive(
  work: Work,
  {
    scenario,
    server,
    command,
  }: { scenario: ScenarioInput; server: string; command: readonly string[] },
  { folder, seconds = 20 }: Setting,
): Promise<{ share: number; fed: number; events: LoggedEvent[] }> {
  const { channels, channelRate, survey } = work;
  const fileOf = (at: number): string => join(folder, `channel-${at}.cu8`);
  const csv = join(folder, 'cpu.csv');
  const flags = [
    ...channels.flatMap((_, at) => ['--exec', `channel-${at}=cat > '${fileOf(at)}'`]),
    ...(channels.length > 0 ? ['--exec-rate', `${channelRate}`] : []),
    ...(survey ? ['--power', csv, '--detect'] : []),
  ];
  const run = startDrive(scenario, server, WARM_UP_SECONDS + seconds + 1, flags, command);
  await run.next('tuned');
  await setTimeout(1000 * WARM_UP_SECONDS);
  const [cpuBefore, before] = [cpuSeconds(run.pid), performance.now()];
  await setTimeout(1000 * seconds);
  const share = (1000 * (cpuSeconds(run.pid) - cpuBefore)) / (performance.now() - before);
  const events = await run.events;

  const fed = channels.map((_, at) => {
    const bytes = readFileSync(fileOf(at));
    const tone = toneIn(bytes.subarray(-2 * channelRate), channelRate);
    if (!(Math.abs(tone - toneOf(work, at)) < channelRate / 200))
      throw new Error(`channel ${at} heard ${tone} Hz`);
    return bytes.length / 2 / channelRate / (WARM_UP_SECONDS + seconds + 1);
  });
  if (survey) {
    const { step, sweeps } = readSweeps(readFileSync(csv, 'utf8'));
    const hertz = carriersOf(work).map((place) => place * 1e6);
    const errors = sweeps.flatMap((sweep) => judgeSweep(sweep, step, hertz).errors);
    if (sweeps.length === 0 || Math.max(...errors) > 2) throw new Error('the survey is wrong');
    rmSync(csv);
  }
  return { share, fed: Math.min(1, ...fed), events };
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export async function cpu(setting: Setting): Promise<void> {
  const narrow = Array.from({ length: 32 }, (_, at) => 433.2 + 0.05 * at);
  const cases: Record<string, Work> = {
    'four channels at 250 kS/s, and a survey': {
      channels: [433.2, 433.6, 434.3, 434.7],
      channelRate: 250_000,
      survey: [433, 434.9],
    },
    '32 channels at 24 kS/s': { channels: narrow, channelRate: 24_000 },
  };
  const row = markdownTable(
    'work',
    'share of one core',
    'samples fed',
    "the baseline's",
    'ratio',
    'target',
  );
  for (const [name, work] of Object.entries(cases)) {
    const world = radioWorld(carriersOf(work).map((place) => carrierAt(place, 30)));
    const scenario = dongleScenario(requestsOf(work));
    const time = (cli: string): ReturnType<typeof timeDrive> =>
      withRadio(world, {}, ({ address }) =>
        timeDrive(work, { scenario, server: address, command: [process.execPath, cli] }, setting),
      );
    const { share, fed } = await time(cliPath);
    const before = setting.baseline ? (await time(setting.baseline)).share : undefined;
    const compared = before
      ? [percent(before), (share / before).toFixed(2), verdict(share <= before / 4 && fed > 0.95)]
      : ['', '', ''];
    row(name, percent(share), percent(fed), ...compared);
  }
}
