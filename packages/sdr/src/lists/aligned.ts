// Tables whose columns are lined up with spaces.

/** Where a column's title starts and ends in its line. */
export type Extent = readonly [from: number, to: number];

const WORDS = /\S+/g;
const PHRASES = /\S+(?:\s\S+)*/g;

function piecesOf(line: string, pattern: RegExp): { text: string; extent: Extent }[] {
  return [...line.matchAll(pattern)].map(({ 0: text, index }) => ({
    text,
    extent: [index, index + text.length],
  }));
}

/** The titles of a header, which two spaces part if any do, and otherwise one. */
export function alignedTitles(line: string): { text: string; extent: Extent }[] {
  const phrases = piecesOf(line, PHRASES);
  return phrases.length > 1 ? phrases : piecesOf(line, WORDS);
}

/** If some cells are empty, each of the others goes under the title that it is nearest to. */
export function alignedCells(
  line: string,
  columns: readonly Extent[],
  frequencyAt: number,
): string[] {
  const [phrases, words] = [piecesOf(line, PHRASES), piecesOf(line, WORDS)];
  const whole = phrases.length === columns.length ? phrases : phrases.length === 1 ? words : [];
  if (whole.length === columns.length) return whole.map(({ text }) => text);
  const cells = columns.map(() => '');
  let at = 0;
  for (const { text, extent } of phrases) {
    const overlap = ([from, to]: Extent): number =>
      Math.min(to, extent[1]) - Math.max(from, extent[0]);
    while (at + 1 < columns.length && overlap(columns[at + 1]) > overlap(columns[at])) at++;
    cells[at] = `${cells[at]} ${text}`.trim();
  }
  return /^\d\S*( [kmg]?hz)?$/i.test(cells[frequencyAt])
    ? cells
    : (overrunCells(line, columns, frequencyAt) ?? cells);
}

/** A cell that is too long runs into the frequency's column, and pushes the frequency along. */
function overrunCells(
  line: string,
  columns: readonly Extent[],
  frequencyAt: number,
): string[] | undefined {
  const [from, to] = columns[frequencyAt];
  const phrase = piecesOf(line, PHRASES).find(({ extent }) => extent[0] < to && extent[1] > from);
  if (phrase === undefined) return undefined;
  const found = /(?<!\S)\d+[.,]\d{2,}( [kmg]?hz)?(?!\S)/i.exec(phrase.text);
  if (found === null || (found.index > 0 && phrase.extent[0] >= from)) return undefined;
  const start = phrase.extent[0] + found.index;
  const [before, after] = [line.slice(0, start), line.slice(start + found[0].length)].map((text) =>
    piecesOf(text, PHRASES).map((piece) => piece.text),
  );
  const fits = before.length === frequencyAt && after.length < columns.length - frequencyAt;
  return fits ? [...before, found[0], ...after] : undefined;
}
