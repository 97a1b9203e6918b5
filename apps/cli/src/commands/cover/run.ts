import { ExitStatus } from '../../failure.js';
import { note, printJson, printLine } from '../../io/terminal.js';
import { readSources } from './lists.js';
import type { SearchFlags } from './options.js';
import { searchCover } from './search.js';
import { formatCover, verdictOf } from './view.js';

export interface CoverFlags extends SearchFlags {
  json?: boolean;
  all?: boolean;
  strict?: boolean;
}

export async function cover(lists: readonly string[], flags: CoverFlags): Promise<void> {
  const { cover, reports } = await searchCover(await readSources(lists), flags);
  const incomplete =
    cover.uncovered.length > 0 || reports.some(({ skipped }) => skipped.length > 0);
  if (flags.strict && incomplete) process.exitCode = ExitStatus.no;
  if (!flags.json) return printLine(formatCover(cover, flags.all));
  if (cover.status === 'feasible') note(verdictOf(cover));
  await printJson({ ...cover, lists: reports });
}
