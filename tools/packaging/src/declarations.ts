// Writes each library's declarations into its types/ folder. One program for all of them, with no
// type check, is several times quicker than one for each. `npm run typecheck` checks the sources,
// and `npm run test:install` checks what is written here.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryFile } from '@tuneplan/test-support';
import ts from 'typescript';
import { listLibraries } from './libraries.js';

const sourceOf = (types: string): string =>
  types.replace(/(.*)[\\/]types[\\/](.*)\.d\.ts$/, '$1/src/$2.ts');

function fail(diagnostics: readonly ts.Diagnostic[]): never {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}

const config = ts.getParsedCommandLineOfConfigFile(
  repositoryFile('tsconfig.base.json'),
  { noCheck: true, declaration: true, emitDeclarationOnly: true },
  { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (diagnostic) => fail([diagnostic]) },
);
const libraries = listLibraries();
for (const { folder } of libraries) rmSync(join(folder, 'types'), { recursive: true, force: true });

const entries = libraries.flatMap(({ entryPoints }) =>
  entryPoints.map(({ types }) => sourceOf(types)),
);
const { diagnostics } = ts
  .createProgram(entries, config?.options ?? {})
  .emit(undefined, (path, text) =>
    ts.sys.writeFile(path.replace(/(.*\/packages\/[^/]+)\/src\//, '$1/types/'), text),
  );
if (diagnostics.length > 0) fail(diagnostics);
