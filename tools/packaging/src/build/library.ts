// Writes the JavaScript of the library in the current folder into its dist/.
// Other libraries stay imports, so this build waits for none of them.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { INLINED, readLibrary, workspaceRoot } from '../libraries.js';
import { ESM_BUILDS, licenceWith } from './copied-in.js';

const keepImports: Plugin = {
  name: 'keep-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ kind, path }) =>
      kind === 'entry-point' || path.startsWith(INLINED) || path in ESM_BUILDS
        ? undefined
        : // With no side effects, an import that only unused code needs is dropped with it.
          { external: true, sideEffects: false },
    );
  },
};

const sources = readLibrary(process.cwd()).entryPoints.map(({ source }) => source);
// A worker's script is started by its address, so it must be a file of its own.
const workers = sources.map((source) => join(dirname(source), 'worker.ts')).filter(existsSync);

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [...sources, ...workers],
  outbase: 'src',
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  alias: ESM_BUILDS,
  metafile: true,
  target: 'es2023',
  tsconfig: join(workspaceRoot, 'tsconfig.base.json'),
  plugins: [keepImports],
});

const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
const isCopiedIn = (name: string): boolean =>
  inputs.some((path) => path.includes(`node_modules/${name}/`));
writeFileSync('LICENSE', licenceWith(Object.keys(ESM_BUILDS).filter(isCopiedIn)));
