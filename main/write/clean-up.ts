/** Deleting what a root has left behind: after its commit, or at the next write if that was interrupted. */
import { rootFiles } from '../format/layout.ts'
import type { RootScan } from '../format/root-scan.ts'
import type { Root, RootRef } from '../format/root.ts'
import type { Home } from '../read/home.ts'
import type { Work } from '../work/work.ts'

export function addToJournal({ keyring }: Home, journal: string, ids: string[]): void {
  keyring.put('journal', journal, [...new Set([...(keyring.get('journal', journal) ?? []), ...ids])])
}

export interface CleanUp {
  vault: string
  /** Whole, and safely on disk. */
  root: Root
  scan: RootScan | undefined
  /** Whether the root has succeeded another. */
  isPast: (ref: RootRef) => boolean
  /** The hashes of roots that stay, with all that they name. */
  spared?: readonly string[]
  /** Objects to delete unless the root names them. */
  unwanted?: readonly string[]
  journal: string
}

/** Deletes only what a past root named or this profile wrote. Returns the number of objects deleted. */
export async function cleanUp({ keyring }: Home, work: Work, what: CleanUp): Promise<number> {
  const { vault, root, scan, isPast, spared = [], unwanted = [], journal } = what
  const journaled = keyring.get('journal', journal)
  const past = (scan?.roots ?? []).filter(
    (other) =>
      other.vaultId === root.vaultId &&
      other.partial === root.partial &&
      other.hash !== root.hash &&
      !spared.includes(other.hash) &&
      isPast(other),
  )
  const objects = new Set([
    ...(journaled ?? []),
    ...unwanted,
    ...past.flatMap((other) => [...other.objects.keys()]),
  ])
  for (const kept of [root, ...(scan?.roots ?? []).filter(({ hash }) => spared.includes(hash))])
    for (const id of kept.objects.keys()) objects.delete(id)
  const hashes = new Set(past.map((other) => other.hash))
  const isStale = (hash: string, fault?: string): boolean =>
    hashes.has(hash) || (fault !== undefined && hash !== root.hash && isPast({ generation: Infinity, hash }))
  const found = (scan?.files ?? []).filter(({ hash, fault }) => isStale(hash, fault)).map(({ file }) => file)
  // A twin that the scan lacks may have been rewritten since.
  const roots = [...new Set([...found, ...past.flatMap(rootFiles)])]
  const removed = await work.run('sweep', { vault, objects, roots })
  if (journaled) keyring.delete('journal', journal)
  return removed
}
