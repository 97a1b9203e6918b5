import { DocumentError } from './error.js';

/** UTF-16 shows by its byte-order mark, or by the zero byte beside a first ASCII character. */
export function detectEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Text from UTF-8 or UTF-16. Anything else is refused, because a guess could change an id. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUnicode(bytes, (message, line) => {
    throw new DocumentError('syntax', { line, message });
  });
}

export function decodeUnicode(
  bytes: Uint8Array,
  refuse: (message: string, line: number) => never,
): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const line = lossy.slice(0, lossy.indexOf('\ufffd')).split('\n').length;
    const message = `the text encoding is not ${encoding.toUpperCase()}; save the file as UTF-8`;
    return refuse(message, line);
  }
}
