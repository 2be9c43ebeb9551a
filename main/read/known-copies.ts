/** The backups and shares that this keyring has made of a vault. */
import type { KnownCopy } from '../keyring/remembered.ts'
import type { Copy } from './copy.ts'
import { ifPossible } from './home.ts'

export function knownCopies({ home, vaultId }: Copy): KnownCopy[] {
  return home.keyring.get('copies', vaultId) ?? []
}

export function rememberCopy(copy: Copy, made: KnownCopy): void {
  const known = knownCopies(copy)
  if (known.some(({ path, kind }) => path === made.path && kind === made.kind)) return
  ifPossible(() =>
    copy.home.keyring.put('copies', copy.vaultId, [...known.filter(({ path }) => path !== made.path), made]),
  )
}
