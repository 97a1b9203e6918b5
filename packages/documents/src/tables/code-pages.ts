import { analyse } from 'chardet';
import { quote } from '../wording.js';
import { TableError } from './error.js';

export const WESTERN = 'windows-1252';

const ALIASES = new Map([
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
]);
const WINDOWS_CODE_PAGE = /^(windows-125\d|shift_jis|gb18030|big5|euc-kr)$/i;
const SAMPLE_BYTES = 20_000;
const SURE_PERCENT = 60;

/** A few names are too little for statistics, so these ask only that the words look like words. */
const LOOKS: readonly [encoding: string, notLikeIt: RegExp][] = [
  [WESTERN, /[^\0-\x7f]{3}|[\x80-\x9f]/],
  ['windows-1251', /[^\0-\x7fА-яЁёЄєІіЇїҐґ№«»–—°\s]|[а-я][А-Я]|[А-Я]{2}[а-я]/],
  ['euc-kr', /[^\0-\x7f가-힣]/],
  ['shift_jis', /[^\0-\x7f\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/],
  ['gbk', /[^\0-\x7f\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]/],
];

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(ALIASES.get(encoding.toLowerCase()) ?? encoding);
  } catch {
    throw new TableError(
      'invalid-input',
      `expected an encoding such as utf-8, windows-1251 or shift_jis, got ${quote(encoding)}`,
    );
  }
  // Without `stream`, Node 20 reads windows-1252 as Latin-1, which lacks € and the dashes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** UTF-8 in which another editor has left single bytes of its own. */
export function mendUtf8(bytes: Uint8Array): string {
  const western = decodeAs(
    WESTERN,
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  const encoder = new TextEncoder();
  const parts = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes).split('\ufffd');
  let at = 0;
  const mended = parts.map((part) => {
    at += encoder.encode(part).length;
    // The decoder gave up on this byte and on the continuation bytes that it had read after it.
    const from = at++;
    const unfinished = bytes[from] >= 0xe0 && bytes[from] <= 0xf4;
    const bad = (end: number): string => new TextDecoder().decode(bytes.subarray(from, end));
    while (unfinished && at < bytes.length && bad(at + 1) === '\ufffd') at++;
    return part + Array.from(bytes.subarray(from, at), (byte) => western[byte]).join('');
  });
  return mended.join('');
}

/** The cells that hold bytes above ASCII. The rest of a table would only mislead the detector. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const separators = new Set([...',;\t\r\n"'].map((character) => character.charCodeAt(0)));
  const sample: number[] = [];
  let [start, high] = [0, false];
  for (let at = 0; at <= bytes.length && sample.length < SAMPLE_BYTES; at++) {
    if (at < bytes.length && !separators.has(bytes[at])) {
      high ||= bytes[at] > 0x7f;
      continue;
    }
    if (high) sample.push(...bytes.subarray(start, Math.min(at, start + 1000)), 0x20);
    [start, high] = [at + 1, false];
  }
  return Uint8Array.from(sample);
}

export function guessCodePage(bytes: Uint8Array): string {
  const sample = sampleOf(bytes);
  const likeliest = analyse(sample).find(({ name }) => WINDOWS_CODE_PAGE.test(name));
  const byStatistics = likeliest?.name.toLowerCase() ?? WESTERN;
  if (likeliest && likeliest.confidence >= SURE_PERCENT) return byStatistics;
  return (
    LOOKS.find(([encoding, odd]) => !odd.test(decodeAs(encoding, sample)))?.[0] ?? byStatistics
  );
}
