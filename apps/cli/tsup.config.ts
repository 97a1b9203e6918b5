import { defineConfig } from 'tsup';
import manifest from '../../package.json' with { type: 'json' };

// The workspace's packages are bundled in, so that the root package installs from a git URL.
// Each command is a chunk of its own, loaded only when it runs.
export default defineConfig({
  entry: ['src/main.ts'],
  format: 'esm',
  platform: 'node',
  clean: true,
  tsconfig: '../../tsconfig.base.json',
  external: Object.keys(manifest.dependencies),
  noExternal: [/^@tuneplan\//],
});
