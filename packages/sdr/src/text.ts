/** Such as `1 row` or `30,340 rows`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few items, and how many more there are. */
export function firstFew<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const shown = items.slice(0, 5).map(show).join(', ');
  return items.length > 5
    ? `${shown} and ${(items.length - 5).toLocaleString('en-US')} more`
    : shown;
}

/** Escapes what could end a line or steer a terminal, as JSON and YAML both read it back. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A string literal of JSON and YAML, on one line. */
export function stringLiteral(text: string): string {
  return escapeControls(JSON.stringify(text));
}
