import { copyFile } from 'node:fs/promises';
import { defineConfig } from 'tsup';

// Run from a package's folder. Other packages stay imports, so this build waits for none of them.
// The declarations come from tools/packaging.
export default defineConfig({
  format: 'esm',
  platform: 'neutral',
  clean: true,
  tsconfig: '../../tsconfig.build.json',
  onSuccess: () => copyFile('../../LICENSE', 'LICENSE'),
});
