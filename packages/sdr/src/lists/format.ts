// To add a format, write a file in formats/, and name it in formats/index.ts and in `ListFormat`.
import { TuneplanError } from '@tuneplan/model';
import { findHeader, type Header } from './header.js';
import type { ListOptions } from './options.js';
import type { ListFormat, Rows } from './rows.js';
import { readJson } from './syntax/json.js';
import type { Node } from './syntax/tree.js';
import { readXml } from './syntax/xml.js';
import { linesOf } from './text.js';

export interface Format {
  readonly id: ListFormat;
  /** Completes "read as". */
  readonly title: string;
  /** Undefined if the input is in another format. Throws if it is in this one, but broken. */
  read(input: Input): Rows | undefined;
}

/** A list's text, and the ways to look at it. Each is worked out once, for the first format that asks. */
export class Input {
  readonly json?: Node;
  readonly xml?: Node;
  #lines?: readonly string[];
  #header?: [Header | undefined];

  constructor(
    readonly text: string,
    readonly options: ListOptions,
    /** For the user: what was inferred. */
    readonly notes: string[],
  ) {
    // A file that was copied from a page may still be in its code fence.
    const unfenced = text.startsWith('```') ? text.replace(/^```.*/gm, '') : text;
    this.json = readJson(unfenced);
    this.xml = readXml(unfenced);
  }

  /** None for JSON and XML, so that no reader of lines ever picks numbers out of those. */
  get lines(): readonly string[] {
    return (this.#lines ??= this.json || this.xml ? [] : linesOf(this.text));
  }

  get header(): Header | undefined {
    return (this.#header ??= [findHeader(this.lines, this.options.column)])[0];
  }
}

export function refusal(message: string, line?: number): TuneplanError {
  return new TuneplanError('invalid-input', [{ line, message }]);
}
