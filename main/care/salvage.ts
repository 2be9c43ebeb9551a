/** Bringing the files of a fork's other branch into a draft, under marked names. */
import { hasCode } from '../../shared/errors.ts'
import { folderOf, isValidPath, joinPath, markedName, nameOf } from '../../shared/paths.ts'
import { nameKey, type Policy } from '../../shared/policy.ts'
import type { Renamed, Skipped } from '../../shared/vault.ts'
import { asReason } from '../../shared/wording.ts'
import type { Entry } from '../format/catalog.ts'
import type { LabelRecord } from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import { NameSpace } from '../write/conflicts.ts'
import { type Draft, withOwnKeys } from '../write/draft.ts'
import { repack } from '../write/repack.ts'

const MARK = 'from the other copy'

export interface Finds {
  /** By the id of their label, with keys of their own. */
  entries: Map<string, Entry[]>
  skipped: Skipped[]
}

/** A label that this branch lacks is added with no readers, so that salvage widens nobody's access. */
function labelAdder(policy: Policy): (label: LabelRecord) => void {
  const ids = new Set(policy.labels.map(({ id }) => id))
  const names = new Set(policy.labels.map(({ name }) => nameKey(name)))
  return ({ id, name }) => {
    if (ids.has(id)) return
    let chosen = name
    for (let number = 1; names.has(nameKey(chosen)); number++)
      chosen = `${Array.from(name).slice(0, 80).join('').trim()} (${MARK}${number > 1 ? ` ${number}` : ''})`
    ids.add(id)
    names.add(nameKey(chosen))
    policy.labels.push({ id, name: chosen, reads: [] })
  }
}

/** The files of other roots whose contents the draft lacks. Adds the labels that they need to `policy`. */
export async function findSalvage(draft: Draft, others: Root[], policy: Policy): Promise<Finds> {
  const finds: Finds = { entries: new Map(), skipped: [] }
  const known = new Set(draft.labelIds.flatMap((id) => draft.entriesOf(id).map((entry) => entry.contentId)))
  const addLabel = labelAdder(policy)
  const lose = ({ message }: Error): unknown =>
    finds.skipped.push({ path: `(files ${MARK})`, reason: asReason(message) })
  for (const root of others) {
    try {
      const { owner, catalogs } = await draft.copy.view(draft.work, root)
      const labels = new Map(owner!.state.labels.map((label) => [label.tag, label]))
      for (const { catalog, entries } of await catalogs.pages(draft.work)) {
        const fresh = entries.filter(
          ({ folder, contentId }) => !folder && known.size < known.add(contentId).size,
        )
        if (fresh.length === 0) continue
        const label = labels.get(catalog.tag)!
        addLabel(label)
        const keyed = withOwnKeys(fresh, catalog.key, draft.copy.vaultId)
        finds.entries.set(label.id, (finds.entries.get(label.id) ?? []).concat(keyed))
      }
      for (const error of catalogs.lost.values()) lose(error)
    } catch (error) {
      if (!hasCode(error, 'incomplete', 'damaged')) throw error
      lose(error)
    }
  }
  return finds
}

function freePath(space: NameSpace, path: string): string {
  const isUsable = !space.fileAbove(path) && isValidPath(`${path} (${MARK} 1000000)`)
  const [folder, name] = isUsable ? [folderOf(path), nameOf(path)] : ['', nameOf(path).slice(-255)]
  for (let number = 1; ; number++) {
    const marked = joinPath(folder, markedName(name, number > 1 ? `${MARK} ${number}` : MARK))
    if (!space.isTaken(marked)) return marked
  }
}

/** Encrypts the finds anew under the draft's keys. Those that cannot be read join `finds.skipped`. */
export async function storeSalvage(draft: Draft, finds: Finds): Promise<Renamed[]> {
  if (finds.entries.size === 0) return []
  const space = await NameSpace.of(draft, () => true)
  const origins = new Map<string, string>()
  for (const [labelId, entries] of finds.entries) {
    const marked = entries.map((old) => {
      const entry = { ...old, path: freePath(space, old.path), ctimeMs: 0, inode: 0 }
      space.claim(entry, labelId)
      origins.set(entry.path, old.path)
      return entry
    })
    draft.setEntries(labelId, draft.entriesOf(labelId).concat(marked))
  }
  for (const { labelId, entry, failure } of await repack(draft, ({ path }) => origins.has(path))) {
    if (!origins.has(entry.path)) continue
    finds.skipped.push({ path: origins.get(entry.path)!, reason: asReason(failure.message) })
    origins.delete(entry.path)
    draft.setEntries(
      labelId,
      draft.entriesOf(labelId).filter(({ path }) => path !== entry.path),
    )
  }
  return [...origins].map(([to, from]) => ({ from, to }))
}
