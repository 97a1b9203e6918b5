import type { SolveResult } from '@tuneplan/micntp';
import type { Axis } from '@tuneplan/rosters/axis';
import { csvLines } from '../../io/csv.js';
import { writeOutput } from '../../io/files.js';
import { printable, printLine } from '../../io/terminal.js';
import type { ResultFlags } from '../../result-options.js';
import { rosterPage } from './page/page.js';
import { withInstance, type InstanceSource } from './read.js';
import { resultText, selectionRows } from './views.js';

interface Outcome {
  title: string;
  source: InstanceSource;
  axis: Axis;
  result: SolveResult;
}

/** Writes the files and prints the result, in the forms that need the instance too. */
export function writeResults(
  { title, source, axis, result }: Outcome,
  flags: ResultFlags,
): Promise<void> {
  return withInstance(source, async (instance) => {
    const text = {
      html: () => rosterPage(title, instance, result, axis),
      json: () => `${printable(JSON.stringify(result))}\n`,
      csv: () => csvLines(selectionRows(instance, result, axis)),
    };
    try {
      for (const { path, format } of flags.output ?? []) await writeOutput(path, text[format]());
    } finally {
      const printed = flags.json ? text.json() : flags.csv ? text.csv() : resultText(result);
      await printLine(printed.trimEnd());
    }
  });
}
