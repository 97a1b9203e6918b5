// @ts-expect-error -- it has no types, so `SaxParser` states the part that is used.
import { Parser } from 'saxen';

type Decode = (text: string) => string;

interface SaxEvents {
  openTag(name: string, attributes: () => Record<string, string>, decode: Decode): void;
  closeTag(): void;
  text(text: string, decode: Decode): void;
  cdata(text: string): void;
  comment(text: string): void;
  /** A declaration, such as `<!DOCTYPE`. */
  attention(text: string): void;
  error(error: Error): void;
  warn(error: Error): void;
}

interface SaxParser {
  on(event: string, listener: unknown): void;
  parse(text: string): void;
}

/** The parser never expands an entity that a file declares, and opens nothing that it names. */
export function scanXml(text: string, events: Partial<SaxEvents>): void {
  const parser = new (Parser as new () => SaxParser)();
  for (const [event, listener] of Object.entries(events)) parser.on(event, listener);
  parser.parse(text);
}
