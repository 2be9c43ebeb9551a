/** Which files are handed to another app, and under what name. */
import type { Vault } from '../../../main/engine/api.ts'
import { safeName, STRICTEST_RULES } from '../../../main/engine/system.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { nameOf } from '../../../shared/paths.ts'
import { runsAs, SNIFFED_BYTES } from './runnable.ts'

const DANGERS = { program: 'is a program, or can start one', page: 'can run scripts in a browser' }

/** Without `foldsCase`, a name's length is counted in bytes, which suits every system. */
export const diskName = (path: string): string =>
  safeName(nameOf(path), { ...STRICTEST_RULES, foldsCase: false })

export async function refuseRunnable(vault: Vault, path: string): Promise<void> {
  const start = Buffer.from(await vault.readBytes(path, { length: SNIFFED_BYTES }))
  const danger = runsAs(nameOf(path), start) ?? runsAs(diskName(path), start)
  if (!danger) return
  throw new KeygroveError(
    'bad-input',
    `“${nameOf(path)}” ${DANGERS[danger]}, so Keygrove will not open it. If you trust it, extract it.`,
  )
}
