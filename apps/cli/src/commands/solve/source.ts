import type { Axis } from '@tuneplan/rosters/axis';
import { UsageError } from '../../failure.js';
import { csvOptions, type CsvFlags, type InstanceFormat } from './options.js';
import type { InstanceSource } from './read.js';

export interface SourceFlags extends CsvFlags {
  from: InstanceFormat | 'csv';
}

/** Where the instance is. Tables are read here, and handed on as JSON. */
export async function sourceOf(
  files: readonly string[],
  flags: SourceFlags,
): Promise<{ source: InstanceSource; axis: Axis }> {
  const [file] = files;
  const { from } = flags;
  const looksLikeTables = files.length > 1 || /\.([ct]sv|xls[xm]?|ods)$/i.test(file);
  if (from === 'csv' || (from === 'json' && looksLikeTables)) {
    const { instance, axis } = await (await import('./tables.js')).readTables(files, flags);
    return { source: { file, from: 'json', bytes: Buffer.from(JSON.stringify(instance)) }, axis };
  }
  if (files.length > 1) throw new UsageError(`--from ${from} takes one file, got ${files.length}`);
  const stray = csvOptions().find((option) => option.attributeName() in flags);
  if (stray !== undefined) {
    throw new UsageError(
      `${stray.long} is for CSV; an instance in JSON has fields for this, and --convert json makes one`,
    );
  }
  return { source: { file, from }, axis: { kind: 'number' } };
}
