// The tone that a receiver waits for. A wrong one mutes the channel, so one in doubt is left out.
import { counted, firstFew, quote } from '@tuneplan/documents';
import { columnsFor, type Column } from './columns.js';

/** The CTCSS tones that are whole numbers. Any other, such as 114, is a DCS code or something else. */
const WHOLE_TONES = [67, 77, 100, 123, 150];

/** A CTCSS tone or DCS code as `Channel` spells it. Undefined for none, and for digital codes. */
export function readTone(text: string | undefined): string | undefined {
  if (!text) return undefined;
  const dcs = /^\s*(?:d(?:cs)? ?([0-7]{3})([ni]?)|([0-7]{2,3}) ?(?:dpl|dcs))\s*$/i.exec(text);
  if (dcs) return `D${(dcs[1] ?? dcs[3]).padStart(3, '0')}${dcs[2]?.toUpperCase() || 'N'}`;
  const [, digits = '', decimals] = /^\s*(\d+([.,]\d+)?) ?(pl|hz)?\s*$/i.exec(text) ?? [];
  const hertz = Number(digits.replace(',', '.'));
  const isTone = decimals ? hertz >= 60 && hertz <= 260 : WHOLE_TONES.includes(hertz);
  return isTone ? hertz.toFixed(1) : undefined;
}

const WAITS_FOR_TONE = /^(tsql?|ctcss|ct|pl|tonesql|tonesquelch|encdec|dtone|ctcssdcs)$/;
const WAITS_FOR_CODE = /^(dcs|dtcs|dpl|tdcs)$/;
const TRANSMIT_SIDE =
  /^(r(epeate|pt)r)?(tx|transmit|input|uplink|offset|shift)(freq(uency)?|low)?$|^infreq|^freq(uency)?(tx|in(put)?)$|^(offset|shift|duplex|dup$)/;

/** A radio's memory keeps a tone for every channel, and a further column says whether it is used. */
export class ToneReader {
  /** The positions of the columns that it reads. */
  readonly used: number[];
  private readonly scheme?: number;
  private readonly tones: number[];
  private readonly codes: number[];
  private readonly polarity?: number;
  /** The tone that opens a repeater, which the repeater need not send. */
  private readonly access?: number;
  private readonly unusedLines: number[] = [];

  constructor(private readonly columns: readonly Column[]) {
    const [received, unqualified] = [
      columnsFor('receivedTone', columns),
      columnsFor('tone', columns),
    ];
    const has = (pattern: RegExp): boolean => columns.some(({ key }) => pattern.test(key));
    // Icom's `TONE` names the scheme.
    this.scheme =
      columnsFor('toneScheme', columns)[0] ?? (has(/^tsqlfreq/) ? unqualified.shift() : undefined);
    const { hasScheme } = this;
    // RadioReference's `PL Tone`, beside its `Alpha Tag`, is the one that is sent.
    const isAccess = !hasScheme && has(TRANSMIT_SIDE) && !has(/^alphatag$/);
    this.tones = [...received, ...(isAccess ? [] : unqualified)].slice(0, hasScheme ? 2 : 1);
    this.access = isAccess && received.length === 0 ? unqualified[0] : undefined;
    this.codes = hasScheme ? columnsFor('code', columns) : [];
    this.polarity = hasScheme ? columnsFor('polarity', columns)[0] : undefined;
    this.used = [this.scheme, this.polarity, ...this.tones, ...this.codes].filter(
      (at) => at !== undefined,
    );
  }

  get hasScheme(): boolean {
    return this.scheme !== undefined;
  }

  read(cells: readonly string[], line: number): string | undefined {
    if (this.used.length === 0) return undefined;
    const first = (positions: number[]): string =>
      positions.map((at) => cells[at]?.trim() ?? '').find((cell) => cell !== '') ?? '';
    const tone = readTone(first(this.tones));
    if (this.scheme === undefined) return tone;
    const scheme = (cells[this.scheme] ?? '').toLowerCase().replace(/[^a-z]/g, '');
    if (WAITS_FOR_TONE.test(scheme)) return tone;
    if (WAITS_FOR_CODE.test(scheme)) {
      const code = first(this.codes) || first(this.tones);
      // Radios differ in which letter of a polarity such as `NR` is the receiver's.
      const isNormal =
        this.polarity === undefined || /^(both ?)?n*$|^normal$/i.test(first([this.polarity]));
      const read = readTone(/^\d+$/.test(code) ? `D${code.padStart(3, '0')}` : code);
      if (isNormal && read?.startsWith('D')) return read;
    }
    if (tone !== undefined) this.unusedLines.push(line);
    return undefined;
  }

  notes(): string[] {
    const { columns, unusedLines, scheme, access } = this;
    if (access !== undefined) {
      return [
        `${quote(columns[access].title)} may be the tone that opens a repeater, so no channel waits for it. Call the column "Rx Tone" if it is the one that is heard.`,
      ];
    }
    if (scheme === undefined || unusedLines.length === 0) return [];
    return [
      `Left out the tone of ${counted(unusedLines.length, 'row')} whose ${quote(columns[scheme].title)} does not wait for it: line ${firstFew(unusedLines, String)}.`,
    ];
  }
}
