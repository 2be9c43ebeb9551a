/** Bringing versions back, erasing them, and choosing how long they are kept. */
import { KeygroveError } from '../../shared/errors.ts'
import type { EraseResult, FileChange } from '../../shared/files.ts'
import { cleanPath } from '../../shared/paths.ts'
import { counted } from '../../shared/wording.ts'
import { NO_ORIGIN } from '../format/entry.ts'
import type { Version } from '../format/history.ts'
import { newId } from '../format/ids.ts'
import { quoted } from '../input/text.ts'
import { findVersions, versionsAt } from '../read/history.ts'
import { commit } from '../write/commit.ts'
import { compact } from '../write/compact.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft, Holder } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { forget } from '../write/forget.ts'
import { folderOfCopy, knownCopies } from '../write/known-copies.ts'
import { Overrides } from '../write/overrides.ts'
import { Origins } from './origins.ts'

export const RESTORED = 'restored'
const MAX_KEEP_DAYS = 36_500

/**
 * The label that a version had. If the rule for its path has changed since, or the file that it replaces has
 * another label, the narrowest of them. Where there is none, the owner must choose.
 */
export function labelOfVersion(
  { rules, hierarchy }: Draft,
  version: Version,
  replaces: Holder | undefined,
): string {
  const rule = rules.nearest(version.path)
  const isChanged = rule !== undefined && (rule.label ?? '') !== version.ruleLabelId
  const others = [...(isChanged ? [rule.label] : []), ...(replaces ? [replaces.labelId] : [])]
  const own = hierarchy.narrowerOf(version.labelId, version.labelId)
  const label = others.reduce<string | undefined>(
    (a, b) => (a && b ? hierarchy.narrowerOf(a, b) : undefined),
    own,
  )
  if (label !== undefined) return label
  const cause = own
    ? `had the label ${quoted(hierarchy.nameOf(own))}, and its place now has an unrelated one`
    : 'had a label that has been deleted'
  throw new KeygroveError('label-needed', `${quoted(version.path)} ${cause}; choose a label for it.`)
}

export function restoreVersions(
  draft: Draft,
  ids: string[],
  label?: string,
): Promise<{ changes: FileChange[] }> {
  const versions = findVersions(draft.versions, ids)
  if (versions.length === 0)
    throw new KeygroveError('bad-input', 'No version was named; choose one from the history.')
  return reviveVersions(draft, versions, label, 'restored from the history')
}

/** A version replaces its file, wherever that is now, or else whatever file has its path. With no history to take that file, both are kept. `how` is for the log. */
export async function reviveVersions(
  draft: Draft,
  versions: Version[],
  label: string | undefined,
  how: string,
): Promise<{ changes: FileChange[] }> {
  const { hierarchy, rules } = draft
  const chosen = label === undefined ? undefined : hierarchy.findLabel(label).id
  const fileIds = new Set(versions.map(({ id }) => id))
  const live = new Map(draft.holders(({ id }) => fileIds.has(id)).map((holder) => [holder.entry.id, holder]))
  const space = await NameSpace.of(draft, { lookups: fileIds.size })
  const [edits, origins] = [new Edits(draft), new Origins(draft)]
  const doneIds = new Set<number>()

  const changes = versions
    .sort((a, b) => b.endedAtMs - a.endedAtMs)
    .map((version): FileChange => {
      const there = live.get(version.id) ?? space.holderOf(version.path)
      const wanted = there?.entry.path ?? version.path
      const isSecond =
        doneIds.has(version.id) ||
        (there !== undefined && (doneIds.has(there.entry.id) || draft.state.keepDays === 0))
      const path = isSecond || space.conflict(wanted, false) ? space.freePath(wanted, RESTORED) : wanted
      const replaces = path === wanted ? there : undefined
      const labelId = chosen ?? labelOfVersion(draft, version, there?.entry.folder ? undefined : there)
      const id = isSecond || (!replaces && live.has(version.id)) ? newId() : version.id
      origins.noteOverride(edits, replaces?.entry ?? version, id)
      edits.revive(version, { id, path, origin: NO_ORIGIN, ctimeMs: 0, inode: 0 }, { labelId, replaces })
      rules.protect(hierarchy, path, labelId)
      space.reserve(path)
      doneIds.add(version.id).add(replaces?.entry.id ?? version.id)
      return { path, action: 'restored', label: hierarchy.nameOf(labelId) }
    })
  await edits.commit({
    action: 'restore-version',
    summary: `${counted(changes.length, 'file')} ${how}`,
  })
  return { changes }
}

async function erase(
  draft: Draft,
  versions: readonly Version[],
  action: string,
  summary: string,
): Promise<EraseResult> {
  forget(draft, versions)
  new Overrides(draft).save()
  await compact(draft)
  await commit(draft, { action, summary })
  return {
    erased: versions.length,
    copies: versions.length > 0 ? knownCopies(draft.copy).map(folderOfCopy) : [],
  }
}

/** With neither `path` nor `ids`, erases all. */
export async function eraseVersions(
  draft: Draft,
  { path, ids }: { path?: string; ids?: string[] },
): Promise<EraseResult> {
  const current = draft.labelIds.flatMap((labelId) => draft.entriesOf(labelId))
  let versions = ids
    ? findVersions(draft.versions, ids)
    : versionsAt(draft.versions, cleanPath(path ?? ''), current)
  if (ids) {
    // With the last version of a deleted file go its earlier ones, which would otherwise take its place.
    const last = new Map(draft.versions.map((version) => [version.id, version]))
    for (const { id } of current) last.delete(id)
    const named = new Set(versions)
    versions = draft.versions.filter((version) => named.has(version) || named.has(last.get(version.id)!))
  }
  if (versions.length === 0) return { erased: 0, copies: [] }
  return erase(draft, versions, 'erase', `${counted(versions.length, 'version')} erased from the history`)
}

/** With 0, the history is erased at once. */
export async function keepHistory(draft: Draft, days: number): Promise<EraseResult> {
  if (!Number.isInteger(days) || days < 0 || days > MAX_KEEP_DAYS) {
    throw new KeygroveError(
      'bad-input',
      `Versions are kept for a whole number of days, from 0 to ${MAX_KEEP_DAYS}.`,
    )
  }
  if (days === draft.state.keepDays) return { erased: 0, copies: [] }
  draft.state.keepDays = days
  if (days === 0) return erase(draft, draft.versions, 'keep', 'The history is turned off, and erased')
  await commit(draft, { action: 'keep', summary: `Versions are now kept for ${counted(days, 'day')}` })
  return { erased: 0, copies: [] }
}
