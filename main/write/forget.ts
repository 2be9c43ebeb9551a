/** Erasing versions, and the traces of files that are gone for good. */
import type { Entry } from '../format/entry.ts'
import type { Version } from '../format/history.ts'
import { type Draft, HISTORY } from './draft.ts'

/** Takes the versions out of the draft. Returns the ids of the files, theirs or `fileIds`, of which nothing is left. */
export function dropVersions(
  draft: Draft,
  versions: Iterable<Version>,
  fileIds: Iterable<number> = [],
): Set<number> {
  const dropped = new Set<Entry>(versions)
  draft.setShelf(
    HISTORY,
    draft.shelf(HISTORY).without((version) => dropped.has(version)),
  )
  const gone = new Set([...fileIds, ...[...dropped].map(({ id }) => id)])
  draft.dropPresent(gone)
  draft.state.overrides = draft.state.overrides.filter(({ file }) => !gone.has(file))
  return gone
}

/**
 * Drops the versions. A file that is then neither in the vault nor in the history loses its
 * name in the log. The steps for undoing hold names too, and rest on versions, so they all go.
 */
export function forget(draft: Draft, versions: Iterable<Version>, fileIds: Iterable<number> = []): void {
  const gone = dropVersions(draft, versions, fileIds)
  const { state } = draft
  state.undoable = []
  // A stretch of lost names could not tell a lost file from one that is erased here.
  if (gone.size > 0) state.lost = state.lost.filter((loss) => 'file' in loss && !gone.has(loss.file))
  state.log = state.log.map((entry) => {
    const files = entry.files?.filter(({ id }) => !gone.has(id)) ?? []
    const dropped = (entry.files?.length ?? 0) - files.length
    return dropped === 0 ? entry : { ...entry, files, moreFiles: (entry.moreFiles ?? 0) + dropped }
  })
}
