import { listReceivers, resolveScenario } from '@tuneplan/model';
import { createPlanner, type StrategyName } from '@tuneplan/planner';
import { tunerSettings } from '@tuneplan/sdr';
import { plannerForDecoders, WidthPlanner } from '@tuneplan/sdr/decoders';
import { FilterBanks } from '@tuneplan/sdr/receive';
import { allowForSettling, Reception } from '@tuneplan/sdr/rtl-tcp';
import { UsageError } from '../../failure.js';
import { readScenario } from '../../io/scenario.js';
import { note } from '../../io/terminal.js';
import { describeGivenUp, GivenUpLog } from '../../views/deadlines.js';
import { describeUnservable } from '../../views/score.js';
import { prepareDecoders } from './exec/exec.js';
import type { ExecFlags } from './exec/options.js';
import { readExecFlags, type ExecSettings } from './exec/settings.js';
import { stoppingGently } from './interruption.js';
import { describeEvent, logEvent, type DriveEvent } from './log.js';
import { measureSettles } from './measure-settle.js';
import type { OpenOutput, Output, OutputContext } from './output.js';
import { preparePage } from './page/page.js';
import { prepareRecord } from './record.js';
import { prepareServers, readServeFlags, type Served } from './serve.js';
import { serversFor, type ServerFlags } from './servers.js';
import type { SignalFlags } from './signal-options.js';
import { prepareSurvey } from './survey.js';

export interface DriveFlags extends ExecFlags, ServerFlags, SignalFlags {
  gain?: number;
  measureSettle?: string[];
  ppm?: number[];
  slots?: number;
  align?: boolean;
  page?: number;
  json?: boolean;
  seed: number;
  strategy: StrategyName;
}

function usesSamples({ exec, serve, power, detect, record, page }: DriveFlags): boolean {
  return [exec, serve, power, detect, record, page].some((flag) => flag !== undefined);
}

/** In the order of opening: a port that is taken is found before a file is touched. */
function prepareOutputs(
  flags: DriveFlags,
  decoders: readonly ExecSettings[],
  served: readonly Served[],
  context: OutputContext,
): OpenOutput[] {
  return [
    preparePage(flags, context),
    ...prepareServers(served, context),
    prepareSurvey(flags, context),
    prepareRecord(flags, context),
    ...prepareDecoders(decoders, context),
  ].filter((open) => open !== undefined);
}

/** One that fails does not keep the others from closing. */
async function closeAll(outputs: readonly Output[]): Promise<void> {
  const results = await Promise.allSettled(outputs.map(async (output) => output.close?.()));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

export async function drive(path: string, flags: DriveFlags): Promise<void> {
  const { server: names = [], gain, slots, align, json = false, seed, strategy } = flags;
  const input = await readScenario(path, 'now');
  const asked = resolveScenario(input);
  const receivers = listReceivers(asked.system);
  const addresses = serversFor(receivers, flags);
  const { tuners, notes } = tunerSettings(input, receivers, { ppm: flags.ppm });
  const rates = tuners.map(({ sampleRate }) => sampleRate);
  const servers = addresses.map((address, at) => ({
    ...address,
    ppm: flags.ppm && tuners[at].ppm,
  }));
  if (flags.measureSettle) {
    if (usesSamples(flags))
      throw new UsageError('--measure-settle plays no plan, so it takes no output');
    const radios = receivers.map((receiver, at) => ({
      ...receiver,
      server: servers[at],
      sampleRate: rates[at],
      gain,
    }));
    return measureSettles(flags.measureSettle, radios, json);
  }
  const presets = new Map(receivers.map(({ type }, at) => [type, tuners[at].preset]));
  const settled = usesSamples(flags)
    ? allowForSettling(asked, presets)
    : { scenario: asked, notes: [] };
  const decoders = readExecFlags(flags, asked.tracks);
  const served = readServeFlags(flags.serve ?? [], asked.tracks);
  const decoded = [...decoders, ...served.map(({ track }) => track)].map(({ id }) => id);
  const planned = await plannerForDecoders(settled.scenario, decoded, (scenario) =>
    createPlanner(scenario, { seed, strategy }),
  );
  const { planner } = planned;

  const told = new GivenUpLog();
  const outputs: Output[] = [];
  const report = (event: DriveEvent): void => {
    logEvent(reception.slot, event, json);
    for (const output of outputs) output.onEvent?.(event, describeEvent(event));
  };
  const reception = new Reception(planner, {
    servers,
    gain,
    onGivenUp: (entries) => told.add(entries).map(describeGivenUp).forEach(note),
    onEvent: (event) =>
      report('receiver' in event ? { ...event, server: names[event.receiver] } : event),
  });
  for (const line of [...notes, ...settled.notes, ...planned.notes]) note(line);
  for (const entry of planner.unservable) note(describeUnservable(entry));
  const openers = prepareOutputs(flags, decoders, served, {
    planner,
    asked,
    widths: new WidthPlanner(planner, rates),
    sampleRates: rates,
    banks: new FilterBanks(),
    status: () => reception.status(),
    report,
  });

  await stoppingGently(
    () => reception.stop(),
    async () => {
      try {
        await reception.connect();
        for (const open of openers) if (!reception.stopped) outputs.push(await open());
        await reception.play({ consumers: outputs, slots, align });
      } finally {
        reception.stop();
        await closeAll(outputs);
      }
      logEvent(reception.slot, { event: 'stopped' }, json);
    },
  );
}
