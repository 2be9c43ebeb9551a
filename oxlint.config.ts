import { defineConfig, type OxlintOverride } from 'oxlint'

/** The folders of `main/`. Each may import only those after it, so no two import each other. */
const ROOMS = [
  'engine',
  'browser',
  'sharing',
  'care',
  'policy',
  'files',
  'write',
  'read',
  'work',
  'plaintext',
  'store',
  'keyring',
  'sample',
  'tables',
  'documents',
  'input',
  'io',
  'plan',
  'format',
  'ces',
  'primitives',
]

/** These also run in the reader's page. */
const PORTABLE = ['browser', 'read', 'documents', 'format', 'ces']

/** The modules of `main/engine/` that the command and the desktop app may import. */
const ENTRIES = ['api', 'browser', 'engine', 'input', 'planning', 'sample', 'system', 'user-tables']

interface Pattern {
  group?: string[]
  regex?: string
  message: string
}

const notFrom = (...folders: string[]): Pattern => ({
  group: folders.map((folder) => `**/${folder}/**`),
  message: `This layer may not import ${folders.join(', ')}.`,
})
const NO_ELECTRON = { group: ['electron', 'electron/*'], message: 'Only app/desktop imports Electron.' }
const NO_NODE = { group: ['node:*', 'better-sqlite3'], message: 'This code also runs in the sandboxed page.' }
const PURE = { regex: '^\\.\\./[a-z]', message: 'This layer imports only shared/ and #primitives.' }
const THROUGH_ENTRIES = {
  group: ['**/main/**', ...ENTRIES.map((name) => `!**/main/engine/${name}.ts`)],
  message: `A shell enters the engine through main/engine/: ${ENTRIES.join(', ')}.`,
}

const restrict = (folder: string, ...patterns: Pattern[]): OxlintOverride => ({
  files: [`${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
})

/** `up` leads from the files in `folder` to `main/`. */
function room(name: string, folder: string, up: string): OxlintOverride {
  const allowed = ROOMS.slice(ROOMS.indexOf(name))
  const upward = {
    group: [`${up}/*`, `${up}/*/**`, `!${up}/..`, `!${up}/../shared`, `!${up}/../shared/**`].concat(
      allowed.flatMap((each) => [`!${up}/${each}`, `!${up}/${each}/**`]),
    ),
    message: `main/${name} may import only shared/ and the folders after it in oxlint.config.ts.`,
  }
  return restrict(
    `main/${folder}`,
    upward,
    NO_ELECTRON,
    ...(PORTABLE.includes(name) ? [NO_NODE] : []),
    ...(['format', 'ces'].includes(name) ? [PURE] : []),
  )
}

export default defineConfig({
  plugins: ['typescript', 'unicorn', 'oxc', 'react', 'vitest'],
  categories: { correctness: 'error' },
  ignorePatterns: ['dist', 'out', 'release'],
  rules: {
    'typescript/no-explicit-any': 'error',
    'typescript/ban-ts-comment': 'error',
    'no-unused-vars': [
      'error',
      { ignoreRestSiblings: true, argsIgnorePattern: '^_', varsIgnorePattern: '^_' },
    ],
    eqeqeq: 'error',
    'no-control-regex': 'off',
    'react/no-danger': 'error',
    'react/rules-of-hooks': 'error',
    'vitest/expect-expect': ['error', { assertFunctionNames: ['expect*', 'assert*', 'fc.assert'] }],
    'vitest/no-conditional-expect': 'off',
    'vitest/require-mock-type-parameters': 'off',
    'vitest/valid-expect': ['error', { maxArgs: 2 }],
    'vitest/no-standalone-expect': 'off',
  },
  overrides: [
    {
      files: ['shared/**', 'main/**', 'app/**', 'renderer/**'],
      rules: { 'typescript/explicit-module-boundary-types': 'error' },
    },
    restrict('shared', notFrom('main', 'app', 'renderer', 'test'), NO_ELECTRON, NO_NODE),
    restrict('main', { regex: '^\\.', message: 'Give this folder its place in ROOMS, in oxlint.config.ts.' }),
    ...ROOMS.map((name) => room(name, name, '..')),
    {
      files: PORTABLE.map((name) => `main/${name}/**`),
      rules: { 'no-restricted-globals': ['error', 'Buffer', 'process'] },
    },
    room('care', 'care/join', '../..'),
    restrict('app/cli', notFrom('desktop', 'renderer', 'test'), THROUGH_ENTRIES, NO_ELECTRON),
    restrict('app/desktop', notFrom('cli', 'renderer', 'test'), THROUGH_ENTRIES),
    restrict('app/page', notFrom('cli', 'desktop', 'test'), THROUGH_ENTRIES, NO_ELECTRON),
    restrict('renderer', notFrom('main', 'app', 'test'), NO_ELECTRON, NO_NODE),
  ],
})
