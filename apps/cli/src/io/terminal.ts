/** Shows control characters as escapes, so that users' text cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Such as `1 row` or `30,340 rows`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Writes a line of the result, and waits for a slow reader so that memory stays flat. */
export async function printLine(text = ''): Promise<void> {
  if (!process.stdout.write(`${text}\n`))
    await new Promise((resolve) => process.stdout.once('drain', resolve));
}

/** JSON.stringify escapes only some control characters; the rest stay valid JSON as escapes. */
export function printJson(value: unknown): Promise<void> {
  return printLine(printable(JSON.stringify(value)));
}

/** Tells the user something that is not part of the result. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Lines up rows of cells. The columns listed in `rightAligned` hold numbers. */
export function formatTable(
  rows: readonly (readonly string[])[],
  rightAligned: readonly number[] = [],
): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number): string =>
    rightAligned.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
