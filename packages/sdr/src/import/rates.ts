import { TuneplanError } from '@tuneplan/model';
import { quote } from '@tuneplan/model/documents';

const MILLISECONDS: readonly [RegExp, number][] = [
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
];

function spoken(text: string): string {
  return text
    .slice(0, 100)
    .trim()
    .toLowerCase()
    .replace(/(\d),(\d{1,2})(?!\d)/, '$1.$2');
}

function millisecondsOf(text: string): number {
  const [, amount = '1', unit = ''] = /^(\d+\.?\d*|\.\d+)?\s*([a-z]+)$/.exec(text) ?? [];
  const scale = MILLISECONDS.find(([names]) => names.test(unit))?.[1] ?? NaN;
  // Rounding keeps 1.1 s from becoming 1100.0000000000002 ms.
  return Number((Number(amount) * scale).toPrecision(15));
}

/** Milliseconds from text such as `250 ms`, `2s` or `1.5 minutes`. */
export function parseDuration(text: string): number {
  const milliseconds = millisecondsOf(spoken(text));
  if (milliseconds > 0) return milliseconds;
  throw new TuneplanError(
    'invalid-input',
    `expected a time with its unit, such as "250 ms", "2 s" or "5 min", got ${quote(text)}`,
  );
}

function visitsPerSlot(text: string, slotMs: number): number {
  if (text === 'always') return 1;
  const share = /^(\d+\.?\d*|\.\d+)\s*(%?)$/.exec(text);
  if (share) return Number(share[1]) / (share[2] ? 100 : 1);
  const often = /^(\d+\.?\d*|once|twice)\s*(?:times|x)?\s*(?:\/|per |an? |every )\s*(.+)$/.exec(
    text,
  );
  if (often === null) return slotMs / millisecondsOf(text.replace(/^(every|each)\s*/, ''));
  const times = often[1] === 'once' ? 1 : often[1] === 'twice' ? 2 : Number(often[1]);
  return (times * slotMs) / millisecondsOf(often[2]);
}

/** Visits per slot, from text such as `every 2 s`, `6 per minute`, `25%`, `0.25` or `always`. */
export function parseRate(text: string, slotMs: number): number {
  const rate = visitsPerSlot(spoken(text), slotMs);
  if (rate > 0 && rate <= 1) return rate;
  throw new TuneplanError(
    'invalid-input',
    rate > 1 && rate < Infinity
      ? `${quote(text)} is more often than once a slot, which lasts ${slotMs} ms; ask for less, or shorten the slot`
      : `expected a rate such as "every 2 s", "6 per minute", "25%" or "always", got ${quote(text)}`,
  );
}
