import type { Channel } from '../channel.js';

export type Modulation = 'am' | 'nfm' | 'p25' | 'dmr' | 'other';

const SPELLINGS = new Map<string, Modulation>([
  ...['am', 'nam', 'amsync'].map((key) => [key, 'am'] as const),
  ...['fm', 'nfm', 'fmn', 'nbfm', 'narrowfm', 'fmnarrow', 'analog'].map(
    (key) => [key, 'nfm'] as const,
  ),
  ['p25', 'p25'],
  ['dmr', 'dmr'],
]);

/** What the list says of a channel; undefined if it leaves that open. */
export function statedModulation({ mode = '' }: Channel): Modulation | undefined {
  const key = mode
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
  return key === '' || key === 'auto' ? undefined : (SPELLINGS.get(key) ?? 'other');
}

/** Aircraft use AM, civil ones at 108–137 MHz and military ones at 225–400 MHz. */
export function inAirBand({ frequency }: Channel): boolean {
  return (frequency >= 108e6 && frequency <= 137e6) || (frequency >= 225e6 && frequency <= 400e6);
}
