/** Reading the history. Its pages are loaded only for a write, or when somebody asks for it. */
import { KeygroveError } from '../../shared/errors.ts'
import type { HistoryStatus, VersionInfo } from '../../shared/files.ts'
import { sum } from '../../shared/lists.ts'
import { cleanPath, isAtOrBelow } from '../../shared/paths.ts'
import type { Entry } from '../format/entry.ts'
import { decodeVersions, type Version } from '../format/history.ts'
import { idText } from '../format/ids.ts'
import type { HistoryPageRef, OwnerState } from '../format/owner-state.ts'
import { quoted } from '../input/text.ts'
import type { Reading } from './access.ts'
import type { Copy, View } from './copy.ts'
import { ownerOf } from './owner-guard.ts'
import type { RecordType } from './record-cache.ts'

export const VERSIONS: RecordType<Version[]> = { kind: 'owner', name: 'versions', decode: decodeVersions }

export interface HistoryPage {
  ref: HistoryPageRef
  items: Version[]
}

/** The readable pages, oldest first. Others join the catalogs' `lost`. A reader has none. */
export async function historyPages(
  copy: Copy,
  work: Reading,
  { root, owner, catalogs }: View,
): Promise<HistoryPage[]> {
  const refs = owner?.state.history ?? []
  const wanted = refs.map(({ twins }) => ({ key: owner!.keys.stateKey, twins }))
  const loaded = await copy.records.load(work, root, VERSIONS, wanted)
  return refs.flatMap((ref, at) => {
    const items = loaded[at]!
    if (items instanceof KeygroveError) catalogs.lost.set(ref.twins[0], items)
    else catalogs.lost.delete(ref.twins[0])
    return items instanceof KeygroveError ? [] : [{ ref, items }]
  })
}

export function historyStatus({ keepDays, history }: OwnerState): HistoryStatus {
  return {
    keepDays,
    versions: sum(history, (page) => page.versions),
    bytes: sum(history, (page) => page.bytes),
  }
}

/** The versions that ended at or below the path, and all of those files that are there now. */
export function versionsAt(versions: readonly Version[], path: string, current: Iterable<Entry>): Version[] {
  const ids = new Set<number>()
  for (const entry of current) if (!entry.folder && isAtOrBelow(entry.path, path)) ids.add(entry.id)
  for (const version of versions)
    if (version.ending !== 'replaced' && isAtOrBelow(version.path, path)) ids.add(version.id)
  return versions.filter((version) => ids.has(version.id) || isAtOrBelow(version.path, path))
}

export function findVersions(versions: readonly Version[], ids: readonly string[]): Version[] {
  const byId = new Map(versions.map((version) => [idText(version.versionId), version]))
  return [...new Set(ids.map((id) => id.trim().toLowerCase()))].map((id) => {
    const found = byId.get(id)
    if (found) return found
    throw new KeygroveError(
      'not-found',
      `The history has no version ${quoted(id)}; it may have expired or been erased.`,
    )
  })
}

/** Newest first. */
export async function listVersions(copy: Copy, work: Reading, typed: string): Promise<VersionInfo[]> {
  const snapshot = await copy.current(work)
  const { hierarchy } = ownerOf(copy, snapshot)
  const all = (await historyPages(copy, work, snapshot)).flatMap((page) => page.items)
  const current = all.length > 0 ? (await snapshot.catalogs.pages(work)).flatMap((page) => page.entries) : []
  const last = new Map(all.map((version) => [version.id, version]))
  for (const { id } of current) last.delete(id)
  return versionsAt(all, cleanPath(typed), current)
    .reverse()
    .map((version) => ({
      id: idText(version.versionId),
      path: version.path,
      label: hierarchy.numberOf(version.labelId) === undefined ? null : hierarchy.nameOf(version.labelId),
      size: version.size,
      mtime: new Date(Math.round(version.mtimeMs)).toISOString(),
      endedAt: new Date(version.endedAtMs).toISOString(),
      deleted: last.get(version.id) === version,
    }))
}
