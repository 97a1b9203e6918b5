/** Sizes beyond which a list or a cover is refused, before anything large is built from it. */
export const LIST_LIMITS = Object.freeze({
  bytes: 16 * 2 ** 20,
  lines: 200_000,
  lineLength: 65_536,
  columns: 1_000,
  cells: 4_000_000,
  channels: 50_000,
});
