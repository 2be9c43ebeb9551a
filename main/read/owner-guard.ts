/** Refusing an owner's work to a reader, and a write to a copy that must not take one. */
import { KeygroveError } from '../../shared/errors.ts'
import type { Notice } from '../../shared/vault.ts'
import type { Copy, Snapshot } from './copy.ts'
import { obstacles } from './notices.ts'
import type { Owner } from './owner.ts'

export function refusal({ kind, message }: Notice): KeygroveError {
  return new KeygroveError(kind === 'incomplete' ? kind : 'read-only-copy', message)
}

export function requireOwnerKeys(copy: Copy): void {
  if (!copy.keys)
    throw new KeygroveError('not-owner', "Only the vault's owner can do this; you are a reader.")
}

/** The owner state, which a partial copy lacks. */
export function ownerOf(copy: Copy, snapshot: Snapshot): Owner {
  requireOwnerKeys(copy)
  if (!snapshot.owner) throw refusal(obstacles(copy, snapshot)[0]!)
  return snapshot.owner
}

export function requireWritable(copy: Copy, snapshot: Snapshot, despite: Notice['kind'][] = []): Owner {
  const owner = ownerOf(copy, snapshot)
  const obstacle = obstacles(copy, snapshot).find(({ kind }) => !despite.includes(kind))
  if (obstacle) throw refusal(obstacle)
  return owner
}
