import { defineConfig } from 'tsup';

// Run from a package's folder. Without path aliases, each package builds against the built
// declarations of those it uses, as its users will.
export default defineConfig({
  format: 'esm',
  platform: 'neutral',
  dts: true,
  clean: true,
  tsconfig: '../../tsconfig.build.json',
});
