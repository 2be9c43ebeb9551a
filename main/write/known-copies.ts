/** The backups and shares that this keyring has made of a vault. */
import { dirname } from 'node:path'
import type { CopyInfo } from '../../shared/vault.ts'
import { sha256, toHex } from '../format/bytes.ts'
import type { UserRecord } from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import type { KnownCopy } from '../keyring/remembered.ts'
import type { Copy } from '../read/copy.ts'
import type { Hierarchy } from '../read/hierarchy.ts'

export function knownCopies({ home, vaultId }: Copy): KnownCopy[] {
  return home.keyring.get('copies', vaultId) ?? []
}

/** The folder that the owner chose, which for a share also holds its bundles. */
export function folderOfCopy({ kind, path }: KnownCopy): string {
  return kind === 'share' ? dirname(path) : path
}

function changeCopies(copy: Copy, change: (known: KnownCopy[]) => KnownCopy[]): void {
  const { keyring } = copy.home
  keyring.atomically(() => {
    const [before, after] = [knownCopies(copy), change(knownCopies(copy))]
    if (JSON.stringify(before) !== JSON.stringify(after)) keyring.put('copies', copy.vaultId, after)
  })
}

export function rememberCopy(copy: Copy, made: KnownCopy): void {
  changeCopies(copy, (known) =>
    known.some(({ id }) => id === made.id)
      ? known.map((each) => (each.id === made.id ? made : each))
      : [...known, made],
  )
}

export function forgetCopy(copy: Copy, id: string): void {
  changeCopies(copy, (known) => known.filter((each) => each.id !== id))
}

/** Changes whenever a share for these users would hold other files or bundles. */
export function shareDigest(hierarchy: Hierarchy, { catalogs }: Root, users: readonly UserRecord[]): string {
  const heads = hierarchy.readBy(users).map((z) => catalogs.get(hierarchy.labels[z]!.tag)?.[0])
  const bundles = users.map((user) => [
    user.id,
    user.name,
    user.passphrase?.id,
    hierarchy.anchorsOf(user).digest,
  ])
  return toHex(sha256(JSON.stringify([heads.sort(), bundles])))
}

/** The copies of which keys that the hierarchy no longer has open a part. */
export function copiesUnderOldKeys(copy: Copy, { labels }: Hierarchy): KnownCopy[] {
  const current = new Set(labels.map(({ tag }) => tag))
  return knownCopies(copy).filter(({ tags, exposed }) => exposed || tags.some((tag) => !current.has(tag)))
}

export function listCopies(copy: Copy, root: Root, hierarchy: Hierarchy, exported: boolean): CopyInfo[] {
  const old = new Set(
    copiesUnderOldKeys(copy, hierarchy)
      .filter(({ exposed }) => exported || exposed)
      .map(({ id }) => id),
  )
  const byId = new Map(hierarchy.users.map((user) => [user.id, user]))
  return knownCopies(copy).map((known) => {
    const { id, kind, updatedAt } = known
    const users = known.users.flatMap((user) => byId.get(user.id) ?? [])
    const isBehind =
      kind === 'share'
        ? known.digest !== shareDigest(hierarchy, root, users)
        : known.generation < root.generation
    return {
      id,
      kind,
      path: folderOfCopy(known),
      users: users.map(({ name }) => name),
      removedUsers: known.users.filter((user) => !byId.has(user.id)).map(({ name }) => name),
      updatedAt,
      behind: isBehind || updatedAt === null,
      holdsOldKeys: old.has(id),
    }
  })
}
