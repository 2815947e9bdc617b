import { createRequire } from 'node:module';

// .ci/install puts the packages under artifacts/, out of the way of the source.
const require = createRequire(new URL('../artifacts/scripts/', import.meta.url));

/** @type {import('eslint').Linter.Config[]} */
export default [
  require('@eslint/js').configs.recommended,
  { languageOptions: { globals: require('globals').browser } },
  {
    // The report's files are joined into one module. The type checker sees them together, and finds unknown names.
    files: ['src/RailGrid.Reports/Page/**'],
    languageOptions: { sourceType: 'script' },
    rules: { 'no-undef': 'off' },
  },
];
