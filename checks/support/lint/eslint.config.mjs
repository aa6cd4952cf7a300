import js from '@eslint/js'
import globals from 'globals'

// What a node or a report serves runs in a browser. Everything else runs in Node.js.
const served = '**/src/main/resources/**'
const withoutExtension = '**/!(*.*)'

export default [
  { files: ['**/*.{js,mjs,cjs}', withoutExtension], ...js.configs.recommended },
  { rules: { eqeqeq: ['error', 'smart'], 'no-var': 'error', 'prefer-const': 'error' } },
  { files: [served], languageOptions: { globals: globals.browser } },
  { ignores: [served], languageOptions: { globals: globals.node } }
]
