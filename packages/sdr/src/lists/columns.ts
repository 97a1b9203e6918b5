// What the names in a header mean.
import { firstFew, quote, suggest } from '@tuneplan/documents';
import { TuneplanError, type Unit } from '@tuneplan/model';
import { folded } from '../channel.js';
import { unitNamed } from './numbers.js';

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
  // EiBi puts a column's width on screen after its title, as in `kHz:75`.
  const lower = folded(title.slice(0, 200)).replace(/(?<=[a-z)]):\d+$/, '');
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
/** Frequencies that are settings or the edges of bands, and things that are counted. */
const NOT_HEARD = new RegExp(
  [
    'tone|ctcss|^pl(freq|$)|subaudi|tx|transmit|input|uplink|offset|step|shift|band|unit|id$',
    'start|stop|lower|upper|edge|range|limit|sampl|cutoff|error|corr|ppm|drift|deviation|audio',
    'base|clock|cpu|count|index|number|type|relative|word',
    '^(min|max|low|high|end|from|to|lo|if|num)(imum|est)?freq',
    'freq(uency)?(min|max|low|high|lo|hi|end|from|to|no|num)$',
  ].join('|'),
);
const BEST_FIRST = [
  new RegExp(`^(${FREQUENCY}|controlchannel(s|list))$`),
  new RegExp(`^((${HEARD})(${FREQUENCY})|(${FREQUENCY})(${HEARD}))$`),
  new RegExp(`^(?!.*(${NOT_HEARD.source})).*freq`),
  /^(rx|receive|output|downlink|cent(er|re))(low)?$/,
];

/** The lower, the likelier that this column holds what a receiver should hear. */
export function frequencyRank({ title, key, unit }: Column): number {
  // A line of a program or of its settings.
  if (/[={}`]|^[^(]*\)|\([^)]*$/.test(title)) return Infinity;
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

const keys = (text: string): string[] => text.split(' ');

const KEYS = {
  name: keys('name channelname chname alphatag label description callsign station'),
  /** These name a channel only in a table that has no column of names. */
  otherName: keys(
    'satellite title alias memoryname repeatername stationname call notes note comment comments remarks',
  ),
  mode: keys('mode modulation operatingmode rxmode receivemode demodulation demodulator demod'),
  /** Analogue or digital, in a radio that has both. */
  channelType: keys('channeltype channelmode'),
  width: keys(
    'bandwidth channelwidth width bw chbw channelbw channelbandwidth rfbw rxbandwidth filterbandwidth widenarrow',
  ),
  priority: keys('priority prio weight'),
  enable: keys('enable enabled'),
  description: keys('description'),
  tag: keys('tag tags'),
  category: keys('category agencycategory group'),
  talkgroup: keys('tgnumber talkgroup tgid'),
  receivedTone: keys(
    'rxtone tonerx receivetone ploutputtone outputtone downlinktone rxctcss ctcssrx rxctcssdcs ctcssdcsdecode ctcssdcsdec ctcssdecode tsq tsqlfrequency',
  ),
  /** These do not say whether the tone is sent or awaited. */
  tone: keys('pltone tone ctcss ctcssdcs ctcsstone pl'),
  toneScheme: keys('tonemode tmode tonetype squelchmode squelchtype sqltype sqlmode'),
  code: keys('rxdcs rxdtcs dcs dtcs dcscode dtcscode'),
  polarity: keys('dcspolarity dtcspolarity'),
  squelch: keys('squelch'),
  signalDetector: keys('signaldetector'),
  control: keys('control controlchannel'),
  skip: keys('skip scanskip lockout avoid'),
  beacon: keys('beacon'),
  /** The upper edge of a transponder's downlink. */
  upper: keys('downlinkhigh'),
};
const KNOWN = new Set(Object.values(KEYS).flat());

/** Whether it is a title that lists have, for something other than the frequency that is heard. */
export function isKnownTitle({ key }: Column): boolean {
  return (
    KNOWN.has(key) || /^(tx|transmit|input|uplink|offset|shift|step)(freq(uency)?)?$/.test(key)
  );
}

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
  // Keys have no punctuation, and `Skip!` or `Priority>` must not pass for a title.
  if (exact >= 0 || /[!<>~=^*?]/.test(title)) return exact;
  const { key, unit } = readColumn(title);
  if (key === '' && !unit) return -1;
  return columns.findIndex((column) => column.key === key && (!unit || column.unit === unit));
}

export function requireColumn(title: string, columns: readonly Column[], line?: number): number {
  const at = findColumn(title, columns);
  if (at >= 0) return at;
  const titles = columns.map((column) => column.title).filter((text) => text !== '');
  const meant = suggest(title, titles);
  const others =
    titles.length > 0
      ? `there are ${firstFew(titles, quote)}`
      : 'the list has no header that names its columns';
  const message = `no column is called ${quote(title)}; ${meant ? `did you mean ${quote(meant)}?` : others}`;
  throw new TuneplanError('invalid-input', [{ line, message }]);
}
