// What the --exec flags ask for.
import { quote } from '@tuneplan/documents';
import { formatFrequency, type Emitter, type Track } from '@tuneplan/model';
import {
  bytesPerFed,
  usualBlockBytes,
  type DecoderSettings,
  type FeedFormat,
} from '@tuneplan/sdr/decoders';
import { MODULATIONS, SAMPLE_FORMATS } from '@tuneplan/signal';
import { UsageError } from '../../../failure.js';
import { frequencyFlag, splitAssignment } from '../../cover/values.js';
import { trackNamed } from '../track-names.js';
import type { ExecFlags } from './options.js';

const USUAL_RATES = { samples: 250_000, audio: 48_000 };
const RATES = { lowest: 1000, highest: 20_000_000 };
const WIDTHS = { narrowest: 100, widestShare: 0.95, widestAudio: 1_000_000 };
const LARGEST_BLOCK = 2 ** 24;

export interface ExecSettings extends DecoderSettings {
  readonly emitters: readonly Emitter[];
  readonly bandwidth?: number;
}

/** Both an id and a command may hold `=`, so the longest id that fits is taken. */
function readCommand(text: string, tracks: readonly Track[]): { track: Track; command: string } {
  const [name = text.split('=')[0]] = tracks
    .map(({ id }) => id)
    .filter((id) => text.startsWith(`${id}=`))
    .sort((a, b) => b.length - a.length);
  const command = text.slice(name.length + 1);
  if (name !== '' && command.trim() !== '')
    return { track: trackNamed('--exec', name, tracks), command };
  throw new UsageError(
    `--exec: expected ID=COMMAND, such as 'door=rtl_433 -r cu8:-', got ${quote(text)}`,
  );
}

/** Reads a flag's `VALUE`s and `ID=VALUE`s, and gives the value for an id. */
function perDecoder<T>(
  flag: string,
  texts: readonly string[] = [],
  { tracks, ids }: { tracks: readonly Track[]; ids: readonly string[] },
  read: (flag: string, text: string) => T,
): (id: string) => T | undefined {
  const values = new Map<string | undefined, T>();
  for (const [name, value] of texts.map(splitAssignment)) {
    const id = name === undefined ? undefined : trackNamed(flag, name, tracks).id;
    if (id === undefined ? ids.length === 0 : !ids.includes(id))
      throw new UsageError(`${flag}: there is no --exec${id ? ` for ${quote(id)}` : ''}`);
    values.set(id, read(flag, value));
  }
  return (id) => values.get(id) ?? values.get(undefined);
}

function readFormat(flag: string, text: string): FeedFormat {
  const format = [...SAMPLE_FORMATS, ...MODULATIONS].find((name) => name === text.toLowerCase());
  if (format) return format;
  throw new UsageError(
    `${flag}: expected cu8, cs16 or cf32, or fm or am for audio, got ${quote(text)}`,
  );
}

function readRate(flag: string, text: string): number {
  const rate = frequencyFlag(flag, text);
  if (rate >= RATES.lowest && rate <= RATES.highest) return rate;
  throw new UsageError(`${flag}: expected a rate from 1k to 20M, got ${quote(text)}`);
}

function readBlock(flag: string, text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_BLOCK) return Number(text);
  throw new UsageError(`${flag}: expected 0 to ${LARGEST_BLOCK} bytes, got ${quote(text)}`);
}

export function readExecFlags(flags: ExecFlags, tracks: readonly Track[]): ExecSettings[] {
  const commands = (flags.exec ?? []).map((text) => readCommand(text, tracks));
  const ids = commands.map(({ track }) => track.id);
  const twice = ids.find((id, at) => ids.indexOf(id) < at);
  if (twice !== undefined)
    throw new UsageError(`--exec: ${quote(twice)} is named twice, and a track has one decoder`);
  const formatOf = perDecoder('--exec-format', flags.execFormat, { tracks, ids }, readFormat);
  const rateOf = perDecoder('--exec-rate', flags.execRate, { tracks, ids }, readRate);
  const widthOf = perDecoder('--exec-width', flags.execWidth, { tracks, ids }, frequencyFlag);
  const blockOf = perDecoder('--exec-block', flags.execBlock, { tracks, ids }, readBlock);

  return commands.map(({ track: { id, emitters }, command }) => {
    const format = formatOf(id) ?? 'cu8';
    const isAudio = MODULATIONS.some((name) => name === format);
    const sampleRate = rateOf(id) ?? USUAL_RATES[isAudio ? 'audio' : 'samples'];
    const bandwidth = widthOf(id);
    const widest = isAudio ? WIDTHS.widestAudio : Math.floor(WIDTHS.widestShare * sampleRate);
    if (bandwidth !== undefined && (bandwidth < WIDTHS.narrowest || bandwidth > widest)) {
      throw new UsageError(
        `--exec-width: the ${isAudio ? 'format' : 'rate'} of ${quote(id)} allows ${formatFrequency(WIDTHS.narrowest)} to ${formatFrequency(widest)}, got ${formatFrequency(bandwidth)}`,
      );
    }
    const blockBytes = blockOf(id) ?? usualBlockBytes(command, format);
    if (blockBytes % bytesPerFed(format) !== 0) {
      throw new UsageError(
        `--exec-block: expected whole ${format} samples of ${bytesPerFed(format)} bytes, got ${blockBytes}`,
      );
    }
    const [low, high] = emitters[0].band;
    const frequency = Math.round((low + high) / 2);
    return { id, command, emitters, frequency, format, sampleRate, bandwidth, blockBytes };
  });
}
