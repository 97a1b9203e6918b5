// Cuts a line of a plain list into words, and says how much each looks like a frequency.
import { splitControlMark } from '../details.js';
import { readNumber, type Spelling } from '../numbers.js';

export interface Word {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

export interface NumberWord extends Word {
  readonly spelling: Spelling;
  /** Without its unit. */
  readonly size: number;
}

const END = String.raw`(?![^\s,;|"])`;
const UNIT = String.raw`(?: *[kmg]?hz|[kmg])?`;
const PART = String.raw`[\d.]{1,20}${UNIT}`;
const WORD = new RegExp(
  [
    // A range, or a time of day.
    String.raw`${PART}:${PART}:${PART}${END}|\d\d?:\d\d${END}`,
    // Spaces part thousands only where the groups could hardly be frequencies of their own.
    String.raw`\d{1,3}(?: \d{3}){1,2} \d00${UNIT}${END}`,
    // A comma between digits belongs to the number, unless commas part the cells around it.
    String.raw`(?<!,)(?:\d{1,3}(?:\.\d{3})+,\d+|\d{1,3}(?:,\d{3}){2,3}|\d,\d{3}\.\d+|\d{1,4},\d{1,6}|\d{1,12},\d{1,3})(?:e[+-]?\d+)?${UNIT}${END}(?!,\S)`,
    String.raw`[+-]?[\d.']{1,40}(?:e[+-]?\d+)?(?: *[kmg]?hz| [kmg](?= *(?:[,;]|$)))${END}`,
    String.raw`[^\s,;|":=]+`,
  ].join('|'),
  'gi',
);

export function wordsOf(line: string): (Word | NumberWord)[] {
  return [...line.matchAll(WORD)].map(({ 0: text, index: from }) => {
    const spelling = readNumber(splitControlMark(text).frequency);
    const to = from + text.length;
    return spelling
      ? { text, from, to, spelling, size: Number(spelling.digits) }
      : { text, from, to };
  });
}

export function isNumber(word: Word): word is NumberWord {
  return 'spelling' in word;
}

/** Ids, counts and years are whole too. Only a long and round number can hardly be one. */
export function isWhole({ spelling }: NumberWord): boolean {
  return (
    !spelling.unit && /^[+-]?\d+$/.test(spelling.digits) && !/^\d{5,}[05]0$/.test(spelling.digits)
  );
}

/** `2m` is a band, and `5G` a network. */
export function isNickname({ text }: NumberWord): boolean {
  return /^((\d{1,2}|160|630|1\.25)m|[2-5]G|[48]K)$/.test(text);
}

/** Written as nothing but a frequency is: with hertz in its unit, or with three decimals. */
export function isUnmistakable({ text, spelling }: NumberWord): boolean {
  return /hz$/i.test(text) || /\.\d{3,6}$/.test(spelling.digits);
}

export const CTCSS_TONES = new Set([
  67, 69.3, 71.9, 74.4, 77, 79.7, 82.5, 85.4, 88.5, 91.5, 94.8, 97.4, 100, 103.5, 107.2, 110.9,
  114.8, 118.8, 123, 127.3, 131.8, 136.5, 141.3, 146.2, 151.4, 156.7, 159.8, 162.2, 165.5, 167.9,
  171.3, 173.8, 177.3, 179.9, 183.5, 186.2, 189.9, 192.8, 196.6, 199.5, 203.5, 206.5, 210.7, 218.1,
  225.7, 229.1, 233.6, 241.8, 250.3, 254.1,
]);
const OFFSETS_MHZ = [0.5, 0.6, 1.6, 4.6, 5, 7.6, 9.4];
const STEPS_KHZ = [6.25, 8.33, 12.5, 25];

/** Whether `other` is what people note after a frequency: its tone, step, offset or uplink. */
export function isDetailOf(frequency: NumberWord, other: NumberWord): boolean {
  const { size, spelling } = other;
  if (spelling.unit === 'kHz' && size < 1000 && frequency.spelling.unit !== 'kHz') return true;
  const isOffset = (distance: number): boolean =>
    OFFSETS_MHZ.some((offset) => Math.abs(Math.abs(distance) - offset) < 1e-6);
  return (
    isTone(other) || STEPS_KHZ.includes(size) || isOffset(size) || isOffset(size - frequency.size)
  );
}

export function isTone({ size, spelling }: NumberWord): boolean {
  return (
    CTCSS_TONES.has(size) && (spelling.unit ?? 'Hz') === 'Hz' && !/\.\d\d/.test(spelling.digits)
  );
}
