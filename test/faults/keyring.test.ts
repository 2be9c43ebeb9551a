/** SQLite does not write through `fs`, so its calls are failed in the C library, in a child process. */
import { execFileSync, spawn } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { finished } from '../support/cli.ts'
import { temporaryFolder } from '../support/office.ts'
import { MEMORY } from './support/image.ts'
import type { OperationName } from './support/operations.ts'
import { tally } from './support/tally.ts'
import { hasTools } from './support/tools.ts'

const count = tally('Faults in keyring writes')
const support = join(import.meta.dirname, 'support')
/** Every commit makes the same three transactions as a removal. */
const NAMES: OperationName[] = ['new keyring', 'bundle import', 'passphrase change', 'create', 'remove']

test.skipIf(!hasTools('cc')).each(NAMES)(
  '%s leaves the old keyring or the new one, whichever call of SQLite fails',
  async (name) => {
    const shim = join(temporaryFolder(), 'shim.so')
    execFileSync('cc', ['-shared', '-fPIC', '-o', shim, join(support, 'shim.c'), '-ldl'])
    const child = spawn(process.execPath, [join(support, 'shim-child.ts'), temporaryFolder(MEMORY), name], {
      env: { ...process.env, LD_PRELOAD: shim },
    })
    const result = await finished(child)
    expect(result.status, result.stderr).toBe(0)
    expect(result.json.calls).toBeGreaterThan(10)
    expect(result.json.faults).toBeGreaterThan(4 * result.json.calls)
    count({ operations: 1, ...result.json })
  },
)
