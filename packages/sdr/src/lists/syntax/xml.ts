import { scanXml } from '@tuneplan/documents/tables';
import { TuneplanError } from '@tuneplan/model';
import { lineCounter, TreeBuilder, type Node } from './tree.js';

const HTML_TAG = /^<(br|center|details|div|h[1-6]|hr|img|link|meta|p|script|span|style|title)$/i;

/** The parser's own decoding cuts emoji down to 16 bits. */
function decodeText(text: string, decode: (text: string) => string): string {
  return decode(
    text.replace(/&#(x1[\da-f]{4}|1\d{5});/gi, (_, code: string) =>
      String.fromCodePoint(Number(`0${code}`)),
    ),
  );
}

/** The root element. Undefined if the text does not begin as XML does. */
export function readXml(text: string): Node | undefined {
  if (!/^\s*<[?!a-z]/i.test(text)) return undefined;
  if (/<!doctype html|<html|<table/i.test(text.slice(0, 500))) {
    const message = 'this seems to be a web page; paste its table into a spreadsheet or a CSV file';
    throw new TuneplanError('syntax', message);
  }
  // Markdown and notes may open with a tag of HTML, or with a comment.
  const first = /^(?:\s*<!--.*?-->)*\s*(<?[^\s/>]*)/s.exec(text.slice(0, 5000))?.[1] ?? '';
  if (HTML_TAG.test(first) || /^[^<]/.test(first)) return undefined;
  const tree = new TreeBuilder();
  // The parser counts lines from the top each time that it is asked, so they are followed here.
  const lineAt = lineCounter(text);
  let position = 0;
  const pass = (part: string): void => {
    position = Math.max(position, text.indexOf(part, position) + part.length);
  };
  const refuse = (message: string): never => {
    throw new TuneplanError('syntax', [{ line: lineAt(position), message }]);
  };
  const invalid = ({ message }: Error): never =>
    refuse(`this looks like XML, but is not valid from here on: ${message}`);
  const append = (part: string): void => {
    if (part.trim() !== '') tree.current.text = (tree.current.text ?? '') + part;
  };
  scanXml(text, {
    openTag(name, attributes, decode) {
      pass(`<${name}`);
      const line = lineAt(position);
      tree.open(name, line);
      for (const [key, value] of Object.entries(attributes())) {
        tree.add({ key, line, text: decodeText(value, decode) });
      }
    },
    closeTag: () => tree.close(),
    text: (part, decode) => append(decodeText(part, decode)),
    cdata(part) {
      pass(part);
      append(part);
    },
    comment: pass,
    attention(declaration) {
      if (declaration.includes('<!ENTITY')) refuse('XML that declares entities is not read');
    },
    error: invalid,
    warn: invalid,
  });
  return tree.root ?? refuse('this looks like XML, but has no element');
}
