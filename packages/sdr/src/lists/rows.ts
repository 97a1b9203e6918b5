import type { Unit } from '@tuneplan/model';

export type ListFormat = 'chirp' | 'gqrx' | 'ourairports' | 'trunk-recorder' | 'csv' | 'plain';

/** A row that gave no channel. */
export interface SkippedRow {
  readonly line: number;
  readonly text: string;
  readonly reason: string;
}

/** The cells of a row that matter, still as text. */
export interface Row {
  readonly line: number;
  readonly frequency: string;
  readonly name?: string;
  readonly mode?: string;
  readonly width?: string;
  readonly priority?: string;
}

/** What a table and a plain list have in common once they are cut into cells. */
export interface Rows {
  readonly format: ListFormat;
  readonly rows: readonly Row[];
  readonly skipped: readonly SkippedRow[];
  /** How many rows a filter left out. */
  readonly filtered: number;
  /** The units that the header names. */
  readonly frequencyUnit?: Unit;
  readonly widthUnit?: Unit;
  readonly semicolons?: boolean;
}

/** A comment, or the code fence around a list that was copied from a page. */
export function isRemark(text: string): boolean {
  return /^\s*(#|\/\/|```)/.test(text);
}
