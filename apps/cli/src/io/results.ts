import type { Page } from '@tuneplan/report';
import type { ResultFlags } from '../result-options.js';
import { csvLines, type CsvRow } from './csv.js';
import { writeOutput } from './files.js';
import { renderPage } from './page.js';
import { printable, printLine } from './terminal.js';

/** One result in each of its forms. */
export interface ResultViews {
  readonly table: string;
  /** A line each. */
  readonly json: readonly unknown[];
  readonly csv: readonly CsvRow[];
  readonly page: Page;
}

/** The files come first, so that a reader who closes the pipe does not cost them. */
export async function deliver(views: ResultViews, flags: ResultFlags): Promise<void> {
  const text = {
    html: () => renderPage(views.page),
    json: () => views.json.map((value) => `${printable(JSON.stringify(value))}\n`).join(''),
    csv: () => csvLines(views.csv),
  };
  try {
    for (const { path, format } of flags.output ?? []) await writeOutput(path, text[format]());
  } finally {
    const printed = flags.json ? text.json() : flags.csv ? text.csv() : views.table;
    await printLine(printed.trimEnd());
  }
}
