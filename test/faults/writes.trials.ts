import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/office.ts'
import { MEMORY } from './support/image.ts'
import { type OperationName, operationNames, OPERATIONS } from './support/operations.ts'
import { fsRecorder } from './support/recorder.ts'
import { tally } from './support/tally.ts'
import { Trials } from './support/trials.ts'

const count = tally('Faults in vault and bundle writes')
const trialsOf = (name: OperationName) => Trials.of(OPERATIONS[name], fsRecorder, temporaryFolder(MEMORY))

test.each(operationNames({ keyringOnly: false }))(
  '%s leaves the old state or the new one, whichever call fails and whenever it is cancelled',
  { timeout: 300_000 },
  async (name) => {
    const trials = await trialsOf(name)
    const counts = await trials.all()
    expect(counts.faults).toBeGreaterThan(4 * counts.calls)
    const canCancel = !('uncancellable' in OPERATIONS[name])
    const cancellations = canCancel ? await trials.cancel() : 0
    expect(cancellations > 0).toBe(canCancel)
    count({ operations: 1, ...counts, cancellations })
  },
)

test.each([
  ['remove', 'sync vault/objects/*.kgtmp'],
  ['remove', 'sync vault/objects/*'],
  ['remove', 'sync vault/objects'],
  ['remove', 'sync vault/roots/*.kgtmp'],
  ['remove', 'sync vault/roots'],
  ['create', 'sync .'],
  ['export', 'sync stick/*.kgtmp'],
] as const)('a power cut during %s is found to do harm without "%s"', async (name, sync) => {
  await expect((await trialsOf(name)).cut('afterPowerCut', sync)).rejects.toThrow(
    /^afterPowerCut at call|not synced/,
  )
})
