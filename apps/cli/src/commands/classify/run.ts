import { existsSync } from 'node:fs';
import { classify as classifyFamily, formatFamily } from '@tuneplan/micntp';
import { formatTable, printJson, printLine } from '../../io/terminal.js';
import type { InstanceFormat } from '../solve/options.js';
import { withInstance } from '../solve/read.js';

export interface ClassifyFlags {
  from: InstanceFormat;
  unicode?: boolean;
  json?: boolean;
}

export async function classify(subject: string, flags: ClassifyFlags): Promise<void> {
  const isFamily = /^\s*\(|[|∣]/.test(subject) && !existsSync(subject);
  const found = isFamily
    ? classifyFamily(subject)
    : await withInstance({ file: subject, from: flags.from }, classifyFamily);
  const result = { ...found, family: formatFamily(found.family, { unicode: flags.unicode }) };
  await (flags.json ? printJson(result) : printLine(formatTable(Object.entries(result))));
}
