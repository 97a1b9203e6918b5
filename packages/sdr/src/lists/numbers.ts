import { UNITS, type Unit } from '@tuneplan/model';

/** A number as a cell spells it. */
export interface Spelling {
  /** With a decimal point, and no grouping. */
  readonly digits: string;
  readonly unit?: Unit;
  readonly decimalMark?: string;
  /** Whether that mark could also part thousands, as in `1,090`. */
  readonly doubtful: boolean;
}

const NUMBER = /^([+-]?)([\d.,][\d.,' ]*?)(e[+-]?\d{1,3})? ?([kmg]|[kmg]?hz)?$/i;
const UNGROUPED = /^(\d*)(?:([.,])(\d+))?$/;
const GROUPED = /^([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;
const LONGEST_NUMBER = 64;

/** The unit that a word such as `mhz` or `k` names. */
export function unitNamed(word: string): Unit | undefined {
  const lower = word.toLowerCase();
  return UNITS.find((unit) => [lower, `${lower}hz`].includes(unit.toLowerCase()) && lower !== '');
}

/** Undoes what copying from pages and spreadsheets adds to a number. */
function asTyped(text: string): string {
  const plain = text
    .normalize('NFKC')
    .replace(/\p{Cf}|\0/gu, '')
    .replace('\u2212', '-')
    .replaceAll('\u2019', "'")
    .replace(/\s+/g, ' ')
    .trim();
  // Spreadsheets force a cell to be text with a leading apostrophe.
  return plain.replace(/^'/, '');
}

/** Reads `145.5`, `145,5 MHz`, `1.455E+08`, `145 500 000` and the like. */
export function readNumber(text: string): Spelling | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const match = NUMBER.exec(/^[\d.]+$/.test(text) ? text : asTyped(text));
  if (match === null) return undefined;
  const [, sign, body, exponent = '', unitWord = ''] = match;

  const ungrouped = UNGROUPED.exec(body);
  const grouped = ungrouped ? null : GROUPED.exec(body);
  const [whole, decimalMark, fraction] = ungrouped
    ? ungrouped.slice(1)
    : [grouped?.[1].replace(/\D/g, ''), grouped?.[3], grouped?.[4]];
  if (whole === undefined) return undefined;
  return {
    digits: `${sign}${whole}${fraction ? `.${fraction}` : ''}${exponent}`,
    unit: unitWord === '' ? undefined : unitNamed(unitWord),
    decimalMark,
    doubtful: exponent === '' && /^[1-9]\d{0,2}[.,]\d{3}$/.test(body),
  };
}
