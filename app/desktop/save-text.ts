import { ioError, refuseInsideVault, replaceFile } from '../../main/engine/system.ts'
import type { Context } from './handlers/handler.ts'

/** Writes a report where the save dialog said. It holds names in the clear, so never into the vault. */
export async function saveText({ state, grants }: Context, token: string, text: string): Promise<void> {
  const path = grants.path(token, 'save')
  refuseInsideVault(path, state.vault.path)
  await replaceFile(path, Buffer.from(text), 0o600).catch((error: unknown) => {
    throw ioError(error, `write ${path}`)
  })
}
