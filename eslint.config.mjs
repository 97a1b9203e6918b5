import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { BUILDS_ON, END_TO_END, mayImport } from './tools/workspace/src/layers.mjs';

const TESTS = '*/*/test/**';

const wholeZod = {
  selector:
    'ImportDeclaration[source.value="zod"] > :matches(ImportDefaultSpecifier, ImportSpecifier[imported.name="z"])',
  message: "Write import * as z from 'zod', so that a bundler can leave out what is not used.",
};

// A path that climbs out of a project and into a test folder or the benchmarks, or their package.
const othersTests = String.raw`^@tuneplan.bench|^\.\..*\W(test|bench)\x2f`;
const shareInstead = 'Move what tests share to tools/test-support.';
const staticTestImports = { patterns: [{ regex: othersTests, message: shareInstead }] };
const dynamicTestImports = {
  selector: `ImportExpression[source.value=/${othersTests}/]`,
  message: shareInstead,
};

export default defineConfig(
  { ignores: ['**/dist/', 'packages/*/types/', '.nx/'] },
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      'no-restricted-syntax': ['error', wholeZod],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    files: ['*/*/src/**/*.ts'],
    plugins: { '@nx': nx },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@nx/enforce-module-boundaries': [
        'error',
        {
          allow: ['../../../package.json'],
          depConstraints: [
            ...Object.keys(BUILDS_ON).map((project) => ({
              sourceTag: project,
              onlyDependOnLibsWithTags: mayImport(project),
            })),
            { sourceTag: 'tool', onlyDependOnLibsWithTags: ['*'] },
          ],
        },
      ],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: ['packages/sdr/src/{decoders,reception,rtl-tcp,soapy}/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['node:*'], message: 'Packages also run in a browser.' }] },
      ],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'],
    },
  },
  {
    files: [TESTS, 'tools/test-support/**'],
    rules: {
      'no-restricted-imports': ['error', staticTestImports],
      'no-restricted-syntax': ['error', wholeZod, dynamicTestImports],
      'no-restricted-properties': [
        'error',
        {
          object: 'vi',
          property: 'mock',
          message: 'Another test file may have loaded the module.',
        },
      ],
    },
  },
  {
    files: [TESTS],
    ignores: END_TO_END.map((project) => `${project}/**`),
    rules: {
      'no-restricted-imports': [
        'error',
        {
          ...staticTestImports,
          paths: [
            {
              name: '@tuneplan/test-support',
              importNames: ['cliPath', 'runCli', 'startRadio', 'StreamClient'],
              message:
                "The built command is no input of this project's cached tests. Use apps/cli/test.",
            },
          ],
        },
      ],
    },
  },
);
