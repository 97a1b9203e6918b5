import {
  formatBand,
  formatFrequency,
  LIMITS,
  listGoals,
  resolveScenario,
  TuneplanError,
  type Band,
  type ReceiverTypeInput,
  type ScenarioInput,
  type SurveyInput,
  type TrackInput,
  type Unservable,
} from '@tuneplan/model';
import { enforceYamlLimits } from '@tuneplan/model/documents';
import { mergeChannels, priorityOf, widthOf, type Channel } from '../channel.js';
import { checkRadio, presetOf, receiverTypeOf, type Radio } from '../radio.js';
import { scenarioYaml } from './yaml.js';

/** Rates are visits per slot, as `parseRate` gives them. Frequencies are whole hertz. */
export interface Station {
  readonly receivers: readonly { readonly radio: Radio; readonly count: number }[];
  readonly slotMs: number;
  readonly channels: readonly (Channel & { readonly rate: number })[];
  readonly sweeps?: readonly { readonly band: Band; readonly rate: number }[];
  readonly avoid?: readonly Band[];
}

export interface Imported {
  readonly scenario: ScenarioInput;
  /** The scenario with comments, for people to edit. */
  readonly yaml: string;
  /** What is in the scenario, but out of every receiver's reach. */
  readonly unservable: readonly Unservable[];
}

const LONGEST_NAME = 100;
const PLAN_LENGTHS = { least: 20, most: 1000 };

const megahertz = (hertz: number): number => hertz / 1e6;
const inMegahertz = (band: Band): number[] => band.map(megahertz);

/** A scenario in which the receivers share the channels and sweeps in time. */
export function importScenario(station: Station): Imported {
  const { slotMs, sweeps = [], avoid = [] } = station;
  if (station.channels.length + sweeps.length === 0) {
    throw new TuneplanError(
      'invalid-input',
      'nothing to listen to; give a list or a band to sweep',
    );
  }
  const [requestId, typeId] = [uniqueIds(), uniqueIds()];
  const tracks = tracksOf(station.channels, requestId);
  const surveys = sweeps.map(({ band, rate }): SurveyInput => ({
    id: requestId(`sweep ${formatBand(band)}`),
    band: inMegahertz(band),
    rate,
  }));
  const noise = avoid.map((band) => ({
    id: requestId(`avoid ${formatBand(band)}`),
    band: inMegahertz(band),
  }));
  const receiverTypes = station.receivers.map(({ radio, count }) => ({
    id: typeId(radio.name),
    perNode: count,
    ...hardwareOf(radio),
  }));

  // A plan that is played in a loop must be long enough to visit the rarest request.
  const rarest = [...tracks, ...surveys].reduce((least, { rate = 1 }) => Math.min(least, rate), 1);
  const receivers = receiverTypes.reduce((sum, { perNode }) => sum + perNode, 0);
  const longest = Math.min(PLAN_LENGTHS.most, Math.floor(LIMITS.planCells / receivers));
  const planLength = Math.max(PLAN_LENGTHS.least, Math.min(longest, Math.ceil(1 / rarest - 1e-9)));

  const scenario: ScenarioInput = {
    version: 1,
    unit: 'MHz',
    system: { nodes: 1, slotMs, receiverTypes },
    options: { planLength },
    ...(tracks.length > 0 && { tracks }),
    ...(surveys.length > 0 && { surveys }),
    ...(noise.length > 0 && { noise }),
  };
  const { unservable } = listGoals(resolveScenario(scenario));
  const yaml = scenarioYaml(scenario, unservable);
  enforceYamlLimits(yaml, 'keep fewer channels with --where');
  return { scenario, yaml, unservable };
}

function uniqueIds(): (wish: string) => string {
  const taken = new Set<string>();
  return (wish) => {
    let id = wish;
    for (let copy = 2; taken.has(id); copy++) id = `${wish} (${copy})`;
    taken.add(id);
    return id;
  };
}

function tracksOf(channels: Station['channels'], idFor: (wish: string) => string): TrackInput[] {
  const rates = new Map<number, number>();
  for (const { frequency, rate } of channels)
    rates.set(frequency, Math.max(rate, rates.get(frequency) ?? 0));
  return mergeChannels(channels).map((channel) => {
    const { frequency, name = '' } = channel;
    // Bands are whole hertz, so an odd width is rounded outwards.
    const half = Math.ceil(widthOf(channel) / 2);
    const shortName = [...name].slice(0, LONGEST_NAME).join('');
    return {
      id: idFor(`${formatFrequency(frequency)} ${shortName}`.trim()),
      emitters: [{ band: inMegahertz([Math.max(0, frequency - half), frequency + half]) }],
      rate: rates.get(frequency),
      ...(priorityOf(channel) !== 1 && { priority: channel.priority }),
    };
  });
}

function hardwareOf(radio: Radio): Omit<ReceiverTypeInput, 'id' | 'perNode'> {
  checkRadio(radio);
  const { name, range, sampleRate, usable, dcGuard } = radio;
  const known = presetOf(name);
  const holds = (bands: readonly Band[], band: Band): boolean =>
    bands.some((other) => other.join() === band.join());
  const fits =
    known && holds([known.range], range) && known.holes.every((hole) => holds(radio.holes, hole));
  const preset = fits ? known : undefined;
  const holes = radio.holes.filter((hole) => !holds(preset?.holes ?? [], hole)).map(inMegahertz);
  const common = { sampleRate: megahertz(sampleRate), ...(holes.length > 0 && { holes }) };
  if (preset) {
    return {
      preset: name as ReceiverTypeInput['preset'],
      ...common,
      usable,
      dcGuard: megahertz(dcGuard),
    };
  }
  const bands = receiverTypeOf(radio).shapes[0].bands.map(inMegahertz);
  return { range: inMegahertz(range), ...common, shapes: [{ bands }] };
}
