/** Adding files, and bringing files that were added before up to date. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { byPath, isAtOrBelow, isCovered } from '../../shared/paths.ts'
import type { AddOptions, AddResult, Source } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import { type Entry, folderEntry, MAX_ENTRIES } from '../format/catalog.ts'
import { ownFolders } from '../io/places.ts'
import type { Scan } from '../plaintext/scan.ts'
import { isSameStamp } from '../plaintext/stamp.ts'
import type { Found } from '../plaintext/table.ts'
import { tooManyEntries } from '../read/catalogs.ts'
import type { Copy } from '../read/copy.ts'
import { ifPossible } from '../read/home.ts'
import { ownerOf } from '../read/owner-guard.ts'
import type { Work } from '../work/work.ts'
import { commit } from '../write/commit.ts'
import { NameSpace } from '../write/conflicts.ts'
import { type Draft, entryAt, hasBelow } from '../write/draft.ts'
import { compact } from '../write/repack.ts'
import { sameContents, settle, encryptFiles } from './encrypt.ts'
import type { SourceRoot } from './sources.ts'
import { EarlyWalk, type Survey, walk } from './survey.ts'

/** Entries below the sources that are gone from them. What was excluded or could not be read is not gone. */
function goneEntries(entries: readonly Entry[], roots: SourceRoot[], scan: Scan): Set<Entry> {
  const rootPaths = new Set(roots.map((root) => root.path))
  const unseen = new Set([...scan.excluded, ...scan.skipped.map((item) => item.path)])
  const files = new Set(scan.files.map((file) => file.path))
  const folders = new Set(scan.emptyFolders.map((folder) => folder.path))
  const isGone = ({ path, folder }: Entry): boolean =>
    !(folder ? folders : files).has(path) && isCovered(path, rootPaths) && !isCovered(path, unseen)
  return new Set(entries.filter(isGone))
}

/** Sorts the files that were found into those to store and those whose stored contents stand. */
async function classify(draft: Draft, labelId: string, scan: Scan, space: NameSpace) {
  const toStore: Found[] = []
  const doubtful: { file: Found; entry: Entry }[] = []
  let unchanged = 0
  await draft.work.loop(scan.files, (file) => {
    const reason = space.conflict(file.path, false, labelId)
    const entry = space.holderOf(file.path)?.entry
    if (reason) scan.skipped.push({ path: file.path, reason })
    else if (entry?.size !== file.size) toStore.push(file)
    else if (file.ctimeMs !== 0 && isSameStamp(file, entry) && file.mode === entry.mode) unchanged++
    else doubtful.push({ file, entry })
  })
  await settle([...toStore, ...doubtful.map(({ file }) => file)])
  const same = await sameContents(draft, labelId, doubtful)
  /** Entries whose contents stand, with the file's present date, mode and stamp. */
  const restamped: Entry[] = []
  let redated = 0
  for (const pair of doubtful) {
    const { mtimeMs, mode, ctimeMs, inode } = pair.file
    if (!same.has(pair)) {
      toStore.push(pair.file)
      continue
    }
    if (mtimeMs === pair.entry.mtimeMs && mode === pair.entry.mode) unchanged++
    else redated++
    const isCurrent = isSameStamp(pair.file, pair.entry) && mode === pair.entry.mode
    if (!isCurrent) restamped.push({ ...pair.entry, mtimeMs, mode, ctimeMs, inode })
  }
  return { toStore, restamped, unchanged, redated }
}

export async function addFiles(
  draft: Draft,
  sources: string[],
  options: AddOptions & { survey?: Survey },
): Promise<AddResult> {
  const { copy, work } = draft
  const label = draft.hierarchy.findLabel(options.label)
  const request = { sources, options, ownFolders: ownFolders(copy.path, copy.home.profile) }
  const early = options.survey instanceof EarlyWalk ? options.survey : undefined
  const { to, exclude, roots, scan } =
    (await early?.take(work, request, draft.state.changedAt)) ?? (await walk(work, request))
  if (scan.files.length > MAX_ENTRIES) throw tooManyEntries()

  const before = draft.entriesOf(label.id)
  const gone = options.prune ? goneEntries(before, roots, scan) : new Set<Entry>()
  const matters = ({ path }: Entry): boolean => isAtOrBelow(path, to) || isAtOrBelow(to, path)
  const space = await NameSpace.of(draft, (entry) => matters(entry) && !gone.has(entry))
  const blocking = space.fileAbove(`${to}/.`)
  if (to !== '' && blocking) {
    throw new KeygroveError('bad-input', `"${blocking}" is a file in the vault; choose a folder to add into.`)
  }

  const { toStore, restamped, unchanged, redated } = await classify(draft, label.id, scan, space)
  const stored = await encryptFiles(draft, label.id, toStore)
  const survivors = gone.size > 0 ? before.filter((entry) => !gone.has(entry)) : before
  const folders = scan.emptyFolders.flatMap(({ path, mtimeMs, mode }) => {
    const reason = space.conflict(path, true, label.id)
    if (reason) scan.skipped.push({ path, reason })
    return reason || space.holderOf(path) || hasBelow(survivors, path)
      ? []
      : [folderEntry(path, mtimeMs, mode)]
  })

  const fresh = stored.entries.concat(restamped, folders)
  const replaced = new Set(fresh.flatMap((entry) => space.holderOf(entry.path)?.entry ?? []))
  const rewritten = replaced.size - restamped.length
  const result: AddResult = {
    added: stored.entries.length - rewritten,
    updated: rewritten + redated,
    unchanged,
    removed: sum(gone, (entry) => (entry.folder ? 0 : 1)),
    excluded: scan.excluded.length,
    bytes: sum(stored.entries, (entry) => entry.size),
    skipped: scan.skipped.concat(stored.skipped).sort(byPath),
    renamed: scan.renamed,
  }
  if (result.added + result.updated + gone.size + folders.length > 0) {
    draft.setEntries(label.id, survivors.filter((entry) => !replaced.has(entry)).concat(fresh))
    if (replaced.size + gone.size > 0) await compact(draft)
    const summary = `${label.name}: ${counted(result.added, 'file')} added, ${result.updated} updated, ${result.removed} removed`
    await commit(draft, { action: 'add', summary })
  } else if (draft.staged.size > 0) {
    await work.run('discardStaged', { vault: copy.path })
  }
  const now = draft.entriesOf(label.id)
  const held = roots.filter(({ path }) => entryAt(now, path) ?? hasBelow(now, path))
  ifPossible(() => rememberSources(copy, held, { to, label: label.id, exclude }))
  return result
}

function rememberSources(copy: Copy, roots: SourceRoot[], how: Omit<Source, 'source' | 'path'>): void {
  const { keyring } = copy.home
  const paths = new Set(roots.map((root) => root.path))
  const known = keyring.get('sources', copy.vaultId) ?? []
  const next = known.filter((source) => !paths.has(source.path))
  for (const { disk, path } of roots) next.push({ source: disk, path, ...how })
  if (JSON.stringify(next) !== JSON.stringify(known)) keyring.put('sources', copy.vaultId, next)
}

/** The remembered sources that still stand in the vault, each under the label that its files have now. */
export async function knownSources(copy: Copy, work: Work): Promise<Source[]> {
  const snapshot = await copy.current(work)
  const { hierarchy } = ownerOf(copy, snapshot)
  const sources: Source[] = []
  for (const source of copy.home.keyring.get('sources', copy.vaultId) ?? []) {
    const pages = await snapshot.catalogs.pages(work, source.path)
    const holding = pages.filter(
      ({ entries }) => entryAt(entries, source.path) || hasBelow(entries, source.path),
    )
    const labels = new Set(holding.map((page) => page.catalog.head.name))
    const first = hierarchy.numberOf(source.label) === undefined ? '' : hierarchy.nameOf(source.label)
    const label = labels.has(first) ? first : labels.size === 1 ? [...labels][0] : undefined
    if (label !== undefined) sources.push({ ...source, label })
  }
  return sources
}
