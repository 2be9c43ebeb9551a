/** Bringing the files of a fork's other branch into a draft, under marked names. */
import { hasCode } from '../../shared/errors.ts'
import { nameKey, type Policy } from '../../shared/policy.ts'
import type { Renamed, Skipped } from '../../shared/vault.ts'
import { asReason } from '../../shared/wording.ts'
import { type Entry, NO_ORIGIN } from '../format/entry.ts'
import type { Version } from '../format/history.ts'
import { newId } from '../format/ids.ts'
import type { LabelRecord, Rule } from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import { historyPages } from '../read/history.ts'
import { rulesOf } from '../read/rules.ts'
import { NameSpace } from '../write/conflicts.ts'
import { type Draft, HISTORY, withOwnKeys } from '../write/draft.ts'
import { repack } from '../write/repack.ts'
import { nameInReport } from './faults.ts'

const MARK = 'from the other copy'

export interface Finds {
  /** By the id of their label, with keys of their own. */
  entries: Map<string, Entry[]>
  versions: Version[]
  rules: Rule[]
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
  const finds: Finds = { entries: new Map(), versions: [], rules: [], skipped: [] }
  const known = new Set(draft.labelIds.flatMap((id) => draft.entriesOf(id).map((entry) => entry.contentId)))
  const versionIds = new Set(draft.versions.map(({ versionId }) => versionId))
  const addLabel = labelAdder(policy)
  const lose = ({ message }: Error): unknown =>
    finds.skipped.push({ path: `(files ${MARK})`, reason: asReason(message) })
  for (const root of others) {
    try {
      const view = await draft.copy.view(draft.work, root)
      const { owner, catalogs } = view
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
      const versions = (await historyPages(draft.copy, draft.work, view)).flatMap((page) => page.items)
      finds.versions = finds.versions.concat(
        versions.filter(({ versionId }) => versionIds.size < versionIds.add(versionId).size),
      )
      finds.rules = finds.rules.concat((await rulesOf(draft.copy, draft.work, view)).all())
      for (const error of catalogs.lost.values()) lose(error)
    } catch (error) {
      if (!hasCode(error, 'incomplete', 'damaged')) throw error
      lose(error)
    }
  }
  return finds
}

/** Where the branches label a place differently, new files get the narrower label, or are held back. */
function joinRules({ rules, hierarchy }: Draft, others: Rule[]): void {
  for (const rule of others) {
    const label = rule.label && hierarchy.numberOf(rule.label) !== undefined ? rule.label : null
    const place = rules.labelAt(rule.path)
    if (!place || !label || !hierarchy.isNarrower(place, label))
      rules.putUnlessWider(hierarchy, { ...rule, label })
  }
}

/** Encrypts the finds anew under the draft's keys. Those that cannot be read join `finds.skipped`. */
export async function storeSalvage(draft: Draft, finds: Finds): Promise<Renamed[]> {
  joinRules(draft, finds.rules)
  if (finds.entries.size + finds.versions.length === 0) return []
  draft.state.undoable = []
  const versions = new Set<Entry>(finds.versions)
  draft.setEntries(
    HISTORY,
    [...draft.versions, ...finds.versions].sort((a, b) => a.endedAtMs - b.endedAtMs),
  )
  const space = await NameSpace.of(draft, () => true)
  const origins = new Map<string, string>()
  for (const [labelId, entries] of finds.entries) {
    const marked = entries.map((old) => {
      const entry = {
        ...old,
        path: space.freePath(old.path, MARK),
        id: newId(),
        changed: draft.id,
        origin: NO_ORIGIN,
        ctimeMs: 0,
        inode: 0,
      }
      space.claim(entry, labelId)
      origins.set(entry.path, old.path)
      return entry
    })
    draft.setEntries(labelId, draft.entriesOf(labelId).concat(marked))
  }
  const isFind = (entry: Entry, shelf: string): boolean =>
    shelf === HISTORY ? versions.has(entry) : origins.has(entry.path)
  for (const { shelf, entry, failure } of await repack(draft, (entry, _, shelf) => isFind(entry, shelf))) {
    const before = draft.entriesOf(shelf)
    if (!before.includes(entry)) continue
    finds.skipped.push({
      path: shelf === HISTORY ? nameInReport(entry) : origins.get(entry.path)!,
      reason: asReason(failure.message),
    })
    if (shelf !== HISTORY) origins.delete(entry.path)
    draft.setEntries(
      shelf,
      before.filter((each) => each !== entry),
    )
  }
  return [...origins].map(([to, from]) => ({ from, to }))
}
