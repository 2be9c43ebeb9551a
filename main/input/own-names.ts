import { userInfo } from 'node:os'
import type { KnownVault } from '../../shared/vault.ts'

function accountName(): string[] {
  try {
    return [userInfo().username]
  } catch {
    // An account in a container may have no name.
    return []
  }
}

/** The names that make a poor passphrase on this computer. */
export function ownNames(vaults: readonly KnownVault[] = []): string[] {
  return [...accountName(), ...vaults.flatMap(({ name, user }) => [name, user ?? name])]
}
