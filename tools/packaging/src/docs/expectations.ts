const ANY_LINES = '...';

export interface ShownCommand {
  command: string;
  output: string[];
}

/** Splits a console block into its `$` commands, each with the lines shown below it. */
export function parseTranscript(text: string): ShownCommand[] {
  const commands: ShownCommand[] = [];
  for (const line of linesOf(text)) {
    const last = commands.at(-1);
    if (last?.command.endsWith('\\')) last.command += `\n${line}`;
    else if (line.startsWith('$ ')) commands.push({ command: line.slice(2), output: [] });
    else if (last) last.output.push(line);
    else throw new Error(`expected a console block to start with "$ ", got "${line}"`);
  }
  return commands.map(({ command, output }) => ({ command, output: linesOf(output.join('\n')) }));
}

/** What the `// => text` comments of a program promise, in order and among any other lines. */
export function promisedOutput(code: string): string[] {
  const promised = [...code.matchAll(/(?:\/\/|#) => (.*)$/gm)].map(([, text]) => text);
  return [ANY_LINES, ...promised.flatMap((text) => [text, ANY_LINES])];
}

export function showsOutput(expected: readonly string[]): boolean {
  return expected.some((line) => line !== ANY_LINES);
}

export function matchesOutput(expected: readonly string[], output: string): boolean {
  const lines = linesOf(output);
  // Each place in `lines` that the expected lines so far can lead to, in ascending order.
  let places = [0];
  for (const wanted of expected) {
    places =
      wanted === ANY_LINES
        ? [...lines.keys(), lines.length].filter((at) => at >= places[0])
        : places.filter((at) => lines[at] === wanted).map((at) => at + 1);
  }
  return places.includes(lines.length);
}

function linesOf(text: string): string[] {
  const trimmed = text.trimEnd();
  return trimmed === '' ? [] : trimmed.split('\n').map((line) => line.trimEnd());
}
