/** Reversing the last change to files. What that takes out of the vault goes into the history like anything else. */
import { KeygroveError } from '../../shared/errors.ts'
import type { FileChange, UndoResult } from '../../shared/files.ts'
import { byPath } from '../../shared/paths.ts'
import { type Entry, folderEntry } from '../format/entry.ts'
import { idText, newId } from '../format/ids.ts'
import type { Rule, Undoable } from '../format/owner-state.ts'
import { decodeSteps, type Step } from '../format/undo-steps.ts'
import { changeInfo } from '../read/log.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft, Holder } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { labelOfVersion, RESTORED } from './history.ts'
import { undoSources } from './remembered-sources.ts'

type StepOf<Kind extends Step['was']> = Extract<Step, { was: Kind }>

/** Undoing a relabel gives files back to other readers, so it happens only to a change that is named. */
function changeToUndo({ state }: Draft, id: string | undefined): Undoable {
  const last =
    id === undefined ? state.undoable.findLast(({ action }) => action !== 'relabel') : state.undoable.at(-1)
  if (last && (id === undefined || id === idText(last.commits[0]!))) return last
  if (last)
    throw new KeygroveError(
      'changed',
      'That is no longer the last change to the files, so it cannot be undone.',
    )
  const advice =
    state.keepDays > 0
      ? 'earlier versions may still be in the history'
      : 'this vault keeps no history, so what is replaced or removed is gone'
  throw new KeygroveError('not-found', `There is nothing to undo; ${advice}.`)
}

async function stepsOf({ copy, work, base, keys }: Draft, { pages }: Undoable): Promise<Step[]> {
  const wanted = pages.map((twins) => ({ key: keys.stateKey, twins }))
  const loaded = await copy.records.load(
    work,
    base!.root,
    { kind: 'owner', name: 'steps', decode: decodeSteps },
    wanted,
  )
  return loaded.flatMap((steps) => {
    if (steps instanceof KeygroveError) throw steps
    return steps
  })
}

const isSameRule = (a?: Rule, b?: Rule): boolean => a?.label === b?.label && a?.generation === b?.generation

/** A rule that was set since stands, and no label comes back wider than the one that its place has been given since. */
function undoRules(draft: Draft, change: Undoable, steps: StepOf<'rule'>[], moves: StepOf<'moved'>[]): void {
  const { rules, hierarchy, state } = draft
  const { generation } = state.log.findLast(({ id }) => id === change.commits.at(-1))!
  const since = rules
    .copiesFor(new Map(moves.map(({ from, to }) => [to, from])))
    .filter((rule) => rule.generation > generation && !rule.inherited)
  const reverted = steps
    .filter(({ path, after }) => isSameRule(rules.at(path), after))
    .map(({ path, before, left }) => {
      const now = rules.labelAt(path) ?? ''
      if (!before?.label || now === left) return { path, rule: before }
      return { path, rule: { ...before, label: hierarchy.narrowerOf(before.label, now) ?? null } }
    })
  for (const { path, rule } of reverted) {
    if (rule) rules.put(rule)
    else rules.drop(path)
  }
  for (const rule of since) {
    const place = rules.labelAt(rule.path)
    if (!place || !rule.label || !hierarchy.isNarrower(place, rule.label))
      rules.putUnlessWider(hierarchy, rule)
  }
}

export async function undoChange(draft: Draft, id?: string): Promise<UndoResult> {
  const { hierarchy, state } = draft
  const change = changeToUndo(draft, id)
  const all = await stepsOf(draft, change)
  const steps = <Kind extends Step['was']>(was: Kind): StepOf<Kind>[] =>
    all.filter((step): step is StepOf<Kind> => step.was === was)
  const wanted = new Set(steps('current').flatMap(({ versions }) => versions))
  const versions = draft.versions.filter(({ versionId }) => wanted.has(versionId))
  if (versions.length < wanted.size) {
    throw new KeygroveError(
      'not-found',
      'The last change cannot be undone, since the history no longer holds all that it replaced; restore single versions instead.',
    )
  }

  const added = new Set(steps('absent').flatMap(({ ids }) => ids))
  const placed = new Map(steps('placed').map((step) => [step.id, step]))
  const dated = new Map(steps('dated').map((step) => [step.id, step]))
  const revived = new Set(versions.map((version) => version.id))
  const touches = ({ id: each }: Entry): boolean =>
    each !== 0 && (added.has(each) || placed.has(each) || dated.has(each) || revived.has(each))
  const live = new Map(draft.holders(touches).map((holder) => [holder.entry.id, holder]))
  const space = await NameSpace.of(draft, { counts: (entry) => !touches(entry) })
  const edits = new Edits(draft)
  const changes: FileChange[] = []
  const claimed = new Map<string, string>()
  const note = (
    { folder }: Entry,
    path: string,
    action: FileChange['action'],
    labelId: string,
    from?: string,
  ): unknown =>
    folder || changes.push({ path, action, label: hierarchy.nameOf(labelId), ...(from && { from }) })
  function claim(entry: Entry, path: string, labelId: string): string {
    const isBlocked = entry.folder
      ? space.holderOf(path) || space.conflict(path, true)
      : space.isTaken(path) || space.fileAbove(path)
    const free = isBlocked ? space.freePath(path, RESTORED) : path
    space.claim({ ...entry, path: free }, labelId)
    if (!entry.folder) claimed.set(free, labelId)
    return free
  }

  for (const version of versions) {
    const replaces = live.get(version.id)
    // A label that this very change gave the file goes with it.
    const isOwnLabel = replaces?.labelId === placed.get(version.id)?.left
    const labelId = labelOfVersion(draft, version, isOwnLabel ? undefined : replaces)
    const path = claim(version, replaces?.entry.path ?? version.path, labelId)
    edits.revive(version, { path }, { labelId, replaces, consumed: true })
    note(version, path, 'restored', labelId)
  }
  function putBack(holder: Holder): void {
    const { entry } = holder
    const [place, date] = [placed.get(entry.id), dated.get(entry.id)]
    const labelId = place?.left === holder.labelId ? place.label : holder.labelId
    const path = claim(entry, place?.path ?? entry.path, labelId)
    edits.change(
      holder,
      {
        path,
        origin: place?.origin ?? entry.origin,
        ...(date && { mtimeMs: date.mtimeMs, mode: date.mode }),
      },
      labelId,
    )
    if (path !== entry.path) note(entry, path, 'moved', labelId, entry.path)
    else note(entry, path, labelId === holder.labelId ? 'updated' : 'relabelled', labelId)
  }
  for (const holder of [...live.values()].filter(({ entry }) => !revived.has(entry.id))) {
    if (!added.has(holder.entry.id)) putBack(holder)
    else {
      edits.remove(holder)
      note(holder.entry, holder.entry.path, 'removed', holder.labelId)
    }
  }
  undoRules(draft, change, steps('rule'), steps('moved'))
  for (const [path, labelId] of claimed) draft.rules.protect(hierarchy, path, labelId)
  for (const { label, id: own, origin, ...facts } of steps('folder')) {
    const folder = { ...facts, ctimeMs: 0, inode: 0 }
    const place = draft.rules.labelAt(folder.path)
    const labelId = label && (place === undefined ? label : (hierarchy.narrowerOf(label, place) ?? label))
    edits.folders.describe(folder)
    if (labelId && !space.holderOf(folder.path) && !space.conflict(folder.path, true)) {
      edits.add(folderEntry(folder, { id: own || newId(), changed: draft.id, origin }), labelId)
    }
  }
  for (const { file, origin, before } of steps('override')) {
    if (before) edits.overrides.set(before)
    else edits.overrides.delete(file, origin)
  }

  const undone = changeInfo(state, change)
  const { summary } = state.log.findLast((entry) => entry.id === change.commits.at(-1))!
  state.undoable = state.undoable.filter((each) => each !== change)
  // A reply whose acceptance is undone may be accepted again.
  state.log = state.log.map((entry) =>
    entry.reply && change.commits.includes(entry.id!) ? { ...entry, reply: undefined } : entry,
  )
  await edits.commit({
    action: 'undo',
    summary: `Undone: ${summary}`,
    undo: 'never',
    onStored: () => undoSources(draft.copy, change.commits[0]!),
  })
  return { undone, changes: changes.sort(byPath) }
}
