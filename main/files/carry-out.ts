/** Encrypting and committing a plan. A large one takes several commits, so that stopping it loses little. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { AddResult, FileChange, UpdateOptions } from '../../shared/files.ts'
import { batches, sum } from '../../shared/lists.ts'
import { byPath } from '../../shared/paths.ts'
import { counted, listed } from '../../shared/wording.ts'
import { sha256, toHex } from '../format/bytes.ts'
import type { Pack } from '../format/entry.ts'
import { newId } from '../format/ids.ts'
import { beginDraft } from '../write/begin.ts'
import { Edits } from '../write/edits.ts'
import { encryptFiles } from './encrypt.ts'
import type { Store } from './judge.ts'
import type { Plan } from './plan.ts'

const MIB = 1024 * 1024
/** Each commit waits for the drive, and writes again the pages that the last one left half full. */
const [MIN_ROUND, MAX_ROUNDS] = [128 * MIB, 8]
/** Cancelling anything less leaves the vault as it was. */
const WORTH_SAVING = 32 * MIB
/** Opening a file takes about as long as encrypting 2 KiB. */
const weigh = ({ file }: Store): number => file.size + 2048

export interface Occasion {
  action: 'add' | 'update'
  /** Called once the vault has the plan's first part, and again when it has all. `commit` can be undone. */
  remember(state: { finished: boolean; commit?: number }): void
}

function changeOf({ intake }: Plan, { file, labelId, replacing, overrules, beside }: Store): FileChange {
  const [path, label] = [file.path, intake.draft.hierarchy.nameOf(labelId)]
  if (beside) return { path, label, action: 'kept-both', from: beside.path }
  if (overrules) return { path, label, action: 'updated', fromElsewhere: true }
  return { path, label, action: replacing ? 'updated' : 'added' }
}

const countOf = (changes: FileChange[], ...actions: FileChange['action'][]): number =>
  sum(changes, ({ action }) => Number(actions.includes(action)))

function resultOf({ intake, unchanged }: Plan, changes: FileChange[], bytes: number): AddResult {
  const { skipped, renamed, excluded, draft } = intake
  const overruled = changes.filter(({ fromElsewhere }) => fromElsewhere).map(({ path }) => path)
  const fate =
    draft.state.keepDays > 0
      ? 'the history keeps the old contents'
      : 'this vault keeps no history of the old contents'
  return {
    added: countOf(changes, 'added', 'kept-both'),
    updated: countOf(changes, 'updated'),
    unchanged,
    removed: countOf(changes, 'removed'),
    moved: countOf(changes, 'moved'),
    excluded,
    bytes,
    skipped: skipped.sort(byPath),
    renamed,
    changes: changes.sort(byPath),
    warnings: [
      ...intake.warnings,
      ...(overruled.length > 0
        ? [
            `This replaces ${counted(overruled.length, 'file')} that came from somewhere else (${listed(overruled)}); ${fate}.`,
          ]
        : []),
      ...changes
        .filter(({ action }) => action === 'kept-both')
        .map(
          ({ from, path }) =>
            `"${from}" changed both in its source and in the vault; the source's is kept as "${path}".`,
        ),
    ],
  }
}

function preview(plan: Plan): AddResult {
  const result = resultOf(
    plan,
    plan.changes.concat(plan.stores.map((store) => changeOf(plan, store))),
    sum(plan.stores, ({ file }) => file.size),
  )
  const lines = result.changes.map(({ path, action, label }) => `${path}\0${action}\0${label}`)
  return { ...result, digest: toHex(sha256(lines.join('\0'))) }
}

function summaryOf(changes: FileChange[]): string {
  const labels = new Set<string>()
  for (const { action, label } of changes) if (action !== 'gone' && label !== null) labels.add(label)
  const [added, updated, moved, removed] = [
    countOf(changes, 'added', 'kept-both'),
    countOf(changes, 'updated'),
    countOf(changes, 'moved'),
    countOf(changes, 'removed'),
  ]
  if (labels.size === 0) return 'Folders and their labels updated'
  return `${listed([...labels])}: ${counted(added, 'file')} added, ${updated} updated, ${moved > 0 ? `${moved} moved, ` : ''}${removed} removed`
}

function enter({ intake }: Plan, edits: Edits, store: Store, packs: readonly Pack[], offset: number): void {
  const { draft } = edits
  const {
    file: { path, size, mtimeMs, mode, ctimeMs, inode },
    labelId,
    origin,
    replacing,
    overrules,
    beside,
  } = store
  const old =
    replacing === undefined ? undefined : { entry: draft.shelf(replacing).at(path)!, labelId: replacing }
  const contentId = newId()
  const id = old?.entry.id ?? contentId
  if (overrules === 'remembered') intake.origins.noteOverride(edits, old!.entry)
  if (beside) edits.overrides.set({ ...beside.override, size, mtimeMs, contentId })
  const entry = {
    path,
    folder: false,
    implied: false,
    id,
    changed: draft.id,
    changedIn: draft.generation,
    edited: draft.id,
    origin,
    size,
    mtimeMs,
    mode,
    contentId,
    ctimeMs,
    inode,
    packs,
    offset,
  }
  edits.add(entry, labelId, old)
}

function partlySaved(error: unknown, files: number): unknown {
  if (!(error instanceof KeygroveError) || files === 0) return error
  const cause = error.code === 'cancelled' ? '' : ` ${error.message}`
  return new KeygroveError(
    error.code,
    `The work stopped, but what was finished is saved (${counted(files, 'file')}); run it again for the rest.${cause}`,
  )
}

export async function carryOut(
  plan: Plan,
  { dryRun, expect }: UpdateOptions,
  occasion: Occasion,
): Promise<AddResult> {
  if (dryRun) return preview(plan)
  if (expect !== undefined && expect !== preview(plan).digest) {
    throw new KeygroveError(
      'changed',
      'The files have changed since they were listed; look at the list again.',
    )
  }
  const { intake, stores, changes } = plan
  const { copy, work, id: firstCommit } = intake.draft
  const weight = sum(stores, weigh)
  const rounds = [
    ...batches(stores, Infinity, weight / Math.min(MAX_ROUNDS, Math.floor(weight / MIN_ROUND) || 1), weigh),
  ]
  const count = work.phase(
    'encrypt',
    'bytes',
    sum(stores, ({ file }) => file.size),
  )
  let [edits, bytes, encrypted, saved, commits] = [intake.edits, 0, 0, 0, 0]

  async function save(finished: boolean): Promise<void> {
    if (encrypted > saved || (plan.isDue && edits === intake.edits)) {
      const commit = commits === 0 && edits === intake.edits ? firstCommit : undefined
      const onStored = (): void => occasion.remember({ finished, commit })
      await edits.commit({
        action: occasion.action,
        summary: summaryOf(changes),
        quiet: !finished,
        onStored,
        undo: commits > 0 ? 'continue' : undefined,
      })
      edits.draft.forgetEntries()
      ;[saved, commits] = [encrypted, commits + 1]
    } else {
      if (edits.draft.staged.size > 0) await work.run('discardStaged', { vault: copy.path })
      occasion.remember({ finished })
    }
  }

  try {
    for (const [at, round] of rounds.entries()) {
      if (at > 0) {
        await save(false)
        edits = new Edits(await beginDraft(copy, work))
        for (const { folder } of intake.folders.values()) edits.folders.describe(folder)
      }
      await encryptFiles(edits.draft, round, {
        count,
        onUnread: ({ file: { path } }, reason) => intake.skipped.push({ path, reason }),
        onEncrypted(store, packs, offset) {
          enter(plan, edits, store, packs, offset)
          changes.push(changeOf(plan, store))
          bytes += store.file.size
          encrypted++
        },
      }).catch(async (error: unknown) => {
        if (!hasCode(error, 'cancelled') || weight < WORTH_SAVING || encrypted === saved) throw error
        work.carryOn()
        await save(false)
        throw error
      })
    }
    if (weight >= WORTH_SAVING) work.carryOn()
    await save(true)
  } catch (error) {
    throw partlySaved(error, saved)
  }
  return resultOf(plan, changes, bytes)
}
