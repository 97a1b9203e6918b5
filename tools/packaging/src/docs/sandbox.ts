import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryFile } from '@tuneplan/test-support';
import ts from 'typescript';
import { matchesOutput, parseTranscript, promisedOutput, showsOutput } from './expectations.js';
import type { CodeBlock } from './page.js';

const TIMEOUT_MS = 100_000;
const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [repositoryFile('node_modules/@types')],
  noEmit: true,
};

const fileOf = ({ file, language, line }: CodeBlock): string => file ?? `line-${line}.${language}`;
const compiled = (name: string): string => name.replace(/\.ts$/, '.js');

/** A folder in which one page's examples run, beside a copy of examples/ and the page's files. */
export class Sandbox {
  readonly typeScriptFiles: string[] = [];

  constructor(
    private readonly folder: string,
    blocks: readonly CodeBlock[],
    private readonly env = process.env,
  ) {
    for (const name of ['examples', 'schemas']) {
      cpSync(repositoryFile(name), join(folder, name), { recursive: true });
    }
    const write = (name: string, text: string): void => ts.sys.writeFile(join(folder, name), text);
    write('package.json', '{ "type": "module" }');
    const modules = blocks.filter((block) => block.language === 'ts');
    for (const block of blocks) {
      if (block.file || ['ts', 'python'].includes(block.language)) write(fileOf(block), block.text);
    }
    for (const block of modules) {
      // Node 20 runs no TypeScript, so a worker that is named by its source starts from its build.
      const text = modules
        .map(fileOf)
        .reduce((code, name) => code.replaceAll(name, compiled(name)), block.text);
      const options = { target: COMPILER_OPTIONS.target, module: ts.ModuleKind.ESNext };
      write(compiled(fileOf(block)), ts.transpile(text, options));
      this.typeScriptFiles.push(join(folder, fileOf(block)));
    }
  }

  /** Throws unless the block does what the page says. */
  run(block: CodeBlock): void {
    if (block.language === 'console') {
      for (const { command, output } of parseTranscript(block.text)) {
        // A page may show a refusal, as long as it shows the message too.
        const statuses = showsOutput(output) ? [0, 1, 2] : [0];
        this.expect(command, output.length > 0 ? output : ['...'], statuses);
      }
      return;
    }
    const program = block.language === 'ts' ? `"${process.execPath}"` : 'python3';
    this.expect(`${program} ${compiled(fileOf(block))}`, promisedOutput(block.text), [0]);
  }

  private expect(command: string, expected: readonly string[], statuses: readonly number[]): void {
    const { status, stdout } = spawnSync(
      'bash',
      ['-o', 'pipefail', '-c', `exec 2>&1\n${command}`],
      {
        cwd: this.folder,
        env: this.env,
        encoding: 'utf8',
        timeout: TIMEOUT_MS,
        maxBuffer: 2 ** 28,
      },
    );
    if (statuses.includes(status ?? NaN) && matchesOutput(expected, stdout)) return;
    throw new Error(
      `$ ${command}\nExpected:\n${expected.join('\n')}\n\nGot, with status ${status}:\n${stdout.slice(0, 5000)}`,
    );
  }
}

export function isRunnable({ language, file }: CodeBlock): boolean {
  return file === undefined && ['ts', 'console', 'python'].includes(language);
}

/** What a strict compiler says of these files, or nothing. */
export function typeErrors(files: readonly string[], options: ts.CompilerOptions): string {
  const program = ts.createProgram(files, { ...COMPILER_OPTIONS, ...options });
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
}
