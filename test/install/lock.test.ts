import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

test('`npm ci` needs no compiler: the lock keeps the line that `npm install` drops', () => {
  const { packages } = JSON.parse(readFileSync(new URL('../../package-lock.json', import.meta.url), 'utf8'))
  expect(packages['node_modules/better-sqlite3'].gypfile, 'put "gypfile": false back').toBe(false)
})
