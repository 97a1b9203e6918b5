// The shared reader of tables, within the limits of lists and with their error.
import { splitLines, TableError, type TableLimits } from '@tuneplan/documents/tables';
import { TuneplanError } from '@tuneplan/model';
import { LIST_LIMITS } from '../limits.js';

export const LIMITS: TableLimits = { noun: 'list', ...LIST_LIMITS };

export function linesOf(text: string): string[] {
  return splitLines(text, LIMITS);
}

export function rethrowForLists(error: unknown): never {
  if (!(error instanceof TableError)) throw error;
  throw new TuneplanError(error.kind, [{ line: error.line, message: error.message }]);
}
