import {
  bytesPerSample,
  encodeSamples,
  type Modulation,
  type SampleFormat,
} from '@tuneplan/signal';

/** I and Q, or the audio of a modulation as signed 16-bit mono. */
export type FeedFormat = SampleFormat | Modulation;

/** rtl_433 takes a message to be over only after a pause of up to this long. */
const PAUSE_SECONDS = 0.1;

function isAudio(format: FeedFormat): format is Modulation {
  return format === 'fm' || format === 'am';
}

/** The size of one sample. */
export function bytesPerFed(format: FeedFormat): number {
  return isAudio(format) ? 2 : bytesPerSample(format);
}

export function silence(bytes: number, format: FeedFormat): Buffer {
  return Buffer.alloc(bytes, isAudio(format) ? 0 : encodeSamples(new Float32Array(2), format));
}

/** How many bytes the command reads before it looks at any, where that is known. Otherwise 0. */
export function usualBlockBytes(command: string, format: FeedFormat): number {
  if (!/(?:^|[\s/\\'"|;&(])rtl_433(?:\.exe)?(?:$|[\s'"])/i.test(command)) return 0;
  return format === 'cf32' ? 2 ** 19 : 2 ** 18;
}

/** Silence that makes a decoder deal now with the end of a stay, and not at the next visit. */
export function padding(
  writtenBytes: number,
  settings: { format: FeedFormat; sampleRate: number; blockBytes: number },
): Uint8Array {
  const { format, sampleRate, blockBytes } = settings;
  const least = writtenBytes + bytesPerFed(format) * Math.ceil(PAUSE_SECONDS * sampleRate);
  return silence(Math.ceil(least / blockBytes) * blockBytes - writtenBytes, format);
}
