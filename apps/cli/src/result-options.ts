// The flags of commands whose result can be a table, JSON, CSV or a page.
import { InvalidArgumentError, Option, type Command } from 'commander';

const FILE_FORMATS = ['html', 'json', 'csv'] as const;

interface ResultFile {
  readonly path: string;
  readonly format: (typeof FILE_FORMATS)[number];
}

export interface ResultFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly output?: readonly ResultFile[];
}

function addFile(path: string, earlier: readonly ResultFile[] = []): ResultFile[] {
  const format = FILE_FORMATS.find((ending) => path.toLowerCase().endsWith(`.${ending}`));
  if (format) return [...earlier, { path, format }];
  throw new InvalidArgumentError('Expected a name that ends in .html, .json or .csv.');
}

export function addResultOptions(command: Command): Command {
  return command
    .option('--json', 'print JSON in place of the table')
    .addOption(new Option('--csv', 'print CSV in place of the table').conflicts('json'))
    .option(
      '-o, --output <file>',
      'also write plots (.html), .json or .csv; can be repeated',
      addFile,
    );
}
