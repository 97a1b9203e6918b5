import {
  Composer,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  type CST,
} from 'yaml';
import { TuneplanError, type Path } from '../error.js';
import { enforceLimit, LIMITS } from '../limits.js';

export interface ParsedYaml {
  readonly value: unknown;
  /** The line of the value at `path`, or of the nearest thing around it that exists. */
  lineOf(path: Path): number | undefined;
}

/** Cuts YAML into tokens, and refuses more than can be parsed in little memory. */
function splitYaml(text: string, advice = 'JSON may be larger'): string[] {
  enforceLimit(text.length, LIMITS.yamlBytes, 'characters of YAML', [], advice);
  const lexemes: string[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    enforceLimit(lexemes.push(lexeme), LIMITS.yamlTokens, 'or more YAML tokens', [], advice);
  }
  return lexemes;
}

export function parseYaml(text: string): ParsedYaml {
  const lexemes = splitYaml(text);
  const lines = new LineCounter();
  lines.addNewLine(0);
  const composer = new Composer({ merge: true, logLevel: 'error' });
  const [root, second] = composer.compose(tokensWithinLimits(lexemes, lines), true, text.length);
  const refuse = (position: number, message: string): never => {
    const { line, col } = lines.linePos(position);
    throw new TuneplanError('syntax', [{ line, message: `${message} (column ${col})` }]);
  };
  for (const { pos, message } of root.errors) {
    refuse(pos[0], `not valid JSON or YAML: ${message.replace(/\s+/g, ' ').slice(0, 200)}`);
  }
  if (second && !(isScalar(second.contents) && second.contents.value === null)) {
    refuse(second.range[0], 'expected one YAML document, but a second one starts here');
  }
  return {
    value: expandAliases(() => root.toJS({ maxAliasCount: LIMITS.yamlAliases })),
    lineOf(path) {
      let node: unknown = root.contents;
      let position: number | undefined;
      for (const key of path) {
        const pair = isMap(node)
          ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
          : undefined;
        node = isSeq(node) ? node.items[Number(key)] : pair?.value;
        const marker = pair?.key ?? node;
        if (isNode(marker)) position = marker.range?.[0];
      }
      return position === undefined ? undefined : lines.linePos(position).line;
    },
  };
}

/** The parser is driven by hand so that deep nesting is refused before it is built. */
function* tokensWithinLimits(lexemes: readonly string[], lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  for (const lexeme of lexemes) {
    yield* parser.next(lexeme);
    enforceLimit(parser.stack.length - 2, LIMITS.nesting, 'levels of nesting', []);
  }
  yield* parser.end();
}

function expandAliases(expand: () => unknown): unknown {
  try {
    return expand();
  } catch (error) {
    const { message } = error as Error;
    if (!/excessive alias/i.test(message)) {
      throw new TuneplanError('syntax', `not valid YAML: ${message}`);
    }
    const limit = LIMITS.yamlAliases.toLocaleString('en-US');
    throw new TuneplanError('limit-exceeded', `YAML aliases expand past the limit of ${limit}`);
  }
}

/** For writers: throws, with this advice, if the YAML is too large to be read back. */
export function enforceYamlLimits(text: string, advice: string): void {
  splitYaml(text, advice);
}
