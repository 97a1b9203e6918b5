import type { Method } from '@tuneplan/micntp';
import { blamingFile, ExitStatus } from '../../failure.js';
import { inputName, readBytes } from '../../io/files.js';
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
  const bytes = await readBytes(file, MAX_INSTANCE_BYTES);
  if (convert !== undefined) {
    const { printConverted } = await import('./convert.js');
    return blamingFile(inputName(file), () => printConverted(bytes, from, convert));
  }
  const { result, interrupted } = await blamingFile(inputName(file), () =>
    supervise({ bytes, from, timeLimit, seed, method }),
  );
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
