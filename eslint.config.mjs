import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycles } from './scripts/no-import-cycles.mjs';

// What each folder of src/ may not import, so that data flows one way and the engine knows neither host.
const HOSTS = ['editor', 'cli', 'panel'];
const ABOVE_BODY = ['view', 'checks', 'run', 'history', 'language', 'convert', ...HOSTS];
const FORBIDDEN = {
  syntax: ['prepare', 'transport', 'auth', 'body', 'transfer', 'query', 'websocket', ...ABOVE_BODY],
  query: ['syntax', 'prepare', 'transport', 'auth', 'body', 'transfer', 'websocket', ...ABOVE_BODY],
  prepare: ['transport', 'auth', 'body', 'transfer', 'websocket', ...ABOVE_BODY],
  transport: ['auth', 'body', 'transfer', 'websocket', ...ABOVE_BODY],
  auth: ['websocket', ...ABOVE_BODY],
  body: ['transfer', 'auth', 'websocket', ...ABOVE_BODY],
  transfer: ['auth', 'websocket', ...ABOVE_BODY],
  websocket: ABOVE_BODY,
  view: ['transfer', 'auth', 'websocket', 'checks', 'run', 'history', 'language', 'convert', ...HOSTS],
  checks: ['view', 'run', 'history', 'language', 'convert', ...HOSTS],
  run: ['view', 'history', 'language', 'convert', ...HOSTS],
  history: ['language', 'convert', ...HOSTS],
  language: ['history', 'convert', ...HOSTS],
  convert: ['history', 'language', ...HOSTS],
  panel: ['editor', 'cli'],
  cli: ['editor', 'panel'],
  editor: ['cli'],
};

const layers = Object.entries(FORBIDDEN).map(([folder, forbidden]) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        paths: folder === 'editor' ? [] : [{ name: 'vscode', message: 'Only src/editor imports vscode.' }],
        patterns: [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `src/${folder} is below that folder.` }],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'out', '.vscode-test'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { reqline: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      'reqline/no-import-cycles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      'no-restricted-globals': ['error', { name: 'fetch', message: 'Requests go through src/transport.' }],
    },
  },
  ...layers,
);
