import js from '@eslint/js';
import globals from 'globals';

const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];

export default [
  js.configs.recommended,
  {
    rules: {
      'eqeqeq': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...markupSinks.map((property) => ({ property, message: 'Text from a file stays text.' })),
      ],
    },
  },
  { files: ['src/**'], languageOptions: { globals: globals['shared-node-browser'] } },
  { files: ['page/**', 'test/page.test.js'], languageOptions: { globals: globals.browser } },
  { files: ['page/serve.js', 'page/server.js', 'test/**'], languageOptions: { globals: globals.node } },
];
