/** What can be wrong with a stored object, in the same words wherever it is read. */
import { KeygroveError } from '../../shared/errors.ts'
import { areEqual, damaged, HASH_BYTES } from './bytes.ts'

export function objectName(id: string): string {
  return `The vault's part ${id.slice(0, 12)}`
}

const FAULTS = {
  short: 'it is cut short',
  unsigned: 'it is not what the owner signed; verify the vault to see what is affected',
  small: 'it is smaller than the list of files says',
  key: 'it does not open under its key',
  folder: 'it is not a file',
}

export function objectFault(id: string, fault: keyof typeof FAULTS | 'missing'): KeygroveError {
  if (fault !== 'missing') return damaged(objectName(id), FAULTS[fault])
  return new KeygroveError(
    'incomplete',
    `${objectName(id)} is missing, so this copy is incomplete; wait for copying or syncing to finish, or use another copy.`,
  )
}

/** Readers share an object's key, so a GCM tag proves no author: only the hash list does. */
export function requireListed(id: string, hashList: Uint8Array, index: number, hash: Uint8Array): void {
  if (!areEqual(hash, hashList.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES)))
    throw objectFault(id, 'unsigned')
}

/** A record is lost only when both twins fail. If one is merely missing, it may yet arrive. */
export function faultOfTwins<Fault extends { code: string }>(faults: Fault[]): Fault {
  return faults.find(({ code }) => code === 'incomplete') ?? faults[0]!
}
