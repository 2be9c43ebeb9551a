/** SQLite does not write through `fs`, so its calls are failed in the C library, in a child process. */
import { execFileSync, spawn } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { finished } from '../support/cli.ts'
import { temporaryFolder } from '../support/office.ts'
import { MEMORY } from './support/image.ts'
import { type OperationName, operationNames } from './support/operations.ts'
import { tally } from './support/tally.ts'
import { hasTools, lacks } from './support/tools.ts'

const count = tally('Faults in keyring writes')
const support = join(import.meta.dirname, 'support')
/** Every commit makes the same three transactions as a removal. */
const NAMES: OperationName[] = [...operationNames({ keyringOnly: true }), 'create', 'remove']

function underShim(name: OperationName, ...rest: string[]) {
  const shim = join(temporaryFolder(), 'shim.so')
  execFileSync('cc', ['-shared', '-fPIC', '-o', shim, join(support, 'shim.c'), '-ldl'])
  const args = [join(support, 'shim-child.ts'), temporaryFolder(MEMORY), name, ...rest]
  return finished(spawn(process.execPath, args, { env: { ...process.env, LD_PRELOAD: shim } }))
}

describe.skipIf(lacks('a C compiler', hasTools('cc')))('the keyring', { timeout: 300_000 }, () => {
  test.each(NAMES)('is the old one or the new one after %s, whichever call of SQLite fails', async (name) => {
    const result = await underShim(name)
    expect(result.status, result.stderr).toBe(0)
    expect(result.json.calls).toBeGreaterThan(10)
    expect(result.json.faults).toBeGreaterThan(4 * result.json.calls)
    count({ operations: 1, ...result.json })
  })

  test('is found damaged by a power cut if its journal is not synced', async () => {
    const { stderr } = await underShim('bundle import', 'sync profile/keyring.sqlite-journal')
    expect(stderr).toMatch(/afterReordering at call \d+, write profile\/keyring.sqlite: .* is damaged/)
  })
})
