import { readRoster, ROSTER_LIMITS, type Roster, type RosterFile } from '@tuneplan/rosters';
import { inputName, readBytes } from '../../io/files.js';
import { note } from '../../io/terminal.js';
import type { CsvFlags } from './options.js';

/** Reads the files, and tells how they were understood. */
export async function readTables(paths: readonly string[], flags: CsvFlags): Promise<Roster> {
  const files: RosterFile[] = [];
  for (const path of paths) {
    files.push({ name: inputName(path), content: await readBytes(path, ROSTER_LIMITS.bytes) });
  }
  const { variables, minimize, period, maxTotal, budget, cutTargets, wholeTargets } = flags;
  const { overlaps, days, dateOrder, encoding } = flags;
  const roster = await readRoster(files, {
    ...{ variables, minimize, period, maxTotal, budget, cutTargets, wholeTargets },
    ...{ overlaps, days, dateOrder, encoding },
    clock: flags.clock && 24,
    columns: flags.column && Object.fromEntries(flags.column),
    sheets: flags.sheet,
  });
  [...roster.summary, ...roster.notes].forEach(note);
  return roster;
}
