import { overLimit } from '../wording.js';
import { TableError } from './error.js';

/** Sizes beyond which a file is refused, before anything large is built from it. */
export interface TableLimits {
  /** What a message calls the file, such as `list`. */
  readonly noun: string;
  readonly bytes: number;
  readonly lines: number;
  readonly lineLength: number;
  readonly columns: number;
  readonly cells: number;
  /** Of a workbook, once it is unpacked. */
  readonly unpackedBytes: number;
}

export function enforceLimit(count: number, limit: number, what: string): void {
  if (count > limit) throw new TableError('limit-exceeded', overLimit(count, limit, what));
}
