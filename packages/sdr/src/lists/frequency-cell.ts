// A table's frequency cell that holds more than one number.
import { readNumber } from './numbers.js';

export interface Listed {
  readonly text: string;
  /** For a passband: its width, as a share of the frequency at its middle. */
  readonly relativeWidth?: number;
}

/** A wider range is a band, and no transponder. */
const WIDEST_PASSBAND = 0.01;
/** Emphasis in Markdown, and the marks of footnotes. */
const MARKS = /^[*_`]+|(?:[*_`†‡¹²³]|\[\^?\w{1,2}\]| )+$/g;
const DECIMAL = /^\d+[.,](\d{2,})$/;

/** Such as `145.885*`, `436.285/2401.500`, or with `hasPassbands`, `145.950-145.930`. */
export function frequenciesIn(cell: string, hasPassbands: boolean): Listed[] | undefined {
  if (cell.length > 200 || !/\d/.test(cell) || readNumber(cell)) return undefined;
  const bare = cell.replace(MARKS, '');
  if (readNumber(bare)) return [{ text: bare }];
  const [, body, unit = ''] = /^(.*?)( ?[kmg]?hz)?$/is.exec(bare) ?? [];
  const parts = body.split(/ ?[/;] ?|, | (?:or|and|&) /).map((part) => part.replace(MARKS, ''));
  const listed = parts.map((part): Listed | undefined => {
    const edges = part.split(/ ?[-–] ?/).map((edge) => Number(readNumber(edge)?.digits));
    if (edges.length === 1) return DECIMAL.test(part) ? { text: part + unit } : undefined;
    const middle = (edges[0] + edges[1]) / 2;
    const relativeWidth = Math.abs(edges[1] - edges[0]) / middle;
    const isPassband = hasPassbands && edges.length === 2 && relativeWidth <= WIDEST_PASSBAND;
    // Six decimals cannot pass for a group of thousands.
    return isPassband ? { text: middle.toFixed(6) + unit, relativeWidth } : undefined;
  });
  if (!listed.every((part) => part !== undefined)) return undefined;
  // After a slash there may also be a tone, which has one decimal, or an offset, which is small.
  const [first, ...others] = listed.map(({ text }) => parseFloat(text));
  const isTone = (part: string): boolean => /^\d{2,3}[.,]\d0$/.test(part);
  const isOther = first > 10 && (others.some((value) => value < 10) || parts.slice(1).some(isTone));
  return isOther ? undefined : listed;
}
