// What the names in a header mean.
import { TuneplanError, type Unit } from '@tuneplan/model';
import { quote, suggest } from '@tuneplan/model/documents';
import { folded } from '../channel.js';
import { firstFew } from '../text.js';
import { unitNamed } from './numbers.js';
import type { ListFormat } from './rows.js';

export interface Column {
  readonly title: string;
  /** The title in lower case, without its unit, accents, spaces or punctuation. */
  readonly key: string;
  readonly unit?: Unit;
}

/** A unit that stands alone or ends a word. After a number it names a band, as in `2.4 GHz`. */
const UNIT =
  /(?<!\d\s?[kmg]?)(?:[kmg]hz|(?<![a-z])[kmg] hz|(?<![a-z])hz|(?<=freq|frequency|width)hz)(?![a-z])/;

export function readColumn(title: string): Column {
  const lower = folded(title.slice(0, 200));
  const unitWord = UNIT.exec(lower)?.[0];
  const key = (unitWord ? lower.replace(UNIT, '').replace(/\bin\b/, '') : lower)
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '');
  return {
    title: title.replace(/^#/, '').trim(),
    key,
    unit: unitNamed(unitWord?.replace(' ', '') ?? ''),
  };
}

const FREQUENCY = 'freq(?:s|uency|uencies|uenz|uence|uentie|uenza|uencia)?|frecuencia|qrg|частота';
const HEARD = 'rx|receive|output|out|downlink|down|cent(?:er|re)|channel';
const BEST_FIRST = [
  new RegExp(`^(${FREQUENCY})$`),
  new RegExp(`^((${HEARD})(${FREQUENCY})|(${FREQUENCY})(${HEARD}))$`),
  /^(?!.*(tone|ctcss|tx|transmit|input|uplink|offset|step|shift|band|unit|id$)).*freq/,
  /^(rx|receive|output|downlink|cent(er|re))(low)?$/,
];

/** The lower, the likelier that this column holds what a receiver should hear. */
export function frequencyRank({ key, unit }: Column): number {
  const rank = BEST_FIRST.findIndex((pattern) => pattern.test(key));
  if (rank >= 0) return rank;
  return unit && /^(f|channel|)$/.test(key) ? BEST_FIRST.length : Infinity;
}

/** The positions of the columns that look most like frequencies. */
export function likeliestFrequencies(columns: readonly Column[]): number[] {
  const ranks = columns.map(frequencyRank);
  const best = ranks.reduce((least, rank) => Math.min(least, rank), Infinity);
  return best === Infinity ? [] : [...ranks.keys()].filter((at) => ranks[at] === best);
}

const KEYS = {
  name: ['name', 'channelname', 'alphatag', 'label', 'description', 'callsign', 'station'],
  mode: ['mode', 'modulation'],
  width: ['bandwidth', 'channelwidth', 'width', 'bw'],
  priority: ['priority', 'prio', 'weight'],
};

/** The positions of the columns that may hold a channel's `part`, best first. */
export function columnsFor(part: keyof typeof KEYS, columns: readonly Column[]): number[] {
  return KEYS[part].map((key) => positionOf(key, columns)).filter((at) => at >= 0);
}

export function positionOf(key: string, columns: readonly Column[]): number {
  return columns.findIndex((column) => column.key === key);
}

/** The position of the column that the user names, or -1. Its unit may be left off. */
export function findColumn(title: string, columns: readonly Column[]): number {
  const exact = columns.findIndex((column) => folded(column.title) === folded(title));
  const { key } = readColumn(title);
  return exact >= 0 || key === '' ? exact : positionOf(key, columns);
}

export function requireColumn(title: string, columns: readonly Column[]): number {
  const at = findColumn(title, columns);
  if (at >= 0) return at;
  const titles = columns.map((column) => column.title).filter((text) => text !== '');
  const meant = suggest(title, titles);
  const hint = meant ? `did you mean ${quote(meant)}?` : `there are ${firstFew(titles, quote)}`;
  throw new TuneplanError('invalid-input', `no column is called ${quote(title)}; ${hint}`);
}

export function formatOf(columns: readonly Column[]): ListFormat {
  const has = (...keys: string[]): boolean => keys.every((key) => positionOf(key, columns) >= 0);
  if (has('location', 'frequency') && ['duplex', 'tstep', 'rtonefreq'].some((key) => has(key))) {
    return 'chirp';
  }
  if (has('frequency', 'modulation', 'bandwidth', 'tags')) return 'gqrx';
  if (has('airportident', 'frequency')) return 'ourairports';
  return has('tgnumber', 'frequency') ? 'trunk-recorder' : 'csv';
}
