import { existsSync } from 'node:fs';
import { classify as classifyFamily, formatFamily, type Classification } from '@tuneplan/micntp';
import { blamingFile } from '../../failure.js';
import { inputName, readBytes } from '../../io/files.js';
import { formatTable, printJson, printLine } from '../../io/terminal.js';
import { MAX_INSTANCE_BYTES, type InstanceFormat } from '../solve/options.js';
import { readInstance } from '../solve/read.js';

export interface ClassifyFlags {
  from: InstanceFormat;
  unicode?: boolean;
  json?: boolean;
}

export async function classify(subject: string, flags: ClassifyFlags): Promise<void> {
  const isFamily = /^\s*\(|[|∣]/.test(subject) && !existsSync(subject);
  const found = isFamily ? classifyFamily(subject) : await classifyFile(subject, flags.from);
  const result = { ...found, family: formatFamily(found.family, { unicode: flags.unicode }) };
  await (flags.json ? printJson(result) : printLine(formatTable(Object.entries(result))));
}

async function classifyFile(file: string, from: InstanceFormat): Promise<Classification> {
  const bytes = await readBytes(file, MAX_INSTANCE_BYTES);
  return blamingFile(inputName(file), () => classifyFamily(readInstance(bytes, from)));
}
