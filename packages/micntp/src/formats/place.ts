/** An offset in a text, as an editor shows it. */
export function placeOf(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let index = 0; index < offset; index++) {
    if (text[index] !== '\n' && (text[index] !== '\r' || text[index + 1] === '\n')) continue;
    line++;
    lineStart = index + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}
