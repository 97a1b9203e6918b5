import { relative } from 'node:path';
import type { KnipConfig } from 'knip';
import manifest from './package.json' with { type: 'json' };
import { INLINED, listLibraries } from './tools/packaging/src/libraries.js';

// The command line's bundle imports the root's dependencies for the libraries inside it.
// `npm run test:install` compares its imports with that list.
const forTheLibraries = Object.keys(manifest.dependencies).filter((name) =>
  listLibraries().some((library) => name in (library.manifest.dependencies ?? {})),
);

const libraries = listLibraries().map(({ id, folder, entryPoints }) => [
  `packages/${id}`,
  {
    entry: [...entryPoints.map(({ source }) => relative(folder, source)), 'test/**/*.test.ts'],
  },
]);

export default {
  // Optional system programs: what needs one says so when it is absent.
  ignoreBinaries: [
    'cbc',
    'c++',
    'cc',
    'gen_packets',
    'mkfifo',
    'rtl_433',
    'rtl_tcp',
    'script',
    'unshare',
  ],
  // Only the testing entry point of micntp needs its optional peer.
  exclude: ['optionalPeerDependencies'],
  // No manifest lists the inlined package, nor what only tests import. For the rest,
  // tools/packaging/test/contents.test.ts compares each library's manifest with its built imports.
  ignoreDependencies: [
    INLINED,
    '@tuneplan/planner',
    '@tuneplan/simulator',
    '@tuneplan/test-support',
    '@tuneplan/workspace',
  ],
  workspaces: {
    '.': {
      ignoreDependencies: [
        ...forTheLibraries,
        // `npm run test:install` starts the first two by their paths, and `nx release` loads the last.
        '@arethetypeswrong/cli',
        'publint',
        '@nx/js',
      ],
    },
    ...Object.fromEntries(libraries),
    // The kernels are AssemblyScript, which a test compiles.
    'packages/signal': { entry: ['src/index.ts', 'kernels/index.ts', 'test/*.test.ts'] },
    'apps/report': { entry: ['src/*/main.ts', 'test/*.test.ts'] },
    'tools/bench': { entry: ['src/suites/*.ts'] },
    'tools/packaging': { entry: ['test/*.test.ts', 'test/programs/*'] },
    'tools/workspace': { entry: ['src/{nx-plugin,surroundings}.mjs', 'test/*.test.ts'] },
  },
} satisfies KnipConfig;
