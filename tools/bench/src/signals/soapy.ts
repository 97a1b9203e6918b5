// 10 MS/s of 16-bit samples through SoapySDRServer, with eight channels and a survey.
import { cliPath, SOAPY_ADDRESS, SoapyHost, soapyLacks } from '@tuneplan/test-support';
import { markdownTable } from '../figures.js';
import { carriersOf, percent, requestsOf, timeDrive, type Work } from './cpu.js';
import { dongleScenario, verdict, type Setting } from './driving.js';

const WORK: Work = {
  channels: [431.5, 432.5, 433.2, 434, 435.6, 436.4, 437.5, 438.5],
  channelRate: 250_000,
  survey: [431, 439],
};

export async function soapy(setting: Setting): Promise<void> {
  const lack = soapyLacks();
  if (lack) throw new Error(`This needs ${lack}.`);
  const host = await SoapyHost.create(setting.folder);
  try {
    await host.serve(carriersOf(WORK));
    const dongle = dongleScenario(requestsOf(WORK));
    const receiverTypes = [{ id: 'airspy', preset: 'airspy-r2', perNode: 1 } as const];
    const scenario = { ...dongle, system: { ...dongle.system, receiverTypes } };
    const command = [...host.inside, process.execPath, cliPath];
    const { share, fed, events } = await timeDrive(
      WORK,
      { scenario, server: SOAPY_ADDRESS, command },
      setting,
    );
    const losses = events.filter(({ event }) =>
      ['gap', 'lost', 'overloaded', 'overflow'].includes(event),
    );
    const row = markdownTable('share of one core', 'samples fed', 'losses', 'target');
    row(percent(share), percent(fed), losses.length, verdict(share < 0.5 && losses.length === 0));
  } finally {
    await host.close();
  }
}
