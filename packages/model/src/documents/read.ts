import { TuneplanError, type Path } from '../error.js';
import { LIMITS } from '../limits.js';
import { decodeText } from './decode.js';
import { parseJson } from './json.js';
import { parseYaml, type ParsedYaml } from './yaml.js';

/** Finding lines in JSON takes a second, slower parse, so a large file gets paths alone. */
const LARGEST_JSON_WITH_LINES = 2 ** 18;

/**
 * Parses JSON or YAML and hands the value to `interpret`. Problems that it throws with a path
 * get the line that the path leads to.
 */
export function readDocument<T>(content: string | Uint8Array, interpret: (value: unknown) => T): T {
  const decoded = typeof content === 'string' ? content : decodeText(content);
  const text = decoded.replace(/^\ufeff+/, '').replace(/\r(?!\n)/g, '\n');
  const { value, lineOf } = parseEither(text);
  if (value === null) throw new TuneplanError('syntax', 'it is empty; expected JSON or YAML');
  try {
    return interpret(value);
  } catch (error) {
    if (!(error instanceof TuneplanError)) throw error;
    const located = error.problems.map((problem) => ({
      ...problem,
      line: problem.line ?? (problem.path && lineOf(problem.path)),
    }));
    throw new TuneplanError(error.code, located);
  }
}

function parseEither(text: string): ParsedYaml {
  if (!/^\s*[{[]/.test(text)) return parseYaml(text);
  try {
    return { value: parseJson(text), lineOf: lazyLines(text) };
  } catch (jsonError) {
    const mayBeYaml = jsonError instanceof TuneplanError && jsonError.code === 'syntax';
    // With a key in quotes first it was meant as JSON, and YAML would misread its mistakes.
    if (!mayBeYaml || /^\s*\{\s*"/.test(text) || text.length > LIMITS.yamlBytes) throw jsonError;
    return parseYaml(text);
  }
}

function lazyLines(json: string): (path: Path) => number | undefined {
  let parsed: ParsedYaml | undefined;
  return (path) => {
    if (json.length > LARGEST_JSON_WITH_LINES) return undefined;
    // A tab may indent JSON but not YAML.
    parsed ??= parseYaml(json.replaceAll('\t', ' '));
    return parsed.lineOf(path);
  };
}
