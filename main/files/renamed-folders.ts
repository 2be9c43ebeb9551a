/** Giving a folder that was renamed in its source a copy of its rules. */
import { groupBy } from '../../shared/lists.ts'
import { folderOf, isAtOrBelow, nameOf } from '../../shared/paths.ts'
import { hasInodeOf } from './departed.ts'
import type { Intake } from './intake.ts'
import type { Renames } from './renames.ts'

/** What speaks for a new folder being an old one. Neither does where only a name or an inode is the same. */
interface Evidence {
  /** Files with the same contents. */
  files: number
  /** One of those has the same inode too. */
  inode: boolean
}

/** By new folder, then by old. */
function gatherEvidence(intake: Intake, { sure, likely }: Renames): Map<string, Map<string, Evidence>> {
  const { folders, space, edits } = intake
  const found = new Map<string, Map<string, Evidence>>()
  const isWatched = intake.watched()
  const isVanished = (path: string): boolean => !folders.has(path) && isWatched(path)
  const isNew = (path: string): boolean => folders.has(path) && !space.isFolder(path)
  /** The folder on disk is the one that the vault knows as `old`, whatever the owner has moved there or away since. */
  function isSame(old: string, now: string): boolean {
    const [before, there, folder] = [edits.folders.at(old), edits.folders.at(now), folders.get(now)?.folder]
    return (
      !!before && !!folder && !folders.has(old) && hasInodeOf(folder, before) && there?.inode !== folder.inode
    )
  }
  function note(old: string, now: string, files: number, inode: boolean): void {
    for (; (isNew(now) && isVanished(old)) || isSame(old, now); [old, now] = [folderOf(old), folderOf(now)]) {
      const olds = found.get(now) ?? new Map<string, Evidence>()
      const before = olds.get(old) ?? { files: 0, inode: false }
      found.set(now, olds.set(old, { files: before.files + files, inode: before.inode || inode }))
    }
  }
  for (const [{ file }, { from }] of sure)
    note(folderOf(from.entry.path), folderOf(file.path), 1, hasInodeOf(file, from.override ?? from.entry))
  for (const [{ file }, list] of likely)
    for (const { entry } of list) note(folderOf(entry.path), folderOf(file.path), 0, false)

  const vanished = [...edits.folders.all()].filter(({ path }) => isVanished(path))
  const [byInode, byName] = [
    groupBy(vanished, ({ inode }) => inode),
    groupBy(vanished, ({ path }) => nameOf(path)),
  ]
  for (const [path, { folder }] of vanished.length > 0 ? folders : []) {
    const isSettled = [...(found.get(path)?.values() ?? [])].some(({ files }) => files > 0)
    const sameInode = (byInode.get(folder.inode) ?? []).filter((entry) => hasInodeOf(folder, entry))
    for (const old of isSettled ? [] : sameInode.length > 0 ? sameInode : (byName.get(nameOf(path)) ?? []))
      note(old.path, path, 0, false)
  }
  return found
}

/**
 * No copy is made where the new place is narrower. A label that would give the new folder's files other readers
 * needs more than a file or two in common. In doubt, the copy holds files back. Returns the old folders that moved.
 */
export function copyRulesToRenamed(intake: Intake, renames: Renames): Set<string> {
  const { draft, folders } = intake
  const { rules, hierarchy } = draft
  const moved = new Set<string>()
  const copied = new Set<string>()
  const isWatched = intake.watched()
  const filesIn = (old: string): number =>
    draft.holders(({ folder, path }) => !folder && isAtOrBelow(path, old)).length

  for (const [now, olds] of [...gatherEvidence(intake, renames)].sort((a, b) => a[0].length - b[0].length)) {
    const certain = [...olds].filter(([, { files }]) => files > 0)
    for (const [old, { files, inode }] of certain.length > 0 ? certain : olds) {
      if (files > 0 && isWatched(old)) moved.add(old)
      // The folder above has brought these rules along already.
      const isCovered = nameOf(old) === nameOf(now) && copied.has(`${folderOf(old)}\0${folderOf(now)}`)
      if (files > 0) copied.add(`${old}\0${now}`)
      for (const rule of isCovered ? [] : rules.copiesFor(new Map([[old, now]]))) {
        const place = rules.nearest(rule.path)?.label
        if (rule.path === folders.get(now)!.feed.path) continue
        if (
          place === null
            ? files === 0 || rules.at(rule.path)
            : place && rule.label && hierarchy.isNarrower(place, rule.label)
        )
          continue
        const isSafe = rule.label && (!place || hierarchy.isNarrower(rule.label, place))
        const isSure = files > 0 && (isSafe || (certain.length === 1 && (inode || 2 * files > filesIn(old))))
        if (isSure) rules.put({ ...rule, by: 'owner' })
        else rules.set(rule.path, null)
      }
    }
  }
  return moved
}
