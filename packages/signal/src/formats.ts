import { heap, kernels, reserve } from './kernels.js';

/** The layouts of complex samples as bytes: I then Q, little-endian. */
export const SAMPLE_FORMATS = ['cu8', 'cs16', 'cf32'] as const;

/** Unsigned 8-bit around 127.5, signed 16-bit, or 32-bit floating point. */
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

const BYTES: Record<SampleFormat, number> = { cu8: 2, cs16: 4, cf32: 8 };
/** The integer formats are converted in pieces of so many numbers, which stay in the cache. */
const PIECE = 8192;
let scratch: { readonly from: number; readonly to: number } | undefined;

/** Runs a kernel over `count` numbers. */
function convert(
  kernel: `${'de' | 'en'}code${'Cu8' | 'Cs16'}`,
  count: number,
  source: ArrayBufferView,
  target: ArrayBufferView,
): void {
  const { from, to } = (scratch ??= { from: reserve(PIECE), to: reserve(PIECE) });
  const memory = new Uint8Array(heap().buffer);
  const [input, output] = [source, target].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  const [inSize, outSize] = [input.length / count, output.length / count];
  for (let at = 0; at < count; at += PIECE) {
    const length = Math.min(PIECE, count - at);
    memory.set(input.subarray(inSize * at, inSize * (at + length)), from);
    kernels()[kernel](length, from, to);
    output.set(memory.subarray(to, to + outSize * length), outSize * at);
  }
}

/**
 * The size of one complex sample.
 * @throws RangeError if the format is unknown.
 */
export function bytesPerSample(format: SampleFormat): number {
  if (!SAMPLE_FORMATS.includes(format)) {
    throw new RangeError(`A sample format is cu8, cs16 or cf32, not ${JSON.stringify(format)}.`);
  }
  return BYTES[format];
}

/**
 * Reads bytes as interleaved I and Q, with full scale at 1. Floats that are not finite become 0,
 * since one of them would spoil every filter and average after it.
 * @param into An array to use again. The result is its start, unless it is too short.
 * @throws RangeError if the bytes end inside a sample.
 */
export function decodeSamples(
  bytes: Uint8Array,
  format: SampleFormat,
  into?: Float32Array,
): Float32Array {
  const size = bytesPerSample(format);
  if (bytes.length % size !== 0) {
    throw new RangeError(`${bytes.length} bytes are not whole ${format} samples of ${size} bytes.`);
  }
  const length = (2 * bytes.length) / size;
  const samples =
    into && into.length >= length ? into.subarray(0, length) : new Float32Array(length);
  if (format !== 'cf32') {
    convert(format === 'cu8' ? 'decodeCu8' : 'decodeCs16', samples.length, bytes, samples);
  } else {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (let i = 0; i < samples.length; i++) {
      const value = view.getFloat32(4 * i, true);
      samples[i] = Number.isFinite(value) ? value : 0;
    }
  }
  return samples;
}

/**
 * Writes interleaved I and Q as bytes. The integer formats round, and clip at full scale.
 * @throws RangeError if an I has no Q.
 */
export function encodeSamples(samples: Float32Array, format: SampleFormat): Uint8Array {
  const bytes = new Uint8Array(sampleCount(samples) * bytesPerSample(format));
  if (format !== 'cf32') {
    // A caller without types may pass another kind of array.
    const floats = samples instanceof Float32Array ? samples : Float32Array.from(samples);
    convert(format === 'cu8' ? 'encodeCu8' : 'encodeCs16', samples.length, floats, bytes);
  } else {
    const view = new DataView(bytes.buffer);
    for (let i = 0; i < samples.length; i++) view.setFloat32(4 * i, samples[i], true);
  }
  return bytes;
}

/** Writes audio, one number a sample, as signed 16-bit integers. It rounds, and clips at ±1. */
export function encodeAudio(audio: Float32Array): Uint8Array {
  const bytes = new Uint8Array(2 * audio.length);
  convert('encodeCs16', audio.length, audio, bytes);
  return bytes;
}

export function sampleCount(samples: Float32Array): number {
  if (samples.length % 2 !== 0) {
    throw new RangeError(`Samples are pairs of I and Q, but there are ${samples.length} numbers.`);
  }
  return samples.length / 2;
}
