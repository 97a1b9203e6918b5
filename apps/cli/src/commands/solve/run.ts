import { stat } from 'node:fs/promises';
import type { Method } from '@tuneplan/micntp';
import { ExitStatus } from '../../failure.js';
import { readBytes } from '../../io/files.js';
import { note, printJson, printLine } from '../../io/terminal.js';
import { MAX_INSTANCE_BYTES, type InstanceFormat } from './options.js';
import { supervise } from './supervise.js';
import { resultText } from './views.js';

export interface SolveFlags {
  from: InstanceFormat;
  timeLimit: number;
  seed: number;
  method?: Method;
  json?: boolean;
  convert?: 'json' | 'lp';
}

export async function solve(file: string, flags: SolveFlags): Promise<void> {
  const { from, timeLimit, seed, method, convert } = flags;
  if (convert !== undefined) {
    return (await import('./convert.js')).printConverted({ file, from }, convert);
  }
  // The solver's thread has no standard input, and could not be stopped while it waits on a pipe.
  const isPlainFile = file !== '-' && (await stat(file).catch(() => undefined))?.isFile();
  const bytes = isPlainFile ? undefined : await readBytes(file, MAX_INSTANCE_BYTES);
  const source = { file, from, bytes };
  const { result, interrupted } = await supervise({ source, timeLimit, seed, method });
  if (result === undefined) {
    note('Interrupted before any answer was found.');
    process.exitCode = ExitStatus.interrupted;
    return;
  }
  if (result.status === 'infeasible') process.exitCode = ExitStatus.no;
  await (flags.json ? printJson(result) : printLine(resultText(result)));
  if (result.status === 'feasible' && !flags.json) {
    const cause = interrupted ? 'Interrupted' : `Stopped within the --time-limit of ${timeLimit} s`;
    note(`${cause}: this answer is not proved optimal.`);
  }
}
