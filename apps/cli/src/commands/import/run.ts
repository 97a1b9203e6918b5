import { formatBand } from '@tuneplan/model';
import {
  importScenario,
  parseDuration,
  parseRate,
  selectChannels,
  type Channel,
  type Radio,
  type Station,
} from '@tuneplan/sdr';
import { UsageError } from '../../failure.js';
import { checkDestination, writeTo } from '../../io/destination.js';
import { counted, note } from '../../io/terminal.js';
import { readChannels, readSources } from '../cover/lists.js';
import type { ListFlags, RadioFlags } from '../cover/options.js';
import { bandFlag, fromFlag, receiverFlag, splitAssignment } from '../cover/values.js';

export interface ImportFlags extends ListFlags, RadioFlags {
  receiver?: string[];
  rate?: string[];
  sweep?: string[];
  avoid?: string[];
  slot: string;
  output?: string;
}

const DEFAULT_PERIOD_MS = { channel: 2000, sweep: 10_000 };
const MOST_UNSERVABLE_TOLD = 10;

/** Receivers that are set alike become one type. */
function receiversOf(flags: ImportFlags): Station['receivers'] {
  const kinds = new Map<string, { radio: Radio; count: number }>();
  for (const text of flags.receiver ?? [undefined]) {
    const { radio, count = 1 } = receiverFlag(text, flags);
    const key = JSON.stringify(radio);
    kinds.set(key, { radio, count: count + (kinds.get(key)?.count ?? 0) });
  }
  return [...kinds.values()];
}

function withRates(
  channels: readonly Channel[],
  texts: readonly string[],
  slotMs: number,
): Station['channels'] {
  let common = Math.min(1, slotMs / DEFAULT_PERIOD_MS.channel);
  const own = new Map<Channel, number>();
  for (const text of texts) {
    const [selector, value] = splitAssignment(text);
    const rate = parseRate(value, slotMs);
    if (selector === undefined) common = rate;
    else for (const channel of selectChannels(channels, selector)) own.set(channel, rate);
  }
  return channels.map((channel) => ({ ...channel, rate: own.get(channel) ?? common }));
}

function sweepsOf(
  texts: readonly string[],
  radios: readonly Radio[],
  slotMs: number,
): Station['sweeps'] {
  return texts.map((text) => {
    const [subject, value] = splitAssignment(text);
    const band = bandFlag('--sweep', subject ?? value);
    if (!radios.some(({ range }) => range[0] < band[1] && band[0] < range[1])) {
      throw new UsageError(`--sweep: ${formatBand(band)} lies outside every receiver's range`);
    }
    const rate =
      subject === undefined
        ? Math.min(1, slotMs / DEFAULT_PERIOD_MS.sweep)
        : fromFlag('--sweep', () => parseRate(value, slotMs));
    return { band, rate };
  });
}

export async function importLists(lists: readonly string[], flags: ImportFlags): Promise<void> {
  checkDestination(flags.output, lists);
  const receivers = receiversOf(flags);
  const radios = receivers.map(({ radio }) => radio);
  const slotMs = fromFlag('--slot', () => parseDuration(flags.slot));
  const sweeps = sweepsOf(flags.sweep ?? [], radios, slotMs);
  const avoid = flags.avoid?.map((text) => bandFlag('--avoid', text));
  const listed = await readChannels(await readSources(lists), flags, radios);
  const channels = fromFlag('--rate', () => withRates(listed.channels, flags.rate ?? [], slotMs));

  const { yaml, unservable } = importScenario({ receivers, slotMs, channels, sweeps, avoid });
  if (unservable.length > 0)
    note(
      `No receiver can serve ${counted(unservable.length, 'request')}, as marked in the scenario:`,
    );
  for (const { id, reason } of unservable.slice(0, MOST_UNSERVABLE_TOLD))
    note(`  ${id}: ${reason}`);
  if (unservable.length > MOST_UNSERVABLE_TOLD)
    note(`  and ${unservable.length - MOST_UNSERVABLE_TOLD} more`);
  await writeTo(flags.output, yaml);
}
