// Opens a device, holds what is asked against what it has, and sets it up.
import { firstFew, quote } from '@tuneplan/documents';
import { formatFrequency } from '@tuneplan/model';
import { formatSampleRate } from '@tuneplan/model/internal';
import type { SampleFormat } from '@tuneplan/signal';
import { Refusal, type ConnectionSettings } from '../reception/connection.js';
import type { Calls } from './calls.js';
import { pack, type Range } from './values.js';

/** What each driver calls its bias tee: Airspy and RTL-SDR, HackRF, and SDRplay. */
const BIAS_TEE_KEYS = ['biastee', 'bias_tx', 'biasT_ctrl'];
const DIRECT_SAMPLING_KEY = 'direct_samp';
/** A rate that is read back may be rounded this far, which is less than a crystal's error. */
const RATE_TOLERANCE = 1e-5;

export interface Device {
  readonly name: string;
  /** Where it can be tuned. None if it does not say. */
  readonly ranges: readonly Range[];
  readonly format: SampleFormat;
}

export function holds(ranges: readonly Range[], value: number): boolean {
  return ranges.length === 0 || ranges.some(([least, most]) => least <= value && value <= most);
}

function describeRanges(ranges: readonly Range[], format: (value: number) => string): string {
  return firstFew(ranges, ([least, most]) =>
    least === most ? format(least) : `${format(least)} to ${format(most)}`,
  );
}

export async function openDevice(calls: Calls, settings: ConnectionSettings): Promise<Device> {
  // The second key keeps the server from looking for the device on further servers.
  await calls.call('make', pack.kwargs({ ...settings.soapy, soapy_remote_no_deeper: '' }));
  const name = (await calls.call('getHardwareKey')).string();
  // Direct sampling changes the ranges.
  await setSwitches(calls, settings);
  await setRate(calls, settings.sampleRate);
  await setGains(calls, settings);
  await setCorrection(calls, settings.ppm);
  const ranges = (await calls.callChannel('getFrequencyRange')).ranges();
  const { reach = [] } = settings;
  const half = settings.sampleRate / 2;
  const beyond = reach.find(
    (frequency) =>
      !holds(
        ranges.map(([least, most]) => [least - half, most + half]),
        frequency,
      ),
  );
  if (beyond !== undefined) throw outOfRange(beyond, ranges);
  return { name, ranges, format: await chooseFormat(calls) };
}

export function outOfRange(frequency: number, ranges: readonly Range[]): Refusal {
  const reach = describeRanges(ranges, (hertz) => formatFrequency(Math.round(hertz)));
  return new Refusal(
    `it tunes ${reach}, and ${formatFrequency(frequency)} is asked for; give the receiver type that range`,
  );
}

async function setSwitches(
  calls: Calls,
  { biasTee, directSampling }: ConnectionSettings,
): Promise<void> {
  const keys = (await calls.call('getSettingInfo')).settingKeys();
  const set = async (key: string, value: string): Promise<unknown> =>
    calls.call('writeSetting', pack.string(key), pack.string(value));
  const biasKey = BIAS_TEE_KEYS.find((key) => keys.includes(key));
  if (biasKey) await set(biasKey, `${biasTee === true}`);
  else if (biasTee) throw new Refusal('its driver offers no bias tee');
  if (keys.includes(DIRECT_SAMPLING_KEY))
    await set(DIRECT_SAMPLING_KEY, directSampling ? { i: '1', q: '2' }[directSampling] : '0');
  else if (directSampling) throw new Refusal('its driver offers no direct sampling');
}

async function setRate(calls: Calls, rate: number): Promise<void> {
  const rates = (await calls.callChannel('getSampleRateRange')).ranges();
  const advice = 'give the receiver type a sampleRate that it has';
  if (!holds(rates, rate)) {
    const offered = describeRanges(rates, (value) => formatSampleRate(Math.round(value)));
    throw new Refusal(`it lacks ${formatSampleRate(rate)}; ${advice}: ${offered}`);
  }
  await calls.callChannel('setSampleRate', pack.float64(rate));
  const taken = (await calls.callChannel('getSampleRate')).float64();
  if (Math.abs(taken / rate - 1) <= RATE_TOLERANCE) return;
  throw new Refusal(
    `it took ${formatSampleRate(Math.round(taken))} for ${formatSampleRate(rate)}; ${advice}`,
  );
}

async function setGains(
  calls: Calls,
  { gain, gainStages = {} }: ConnectionSettings,
): Promise<void> {
  const stages = Object.entries(gainStages);
  if (gain === undefined && stages.length === 0) return;
  const check = (what: string, value: number, range: Range): void => {
    if (!holds([range], value))
      throw new Refusal(`its ${what} is ${range.join(' to ')} dB, and ${value} is asked for`);
  };
  if ((await calls.callChannel('hasGainMode')).bool())
    await calls.callChannel('setGainMode', pack.bool(false));
  if (gain !== undefined) {
    check('gain', gain, (await calls.callChannel('getGainRange')).range());
    await calls.callChannel('setGain', pack.float64(gain));
  }
  const names = (await calls.callChannel('listGains')).strings();
  for (const [asked, value] of stages) {
    const name = names.find((one) => one.toLowerCase() === asked.toLowerCase());
    if (name === undefined)
      throw new Refusal(
        `it has no gain stage ${quote(asked)}; it has ${firstFew(names, quote) || 'none'}`,
      );
    check(
      `stage ${name}`,
      value,
      (await calls.callChannel('getGainElementRange', pack.string(name))).range(),
    );
    await calls.callChannel('setGainElement', pack.string(name), pack.float64(value));
  }
}

async function setCorrection(calls: Calls, ppm: number | undefined): Promise<void> {
  if (ppm === undefined) return;
  if ((await calls.callChannel('hasFrequencyCorrection')).bool())
    await calls.callChannel('setFrequencyCorrection', pack.float64(ppm));
  else if (ppm !== 0) throw new Refusal('its driver takes no ppm correction');
}

/** The smallest that loses nothing of what the radio gives. */
async function chooseFormat(calls: Calls): Promise<SampleFormat> {
  const native = (await calls.callChannel('getNativeStreamFormat')).string();
  const offered = (await calls.callChannel('getStreamFormats')).strings();
  const isShallow = /^C[SU](8|12|16)$/.test(native);
  const wanted = [
    ...(native === 'CU8' ? ['cu8'] : []),
    ...(isShallow ? ['cs16', 'cf32'] : ['cf32', 'cs16']),
  ] as SampleFormat[];
  const format = wanted.find((one) => offered.includes(one.toUpperCase()));
  if (format) return format;
  throw new Refusal(`it offers ${offered.join(', ')}, and neither CS16 nor CF32`);
}
