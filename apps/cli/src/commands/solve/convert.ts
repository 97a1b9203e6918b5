import { toLpFile } from '@tuneplan/micntp';
import { printJson, printLine } from '../../io/terminal.js';
import type { InstanceFormat } from './options.js';
import { readInstance } from './read.js';

export function printConverted(
  bytes: Uint8Array,
  from: InstanceFormat,
  to: 'json' | 'lp',
): Promise<void> {
  const instance = readInstance(bytes, from);
  return to === 'lp'
    ? printLine(toLpFile(instance).trimEnd())
    : printJson({ version: 1, ...instance });
}
