import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

const TESTS = ['**/*.test.ts'];
const NODE = '^node:';
const folders = (...names) => `(^|/)(${names.join('|')})(/|$)`;

/** Forbids imports that match any of the patterns. Only the Electron host may import Electron. */
const layer = (files, message, patterns, ignores = []) => ({
  files,
  ignores: [...TESTS, ...ignores],
  rules: {
    'no-restricted-imports': ['error', { patterns: [...patterns, '^electron$'].map((regex) => ({ regex, message })) }],
  },
});

export default [
  { ignores: ['out', 'test-results'] },
  js.configs.recommended,
  ...ts.configs.recommended,
  ...vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src-renderer/**', 'e2e/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error', 'vue/require-default-prop': 'off' },
  },
  // AssemblyScript has 64-bit integers, and == is its plain comparison.
  { files: ['native-workers/simd/assembly/**'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },

  layer(['native-workers/**', 'projects/**'], 'The engine is pure numerics.', [
    NODE,
    folders('src-main', 'src-renderer'),
    '^(vue|better-sqlite3)',
  ]),
  layer(['src-main/{api,figures}/**'], 'The window loads this too.', [
    NODE,
    folders('formats', 'delivery/.*', 'report', 'store', 'jobs', 'services', 'hosts', 'src-renderer'),
  ]),
  layer(['src-main/formats/**'], 'A format turns bytes into objects and back.', [
    '^node:fs',
    folders('store', 'jobs', 'services', 'hosts', 'src-renderer'),
  ]),
  layer(['src-main/{delivery,report}/**'], 'Exports and reports are made from what a job hands them.', [
    '^node:fs',
    folders('store', 'jobs', 'services', 'hosts', 'src-renderer'),
  ]),
  layer(['src-main/{store,jobs}/**'], 'Imports point from hosts to services to here.', [
    folders('services', 'hosts', 'src-renderer'),
  ]),
  layer(['src-main/services/**'], 'Services know a host only through its interface.', [
    folders('hosts', 'src-renderer'),
  ]),
  layer(
    ['src-main/hosts/**'],
    'Hosts serve the window as built files.',
    [folders('src-renderer')],
    ['src-main/hosts/electron/**'],
  ),
  layer(['src-renderer/**'], 'The window imports only api/, figures/ and geometry/.', [
    NODE,
    'src-main/(?!api/|figures/)',
    'native-workers/(?!geometry/)',
  ]),
];
