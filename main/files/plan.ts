/** Deciding what an add or an update does with each file. It changes only the draft, and encrypts nothing. */
import type { FileChange } from '../../shared/files.ts'
import { isCovered } from '../../shared/paths.ts'
import { type Entry, folderEntry, NO_ORIGIN, UNKNOWN_ORIGIN } from '../format/entry.ts'
import { newId } from '../format/ids.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Holder } from '../write/draft.ts'
import { compare, isRival, type Met, skipsOtherLabel } from './compare.ts'
import { type Departed, departedOf } from './departed.ts'
import { type Arrival, Held, labelFor } from './feeds.ts'
import type { Intake } from './intake.ts'
import { Judge, type Store } from './judge.ts'
import { copyRulesToRenamed } from './renamed-folders.ts'
import { findRenames } from './renames.ts'

export interface Wishes {
  /** Whether something that is gone from its source is removed. `how` is absent for a folder. */
  prunes(holder: Holder, how?: Departed['how']): boolean
  /** Other paths are left as they are. */
  covers(path: string): boolean
}

export class Plan {
  readonly intake: Intake
  /** The files to encrypt. All else is in the intake's edits already. */
  readonly stores: Store[] = []
  readonly changes: FileChange[] = []
  unchanged = 0
  /** The edits are worth a commit by themselves. New stamps and folders' dates are not. */
  isDue = false
  readonly #wishes: Wishes
  /** What leaves its path. */
  readonly #leaving = new Set<Entry>()

  static async of(intake: Intake, wishes: Wishes): Promise<Plan> {
    const plan = new Plan(intake, wishes)
    await plan.#decide()
    return plan
  }

  private constructor(intake: Intake, wishes: Wishes) {
    this.intake = intake
    this.#wishes = wishes
  }

  async #decide(): Promise<void> {
    const { intake } = this
    const isWanted = ({ file }: Arrival): boolean => this.#wishes.covers(file.path)
    const { fresh, differing, restamped, unchanged } = await compare(intake)
    const arrivals = fresh.concat(differing)
    const gone = intake.gone()
    const departed = departedOf(
      intake,
      gone,
      differing.filter((met) => !isRival(intake, met)),
      arrivals.length > 0,
    )
    const renames = await findRenames(intake, arrivals, departed)
    const movedFolders = copyRulesToRenamed(intake, renames)

    const judge = new Judge(intake, renames, fresh)
    const stores: Store[] = []
    await intake.draft.work.loop(arrivals.filter(isWanted), (arrival) => {
      const verdict = judge.decide(arrival)
      const rename = renames.sure.get(arrival)
      if (verdict instanceof Held) this.#hold(arrival.file.path, verdict)
      else if (rename?.moves) this.#move(rename.from, arrival, verdict.labelId)
      else stores.push(verdict)
    })
    this.unchanged = unchanged.filter(isWanted).length
    for (const met of restamped.filter(isWanted)) this.#restamp(met)

    const spared = new Set([
      ...judge.evidence,
      ...[...renames.sure.values()].filter(({ moves }) => moves).map(({ from }) => from),
    ])
    this.#prune(departed.filter((each) => !spared.has(each)))
    this.#pruneFolders(gone, movedFolders)
    const space =
      this.#leaving.size > 0
        ? await NameSpace.of(intake.draft, {
            counts: (entry) => !this.#leaving.has(entry),
            lookups: intake.arrivals.length + intake.folders.size,
          })
        : intake.space
    for (const { path, action } of this.changes) if (action === 'moved') space.reserve(path)
    this.#place(stores, space)
    this.#keepFolders(space)
    this.isDue ||= intake.draft.rules.hasChanged
  }

  #note(path: string, action: FileChange['action'], labelId: string, from?: string): void {
    this.changes.push({
      path,
      action,
      label: this.intake.draft.hierarchy.nameOf(labelId),
      ...(from && { from }),
    })
    this.isDue ||= action !== 'gone'
  }

  #hold(path: string, { reason }: Held): void {
    this.intake.skipped.push({ path, reason })
    this.changes.push({ path, action: 'held', label: null, reason })
  }

  #move(from: Departed, { file, origin }: Arrival, labelId: string): void {
    const { edits } = this.intake
    const { path, mtimeMs, mode, ctimeMs, inode } = file
    if (from.override) {
      edits.overrides.delete(from.entry.id, from.override.origin)
      edits.overrides.set({ ...from.override, origin, ctimeMs, inode })
    }
    edits.change(from, from.override ? { path } : { path, mtimeMs, mode, ctimeMs, inode, origin }, labelId)
    this.#leaving.add(from.entry)
    this.#note(path, 'moved', labelId, from.entry.path)
  }

  #restamp({ file: { path, mtimeMs, mode, ctimeMs, inode }, holder, origin, feed }: Met): void {
    const { edits, origins } = this.intake
    const { entry } = holder
    const other = origins.sourceOf(entry)
    if (![origin, UNKNOWN_ORIGIN].includes(origins.ofEntry(entry))) {
      if (other && other.path !== feed.path) origins.noteOverride(edits, entry)
      edits.overrides.delete(entry.id, origin)
      this.isDue = true
    }
    edits.change(holder, { mtimeMs, mode, ctimeMs, inode, origin })
    if (mtimeMs === entry.mtimeMs && mode === entry.mode) this.unchanged++
    else this.#note(path, 'updated', holder.labelId)
  }

  /** A file that changed in the vault stays, and so does the copy of its source that was kept beside it. */
  #prune(departed: Departed[]): void {
    const { edits, renamedSources } = this.intake
    const keptBeside = new Set([...edits.overrides.all()].map(({ origin }) => origin))
    const elsewhere = new Set(renamedSources.keys())
    for (const each of departed) {
      const { entry, labelId, how, override } = each
      if (!(how === 'vanished' || how === 'foreign') || !this.#wishes.covers(entry.path)) continue
      const stays =
        override || (how === 'foreign' && keptBeside.has(entry.origin)) || isCovered(entry.path, elsewhere)
      if (!stays && this.#wishes.prunes(each, how)) {
        edits.remove(each)
        this.#leaving.add(entry)
        this.#note(entry.path, 'removed', labelId)
      } else if (how === 'vanished' && !override) this.#note(entry.path, 'gone', labelId)
    }
  }

  #pruneFolders(gone: Holder[], movedFolders: ReadonlySet<string>): void {
    for (const holder of gone.filter(({ entry }) => entry.folder && this.#wishes.covers(entry.path))) {
      const hasMoved = holder.entry.origin !== NO_ORIGIN && isCovered(holder.entry.path, movedFolders)
      if (!hasMoved && !this.#wishes.prunes(holder)) continue
      this.intake.edits.remove(holder, hasMoved)
      this.#leaving.add(holder.entry)
      this.isDue = true
    }
  }

  #place(stores: Store[], space: NameSpace): void {
    const { feeds, skipped } = this.intake
    for (const store of stores) {
      const { path } = store.file
      const reason = space.conflict(path, false)
      if (reason) skipped.push({ path, reason })
      else this.stores.push(store)
      // One source cannot clash with itself.
      if (!reason && feeds.length > 1) space.reserve(path)
    }
  }

  #keepFolders(space: NameSpace): void {
    const { draft, edits, origins, folders, skipped } = this.intake
    for (const [path, { folder, feed }] of folders) {
      if (!this.#wishes.covers(path)) continue
      const { mtimeMs, mode, ctimeMs, inode } = folder
      const [holder, known] = [space.holderOf(path), edits.folders.at(path)]
      edits.folders.describe(folder)
      this.isDue ||= known !== undefined && known.mode !== mode && !feed.contradicting
      if (holder?.entry.folder) {
        if (folder.empty && skipsOtherLabel(this.intake, feed, holder)) continue
        if (!folder.empty && holder.entry.origin !== NO_ORIGIN) edits.remove(holder, true)
        else if (holder.entry.mode !== mode || holder.entry.mtimeMs !== mtimeMs)
          edits.change(holder, { mtimeMs, mode, ctimeMs, inode })
      } else if (folder.empty && !space.isFolder(path)) {
        const [reason, label] = [space.conflict(path, true), labelFor(draft, feed, path)]
        if (reason) skipped.push({ path, reason })
        if (reason || label instanceof Held) continue
        edits.add(
          folderEntry(folder, { id: newId(), changed: draft.id, origin: origins.of(feed, path) }),
          label,
        )
        this.isDue = true
      }
    }
  }
}
