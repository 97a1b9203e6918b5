import { quote, suggest } from '@tuneplan/documents';
import { parseFrequency, TuneplanError, UNITS } from '@tuneplan/model';

/** Frequencies and widths are whole hertz. */
export interface Channel {
  readonly frequency: number;
  /** 12.5 kHz when absent. */
  readonly width?: number;
  readonly name?: string;
  /** As the list spells it, such as `AM` or `Narrow FM`. */
  readonly mode?: string;
  /** A weight: higher counts more. 1 when absent. */
  readonly priority?: number;
  /** The number under which trunk-recorder files this channel's calls. */
  readonly talkgroup?: number;
  /** The code that opens the squelch: a CTCSS tone in hertz, such as `94.8`, or a DCS code, such as `D023N`. */
  readonly tone?: string;
  /** The squelch level, in dB of full scale. */
  readonly squelch?: number;
  /** Whether trunk-recorder waits for its signal detector before it listens. */
  readonly signalDetector?: boolean;
  /** A longer text beside the name. */
  readonly description?: string;
  /** The kind of service, such as `Fire Dispatch`. */
  readonly tag?: string;
  /** The group that the list files it under, such as a town. */
  readonly category?: string;
  /** The trunked system, or the site of one, that it belongs to. */
  readonly system?: string;
  /** Marked as a control channel of a trunked system, primary or alternate. */
  readonly control?: boolean;
  /** Marked to be passed over in a scan. */
  readonly skip?: boolean;
}

export const DEFAULT_WIDTH = 12_500;

export function widthOf(channel: Channel): number {
  return channel.width ?? DEFAULT_WIDTH;
}

export function priorityOf(channel: Channel): number {
  return channel.priority ?? 1;
}

/** Weights further apart than this would drown in the solver's tolerances. */
export const PRIORITIES = 'a priority from 0.001 to 1000000';

export function isPriority(value: number): boolean {
  return value >= 1e-3 && value <= 1e6;
}

/**
 * One channel for each frequency, ascending. It has the greatest width and priority, and the first
 * name, mode and other details. It is a control channel if any says so, and skipped if all do. If
 * they have different tones it has none, since either would mute the other.
 * Throws a `TuneplanError` for a frequency, width or priority that no channel can have.
 */
export function mergeChannels(channels: readonly Channel[]): Channel[] {
  const merged = new Map<number, Channel>();
  const mixedTones = new Set<number>();
  for (const channel of channels) {
    checkChannel(channel);
    const first = merged.get(channel.frequency);
    // The caller's own channel is never changed.
    const kept: Mutable<Channel> = first ? { ...first } : channel;
    if (first?.tone && channel.tone && first.tone !== channel.tone)
      mixedTones.add(channel.frequency);
    if (first) mergeInto(kept, channel);
    if (mixedTones.has(channel.frequency)) delete kept.tone;
    merged.set(channel.frequency, kept);
  }
  return [...merged.values()].sort((a, b) => a.frequency - b.frequency);
}

export type Mutable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

/** Adds to `channel` what another of the same frequency says. */
export function mergeInto(channel: Mutable<Channel>, other: Channel): void {
  if (channel.width !== other.width) channel.width = Math.max(widthOf(channel), widthOf(other));
  if (channel.priority !== other.priority) {
    channel.priority = Math.max(priorityOf(channel), priorityOf(other));
  }
  if (other.control) channel.control = true;
  if (channel.skip && !other.skip) delete channel.skip;
  const fields: Record<string, unknown> = channel;
  for (const key in other) {
    const value = other[key as keyof Channel];
    if (value !== undefined && key !== 'skip') fields[key] ??= value;
  }
}

function checkChannel({ frequency, width = 0, priority = 1 }: Channel): void {
  const refuse = (expected: string, got: number): never => {
    throw new TuneplanError('invalid-input', `a channel: expected ${expected}, got ${got}`);
  };
  if (!Number.isSafeInteger(frequency) || frequency <= 0) {
    refuse('a frequency in whole hertz above 0', frequency);
  }
  if (!Number.isSafeInteger(width) || width < 0) refuse('a width in whole hertz', width);
  if (!isPriority(priority)) refuse(PRIORITIES, priority);
}

/** Text as people compare it: letter case and the way accents are stored do not count. */
export function folded(text: string): string {
  return text.normalize('NFKC').trim().toLowerCase();
}

/** The channels with this name, or else the one at this frequency, in whichever unit has one. */
export function selectChannels(channels: readonly Channel[], selector: string): Channel[] {
  const wanted = folded(selector);
  const named = channels.filter(({ name }) => name !== undefined && folded(name) === wanted);
  if (named.length > 0) return named;

  const readings = UNITS.map((unit) => tryFrequency(selector, unit));
  const tuned = channels.filter(({ frequency }) => readings.includes(frequency));
  if (tuned.length === 1) return tuned;
  const meant = suggest(
    selector,
    channels.flatMap(({ name }) => name ?? []),
  );
  throw new TuneplanError(
    'unknown-id',
    tuned.length > 1
      ? `${quote(selector)} could be several channels; write its unit`
      : `no channel has the name or frequency ${quote(selector)}${meant ? `; did you mean ${quote(meant)}?` : ''}`,
  );
}

/** Undefined for what is no frequency, or an absurdly high one. */
export function tryFrequency(...args: Parameters<typeof parseFrequency>): number | undefined {
  try {
    return parseFrequency(...args);
  } catch (error) {
    if (error instanceof TuneplanError) return undefined;
    throw error;
  }
}
