import { toLpFile } from '@tuneplan/micntp';
import { printJson, printLine } from '../../io/terminal.js';
import { withInstance, type InstanceSource } from './read.js';

export function printConverted(source: InstanceSource, to: 'json' | 'lp'): Promise<void> {
  return withInstance(source, (instance) =>
    to === 'lp' ? printLine(toLpFile(instance).trimEnd()) : printJson({ version: 1, ...instance }),
  );
}
