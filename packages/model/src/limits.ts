import { overLimit } from '@tuneplan/documents';
import { TuneplanError, type Path } from './error.js';

/** Sizes beyond which input is refused, before anything large is built from it. */
export const LIMITS = Object.freeze({
  jsonBytes: 16 * 2 ** 20,
  yamlBytes: 2 * 2 ** 20,
  yamlTokens: 500_000,
  nesting: 32,
  listsAndObjects: 1_000_000,
  yamlAliases: 10_000,
  frequencyHz: 1e13,
  requests: 50_000,
  emitters: 100_000,
  users: 5_000,
  appointments: 100_000,
  noise: 5_000,
  subSurveys: 100_000,
  nodes: 256,
  receiverTypes: 64,
  receivers: 8_192,
  shapesPerType: 32,
  bandsPerShape: 16,
  planLength: 10_000,
  planCells: 250_000,
  periodSlots: 1_000_000_000,
  leadSlots: 100_000,
  crowding: 10_000_000,
});

/** Refuses a `count` of `what` above `limit`. `path` leads to the field to change. */
export function enforceLimit(
  count: number,
  limit: number,
  what: string,
  path: Path,
  advice?: string,
): void {
  if (count <= limit) return;
  const message = overLimit(count, limit, what, advice);
  throw new TuneplanError('limit-exceeded', [{ path, message }]);
}
