import { TuneplanError } from '@tuneplan/model';
import { decodeText, detectEncoding, enforceLimit, quote } from '@tuneplan/model/documents';
import { analyse } from 'chardet';
import { LIST_LIMITS } from '../limits.js';

const WESTERN = 'windows-1252';
const CODE_PAGES = /^(windows-125\d|shift_jis|gb18030|big5|euc-kr)$/i;
const SAMPLED_WORDS = 2000;

/** The lines of a list, whatever its encoding and line ends. A guess is told in `notes`. */
export function decodeLines(
  content: string | Uint8Array,
  encoding: string | undefined,
  notes: string[],
): string[] {
  enforceLimit(content.length, LIST_LIMITS.bytes, 'bytes in the list', []);
  const text = typeof content === 'string' ? content : decode(content, encoding, notes);
  const lines = text.replace(/^\ufeff+/, '').split(/\r\n?|\n/, LIST_LIMITS.lines + 2);
  if (lines.at(-1) === '') lines.pop();
  if (lines.length > LIST_LIMITS.lines) {
    const limit = LIST_LIMITS.lines.toLocaleString('en-US');
    throw new TuneplanError('limit-exceeded', `more lines than the limit of ${limit}`);
  }
  const long = lines.findIndex((line) => line.length > LIST_LIMITS.lineLength);
  if (long >= 0) {
    enforceLimit(lines[long].length, LIST_LIMITS.lineLength, `characters in line ${long + 1}`, []);
  }
  return lines;
}

function decode(bytes: Uint8Array, encoding: string | undefined, notes: string[]): string {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === 'PK\x03\x04' || start === '\xd0\xcf\x11\xe0') {
    throw new TuneplanError('syntax', 'this is a workbook or an archive; save the list as CSV');
  }
  if (encoding !== undefined) return decodeAs(encoding, bytes);
  if (detectEncoding(bytes) !== 'utf-8') return decodeText(bytes);
  const lossy = new TextDecoder().decode(bytes);
  if (!lossy.includes('\ufffd') || isUtf8(bytes)) return lossy;

  // Digits and separators are the same in every code page, so a wrong guess can only spoil names.
  const words = nonAsciiWords(bytes);
  const damagedUtf8 = 2 * (lossy.match(/\ufffd/g)?.length ?? 0) <= countUtf8Letters(lossy);
  if (damagedUtf8) {
    const line = lossy.slice(0, lossy.indexOf('\ufffd')).split('\n').length;
    notes.push(`Line ${line} has a byte that is not in the UTF-8 encoding; it was read as \ufffd.`);
    return lossy;
  }
  const guess = guessCodePage(words);
  notes.push(
    `The text encoding is not UTF-8, so it was read as ${guess}. If names look wrong, set --encoding.`,
  );
  return decodeAs(guess, bytes);
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const label = encoding
    .replace(/^cp932$/i, 'shift_jis')
    .replace(/^cp936$/i, 'gbk')
    .replace(/^cp949$/i, 'euc-kr')
    .replace(/^cp950$/i, 'big5');
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(label);
  } catch {
    throw new TuneplanError(
      'invalid-input',
      `expected an encoding such as utf-8, windows-1251 or shift_jis, got ${quote(encoding)}`,
    );
  }
  // Without `stream`, Node 20 reads windows-1252 as Latin-1, which lacks € and the dashes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    decodeText(bytes);
    return true;
  } catch {
    return false;
  }
}

function countUtf8Letters(text: string): number {
  return text.match(/[\u0080-\ufffc]/g)?.length ?? 0;
}

/** The cells that hold bytes above ASCII. The rest of a list would only mislead the detector. */
function nonAsciiWords(bytes: Uint8Array): Uint8Array[] {
  const separators = new Set([...',;\t\r\n"'].map((character) => character.charCodeAt(0)));
  const words: Uint8Array[] = [];
  let [start, high] = [0, false];
  for (let at = 0; at <= bytes.length && words.length < SAMPLED_WORDS; at++) {
    if (at < bytes.length && !separators.has(bytes[at])) {
      high ||= bytes[at] > 0x7f;
      continue;
    }
    if (high) words.push(bytes.subarray(start, Math.min(at, start + 200)));
    [start, high] = [at + 1, false];
  }
  return words;
}

function guessCodePage(words: readonly Uint8Array[]): string {
  const sample = Uint8Array.from(words.flatMap((word) => [...word, 0x20]));
  const high = sample.filter((byte) => byte > 0x7f).length;
  const paired = sample.filter((byte, at) => byte > 0x7f && sample[at + 1] > 0x7f).length;
  // Accents stand alone among ASCII letters; other scripts come in runs.
  if (paired < high / 3) return WESTERN;
  const best = analyse(sample).find(({ name }) => CODE_PAGES.test(name) && name !== WESTERN);
  return best?.name.toLowerCase() ?? 'windows-1251';
}
