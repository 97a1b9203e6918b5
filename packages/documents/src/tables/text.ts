import { decodeUnicode, detectEncoding } from '../decode.js';
import { withCommas } from '../wording.js';
import { decodeAs, guessCodePage, mendUtf8, WESTERN } from './code-pages.js';
import { TableError } from './error.js';
import { enforceLimit, type TableLimits } from './limits.js';

/** The text of a file, whatever its encoding and line ends. A guess is told in `notes`. */
export function tableText(
  content: string | Uint8Array,
  limits: TableLimits,
  encoding: string | undefined,
  notes: string[],
): string {
  enforceLimit(content.length, limits.bytes, `bytes in the ${limits.noun}`);
  const text = typeof content === 'string' ? content : decode(content, limits, encoding, notes);
  const unmarked = text.replace(/^\ufeff+/, '');
  return unmarked.includes('\r') ? unmarked.replace(/\r\n?/g, '\n') : unmarked;
}

export function splitLines(text: string, limits: TableLimits): string[] {
  const lines = text.split('\n', limits.lines + 2);
  if (lines.at(-1) === '') lines.pop();
  if (lines.length > limits.lines) {
    const limit = withCommas(limits.lines);
    throw new TableError('limit-exceeded', `more lines than the limit of ${limit}`);
  }
  const long = lines.findIndex((line) => line.length > limits.lineLength);
  if (long >= 0) {
    enforceLimit(lines[long].length, limits.lineLength, `characters in line ${long + 1}`);
  }
  return lines;
}

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04');
}

function refuse(message: string, line?: number): never {
  throw new TableError('syntax', message, line);
}

function decode(
  bytes: Uint8Array,
  limits: TableLimits,
  encoding: string | undefined,
  notes: string[],
): string {
  const advice = `save the ${limits.noun} as CSV`;
  if (startsWith(bytes, '\xd0\xcf\x11\xe0')) {
    refuse(`this is a workbook or an archive; ${advice}, or as .xlsx without a password`);
  }
  if (startsWith(bytes, '%PDF-')) refuse(`this is a PDF document; ${advice}`);
  if (encoding !== undefined) return decodeAs(encoding, bytes);
  if (detectEncoding(bytes) !== 'utf-8') return decodeUnicode(bytes, refuse);
  const controls = bytes.subarray(0, 1000).filter((byte) => byte > 0 && byte < 9).length;
  if (controls > 10) refuse(`this is not text; ${advice}`);
  const lossy = new TextDecoder().decode(bytes);
  // A replacement for a bad byte takes more room than the byte did.
  if (!lossy.includes('\ufffd') || new TextEncoder().encode(lossy).length <= bytes.length)
    return lossy;

  // Digits and separators are the same in every code page, so a wrong guess can only spoil names.
  const [bad, good] = [/\ufffd/g, /[\u0080-\ufffc]/g].map(
    (kind) => lossy.length - lossy.replace(kind, '').length,
  );
  if (2 * bad <= good) {
    const line = lossy.slice(0, lossy.indexOf('\ufffd')).split('\n', limits.lines).length;
    notes.push(
      `Bytes that are not in the UTF-8 encoding, first in line ${line}, were read as ${WESTERN}.`,
    );
    return mendUtf8(bytes);
  }
  const guess = guessCodePage(bytes);
  notes.push(
    `The text encoding is not UTF-8, so it was read as ${guess}. If names look wrong, set --encoding.`,
  );
  return decodeAs(guess, bytes);
}
