/**
 * Changes to a draft's files. Every change goes through here, so that none can forget to keep what it
 * replaces, to name its files in the log, or to record how it is undone.
 */
import { KeygroveError } from '../../shared/errors.ts'
import { batches, groupBy, pushTo, sum } from '../../shared/lists.ts'
import { sized } from '../../shared/wording.ts'
import type { Entry } from '../format/entry.ts'
import { type Ending, entryOf, type Version } from '../format/history.ts'
import { newId } from '../format/ids.ts'
import type { Step } from '../format/undo-steps.ts'
import { isDiskFull } from '../io/errors.ts'
import { withOwnKeys } from '../read/catalogs.ts'
import { commit, type Occasion } from './commit.ts'
import { compact } from './compact.ts'
import { type Draft, HISTORY, type Holder } from './draft.ts'
import { Folders } from './folders.ts'
import { forget } from './forget.ts'
import { NamedFiles } from './named-files.ts'
import { Overrides } from './overrides.ts'
import { Shelf } from './shelf.ts'

const IDS_PER_STEP = 10_000
/** Padding and tags on top of the contents; and the records of a commit, and of each file that it touches. */
const [ROOM_FACTOR, ROOM_FOR_RECORDS, ROOM_PER_FILE] = [1.07, 1024 * 1024, 1024]

export interface EditOccasion extends Pick<Occasion, 'action' | 'summary' | 'reply' | 'quiet' | 'onStored'> {
  /** What is removed does not go into the history, and its earlier versions are erased. */
  forever?: boolean
  /** `continue` joins this commit to the last change, so that one undo reverses both. */
  undo?: 'never' | 'continue'
}

export class Edits {
  readonly draft: Draft
  readonly folders: Folders
  readonly overrides: Overrides
  /** For undoing, beside those that follow from the edits themselves. */
  readonly steps: Step[] = []
  /** By the shelf that they leave. */
  readonly #leaving = new Map<string, Entry[]>()
  /** By their new shelf: entries whose packs are in order, and those whose packs are another shelf's. */
  readonly #settled = new Map<string, Entry[]>()
  readonly #crossing: { entry: Entry; from: string; to: string }[] = []
  readonly #ended: (Holder & { ending: Ending })[] = []
  readonly #newIds: number[] = []
  readonly #named = new NamedFiles()

  constructor(draft: Draft) {
    this.draft = draft
    this.folders = new Folders(draft)
    this.overrides = new Overrides(draft)
  }

  /** `entry` has its contents in packs of that label. To replace a file, it has that file's id. */
  add(entry: Entry, labelId: string, replaces?: Holder): void {
    this.#arrive(entry, labelId, labelId)
    this.#takeOver(entry, labelId, replaces)
    this.#named.note(entry, replaces ? 'updated' : 'added')
  }

  /** Moves, relabels or restamps. The contents stay the same. */
  change(holder: Holder, changes: Partial<Entry>, labelId = holder.labelId): void {
    const { entry: old } = holder
    const isPlaced = labelId !== holder.labelId || (changes.path ?? old.path) !== old.path
    const entry = { ...old, ...changes, ...(isPlaced && { id: old.id || newId(), ...this.draft.stamp }) }
    const { id, path, mtimeMs, mode } = entry
    this.#leave(old, holder.labelId)
    this.#arrive(entry, holder.labelId, labelId)
    if (isPlaced) this.#notePlace(id, holder, labelId)
    const isRedated = !old.folder && (mtimeMs !== old.mtimeMs || mode !== old.mode)
    if (isRedated) this.steps.push({ was: 'dated', id, mtimeMs: old.mtimeMs, mode: old.mode })
    if (path !== old.path) this.#named.note(entry, 'moved', old.path)
    else if (isPlaced || isRedated) this.#named.note(entry, isPlaced ? 'relabelled' : 'updated')
  }

  /** With `quietly`, the log does not name it. */
  remove(holder: Holder, quietly = false): void {
    const { entry, labelId } = holder
    this.#leave(entry, labelId)
    this.#ended.push({ entry, labelId, ending: 'removed' })
    if (!quietly) this.#named.note(entry, 'removed')
  }

  /** Makes a file of a version, which stays in the history unless it is `consumed`. */
  revive(
    version: Version,
    changes: Partial<Entry>,
    to: { labelId: string; replaces?: Holder; consumed?: boolean },
  ): void {
    const entry = { ...entryOf(version), ...changes, ...this.draft.stamp, edited: this.draft.id }
    if (to.consumed) this.#leave(version, HISTORY)
    this.#arrive(entry, HISTORY, to.labelId)
    this.#takeOver(entry, to.labelId, to.replaces)
    this.#named.note(entry, 'restored')
  }

  async commit({ forever, undo, ...occasion }: EditOccasion): Promise<void> {
    const { draft } = this
    const keeps = !forever && draft.state.keepDays > 0
    const files = this.#ended.filter(({ entry }) => !entry.folder)
    const versions = keeps ? files.map((ended) => this.#keep(ended)) : []
    const arriving = this.#apply()
    this.overrides.save()
    const isFinal = !keeps && (forever || files.length > 0)
    if (isFinal) {
      const removed = new Set(
        this.#ended.filter(({ ending }) => ending !== 'replaced').map(({ entry }) => entry.id),
      )
      forget(
        draft,
        draft.versions.filter(({ id }) => removed.has(id)),
        removed,
      )
    }
    const undoing =
      isFinal || undo === 'never'
        ? undefined
        : { action: occasion.action, steps: this.#undoSteps(versions), continues: undo === 'continue' }
    try {
      if (this.#leaving.size + arriving.size > 0) await compact(draft, { arriving })
      await commit(draft, { ...occasion, named: this.#named.forLog(!isFinal), undoing })
    } catch (error) {
      throw this.#withRoom(error)
    }
  }

  #leave(entry: Entry, shelf: string): void {
    pushTo(this.#leaving, shelf, entry)
  }

  #arrive(entry: Entry, from: string, to: string): void {
    if (from === to) pushTo(this.#settled, to, entry)
    else this.#crossing.push({ entry, from, to })
  }

  #notePlace(id: number, { entry: { path, origin }, labelId: label }: Holder, left: string): void {
    this.steps.push({ was: 'placed', id, path, label, origin, left })
  }

  #takeOver({ id }: Entry, labelId: string, old: Holder | undefined): void {
    if (old?.entry.id !== id) this.#newIds.push(id)
    else if (old.labelId !== labelId) this.#notePlace(id, old, labelId)
    if (!old) return
    this.#leave(old.entry, old.labelId)
    this.#ended.push({ ...old, ending: 'replaced' })
  }

  /** Returns the version's id. */
  #keep({ entry, labelId, ending }: Holder & { ending: Ending }): number {
    const { id: endedBy, rules } = this.draft
    const ruleLabelId = rules.labelAt(entry.path) ?? ''
    const version: Version = {
      ...entry,
      versionId: newId(),
      labelId,
      ruleLabelId,
      ending,
      endedBy,
      endedAtMs: Date.now(),
    }
    this.#arrive(version, labelId, HISTORY)
    return version.versionId
  }

  /** Gives the draft its new entries, and returns those that have to be encrypted anew. */
  #apply(): Set<Entry> {
    const { draft, folders } = this
    const arriving = new Set<Entry>()
    for (const [from, group] of groupBy(this.#crossing, (item) => item.from)) {
      withOwnKeys(
        group.map(({ entry }) => entry),
        draft.keyOf(from),
        draft.keys.vaultId,
      ).forEach((entry, at) => {
        pushTo(this.#settled, group[at]!.to, entry)
        arriving.add(entry)
      })
    }
    for (const name of draft.shelves) {
      const [shelf, going = [], coming = []] = [
        draft.shelf(name),
        this.#leaving.get(name),
        this.#settled.get(name),
      ]
      if (name === HISTORY) {
        const gone = new Set(going)
        const { runs } = gone.size > 0 ? shelf.without((entry) => gone.has(entry)) : shelf
        draft.setShelf(name, new Shelf([...runs, coming]))
      } else if (going.length + coming.length > 0 || folders.concerns(name)) {
        draft.setShelf(name, folders.completed(shelf.with(going, coming), going, coming))
      }
    }
    return arriving
  }

  #undoSteps(versions: number[]): Step[] {
    const standing = this.#ended.filter(({ entry }) => entry.folder)
    return [
      ...[...batches(this.#newIds, IDS_PER_STEP)].map((ids): Step => ({ was: 'absent', ids })),
      ...[...batches(versions, IDS_PER_STEP)].map((ids): Step => ({ was: 'current', versions: ids })),
      ...standing.map(({ entry: { path, mtimeMs, mode, id, origin }, labelId }): Step => ({
        was: 'folder',
        path,
        mtimeMs,
        mode,
        id,
        origin,
        label: labelId,
      })),
      ...this.steps,
      ...this.folders.undoSteps(),
      ...this.draft.rules.undoSteps(),
      ...this.overrides.undoSteps,
    ]
  }

  /** Nobody expects that taking something out of a vault needs room, so the error says how much. */
  #withRoom(error: unknown): unknown {
    const { repackedBytes, base } = this.draft
    if (!isDiskFull(error) || this.#leaving.size === 0 || /is saved/.test(error.message)) return error
    const records =
      ROOM_FOR_RECORDS +
      2 * base!.root.bytes.length +
      sum(this.#leaving.values(), ({ length }) => length) * ROOM_PER_FILE
    const room = sized(repackedBytes * ROOM_FACTOR + records)
    return new KeygroveError(
      'io',
      `${error.message} This change needs about ${room} free, since the old data is deleted only once the new is safe.`,
    )
  }
}
