// What a list says of a channel besides its frequency and name.
import type { Mutable } from '../channel.js';
import { columnsFor, type Column } from './columns.js';
import type { Details } from './rows.js';
import { numberIn } from './syntax/tree.js';

/** RadioReference puts `c` after a control channel, and `a` after an alternate one. */
export function splitControlMark(text: string): { frequency: string; control?: true } {
  const marked = (text.endsWith('c') || text.endsWith('a')) && /^\d+\.\d{2,}.$/.test(text);
  return marked ? { frequency: text.slice(0, -1), control: true } : { frequency: text };
}

/** Radios call the two spacings of FM by name. */
export function widthNamed(text: string | undefined): string | undefined {
  if (!text || !/^\s*[nw]/i.test(text)) return text;
  return /^\s*w(ide)?\s*$/i.test(text) ? '25 kHz' : text.replace(/^\s*n(arrow)?\s*$/i, '12.5 kHz');
}

/** A channel of both kinds, such as `A+D TX A`, counts as the one that it names first. */
function modeOfType(text: string, isDmr: boolean): string | undefined {
  if (/^\s*(a-analog|analog(ue)?|a\+d.*)\s*$/i.test(text)) return 'FM';
  if (/^\s*(d-digital|d\+a.*)\s*$/i.test(text)) return 'DMR';
  return /^\s*digital\s*$/i.test(text) ? (isDmr ? 'DMR' : 'Digital') : undefined;
}

export function readTalkgroup(text: string | undefined): number | undefined {
  return /^\s*\d{1,15}\s*$/.test(text ?? '') ? Number(text) : undefined;
}

/** In dB of full scale. Radios' own squelch steps, from 0 up, mean nothing here. */
export function readSquelch(text: string | undefined): number | undefined {
  const level = numberIn(text?.replace(',', '.').replace('\u2212', '-'));
  return level !== undefined && level < 0 && level > -1000 ? level : undefined;
}

function readSwitch(text = ''): boolean | undefined {
  if (/^\s*(true|yes|y|on|1|x)\s*$/i.test(text)) return true;
  return isOff(text) ? false : undefined;
}

export function isOff(text = ''): boolean {
  return /^\s*(false|no|off|0)\s*$/i.test(text);
}

const asWritten = (text: string): string => text;

const CELL_READERS = {
  mode: asWritten,
  description: asWritten,
  tag: asWritten,
  category: asWritten,
  talkgroup: readTalkgroup,
  squelch: readSquelch,
  signalDetector: readSwitch,
  control: readSwitch,
  // CHIRP writes `S`. Its `P` is a priority channel, the opposite.
  skip: (text: string) => /^\s*(s|skip|locked)\s*$/i.test(text) || readSwitch(text),
} satisfies { [Key in keyof Details]: (text: string) => Details[Key] };

/** Fills in a row with the name and details that a table has columns for, and adds those to `used`. */
export function detailReader(
  columns: readonly Column[],
  used: Set<number | undefined>,
): (row: Mutable<Details>, cells: readonly string[]) => void {
  const named = columnsFor('name', columns);
  const names = named.length > 0 ? named : columnsFor('otherName', columns);
  const readers = Object.entries(CELL_READERS).flatMap(([key, read]) => {
    const [at] = columnsFor(key as keyof typeof CELL_READERS, columns);
    return at === undefined ? [] : { key, at, read };
  });
  for (const { at } of readers) used.add(at);
  used.add(names[0]);
  const [typeAt] = columnsFor('channelType', columns);
  const isDmr = columns.some(({ key }) => /^colou?rcode$/.test(key));
  return (row, cells) => {
    const fields: Record<string, unknown> = row;
    for (const { key, at, read } of readers) fields[key] = read(cells[at] ?? '');
    for (const at of names) {
      if (row.name !== undefined || !cells[at]?.trim()) continue;
      row.name = cells[at];
      used.add(at);
    }
    if (row.description === row.name) row.description = undefined;
    if (typeAt === undefined || row.mode?.trim()) return;
    row.mode = modeOfType(cells[typeAt] ?? '', isDmr);
    if (row.mode !== undefined) used.add(typeAt);
    // A memory keeps its tone when it is switched to digital.
    if (row.mode !== undefined && row.mode !== 'FM') row.tone = undefined;
  };
}
