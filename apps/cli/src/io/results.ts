import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Page } from '@tuneplan/report';
import { UsageError } from '../failure.js';
import type { ResultFlags } from '../result-options.js';
import { csvLines, type CsvRow } from './csv.js';
import { systemReason, writeOutput } from './files.js';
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

/** Refuses now a file that could not be written after minutes of work. */
export async function requireWritable({ output = [] }: ResultFlags): Promise<void> {
  for (const { path } of output) {
    try {
      await access(`${dirname(path)}/`, constants.W_OK);
    } catch (error) {
      throw new UsageError(`${path}: cannot write it: ${systemReason(error)}`);
    }
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw new UsageError(`${path}: cannot write it: it is a folder`);
  }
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
