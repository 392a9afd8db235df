// For scripts/lint-page, which runs ESLint from the top of the repository.
import { requirePackage } from './packages.js';

const globals = requirePackage('globals');

export default [
  requirePackage('@eslint/js').configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'max-len': ['error', 120],
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  // Tests run in Node.js, and hand some of their functions to the browser.
  { files: ['tests/**'], languageOptions: { globals: globals.node } },
];
