// What the formats have in common, once a list is cut into rows.
import type { Unit } from '@tuneplan/model';
import { enforceLimit } from '@tuneplan/model/internal';
import type { Channel } from '../channel.js';
import { LIST_LIMITS } from '../limits.js';

export type ListFormat =
  | 'chirp'
  | 'gqrx'
  | 'ourairports'
  | 'trunk-recorder'
  | 'radioreference-sites'
  | 'op25'
  | 'eibi'
  | 'csv'
  | 'sdr++'
  | 'sdr#'
  | 'sdrtrunk'
  | 'openwebrx'
  | 'airband-config'
  | 'trunk-recorder-config'
  | 'rtl_433-config'
  | 'plain';

/** A row that gave no channel. */
export interface SkippedRow {
  readonly line: number;
  readonly text: string;
  readonly reason: string;
}

/** How a configuration sets up one of its receivers. Frequencies are whole hertz. */
export interface ConfiguredReceiver {
  readonly line: number;
  /** Absent if it scans, tuning to each of its channels in turn. */
  readonly center?: number;
  readonly sampleRate: number;
  /** The channels that are assigned to it. If absent, it takes whichever it reaches. */
  readonly channels?: readonly number[];
}

export type Details = Omit<Channel, 'frequency' | 'width' | 'priority'>;

/** One channel as a list gives it. A number is hertz, and a text has yet to be understood. */
export interface Row extends Details {
  readonly line: number;
  readonly frequency: string | number;
  readonly width?: string | number;
  /** Of a passband that is given by its edges: its width, as a share of the frequency. */
  readonly relativeWidth?: number;
  readonly priority?: string;
  /** Without a tone it is open to all, as a radio's memory is. In other lists, the tone may be unknown. */
  readonly statesTone?: boolean;
}

export interface Rows {
  readonly rows: readonly Row[];
  readonly skipped: readonly SkippedRow[];
  /** How many rows a filter left out. Absent if the format leaves filtering to its caller. */
  readonly filtered?: number;
  /** The units that the header names. */
  readonly frequencyUnit?: Unit;
  readonly widthUnit?: Unit;
  /** The unit that the format has for a frequency, if nothing names one. */
  readonly usualUnit?: (digits: string) => Unit;
  readonly semicolons?: boolean;
  readonly receivers?: readonly ConfiguredReceiver[];
  readonly channelFiles?: readonly string[];
}

/** One line may give many rows. */
export function limitRows(count: number): void {
  if (count <= LIST_LIMITS.lines) return;
  enforceLimit(count, LIST_LIMITS.lines, 'or more frequencies in the list', []);
}

/** A comment, or the code fence around a list that was copied from a page. */
export function isRemark(text: string): boolean {
  return /^\s*(#|\/\/|```)/.test(text);
}
