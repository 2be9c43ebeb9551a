/** Putting a new policy into a draft: its records, its files' keys, and what is now exposed. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import type { ChangeOptions, Impact } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import type { Entry } from '../format/entry.ts'
import type { LabelRecord, UserRecord } from '../format/owner-state.ts'
import { quoted } from '../input/text.ts'
import { withOwnKeys } from '../read/catalogs.ts'
import type { Hierarchy } from '../read/hierarchy.ts'
import type { Draft } from '../write/draft.ts'
import { copiesUnderOldKeys, folderOfCopy } from '../write/known-copies.ts'
import { packsOf } from '../write/shelf.ts'
import { changedAnchors, nameChanges } from './access.ts'
import { type Request, transition } from './transition.ts'

/** For each deleted label that holds something, the id of the label that takes it. */
function heirs(draft: Draft, after: Hierarchy, moves: ChangeOptions['moveFiles'] = []): Map<string, string> {
  const isDeleted = ({ id }: LabelRecord): boolean => after.numberOf(id) === undefined
  const chosen = new Map<string, string>()
  for (const { from, to } of moves) {
    const label = draft.hierarchy.findLabel(from)
    if (!isDeleted(label)) {
      throw new KeygroveError(
        'bad-input',
        `This change does not delete ${quoted(label.name)}; relabel its files instead.`,
      )
    }
    chosen.set(label.id, after.findLabel(to).id)
  }
  for (const { id, name } of draft.state.labels.filter(isDeleted)) {
    const entries = draft.entriesOf(id)
    if (entries.length === 0 || chosen.has(id)) continue
    const files = sum(entries, (entry) => (entry.folder ? 0 : 1))
    const held = files > 0 ? counted(files, 'file') : counted(entries.length, 'empty folder')
    throw new KeygroveError(
      'label-has-files',
      `The label ${quoted(name)} holds ${held}; say which label takes them, or keep its id if this is a rename.`,
    )
  }
  return chosen
}

/** A deleted label's rules follow its files. With no heir they hold new files back. */
function passOnRules(draft: Draft, after: Hierarchy, heirOf: Map<string, string>): void {
  for (const { path, label } of draft.rules.all()) {
    if (label !== null && after.numberOf(label) === undefined)
      draft.rules.set(path, heirOf.get(label) ?? null)
  }
}

function movedFiles(draft: Draft, after: Hierarchy, heirOf: Map<string, string>): Impact['movedFiles'] {
  const { hierarchy: before } = draft
  const readers = (hierarchy: Hierarchy, labelId: string): UserRecord[] =>
    hierarchy.users.filter((user) => user.labels.some((held) => hierarchy.isNarrower(held, labelId)))
  return [...heirOf].flatMap(([from, to]) => {
    const files = sum(draft.entriesOf(from), (entry) => (entry.folder ? 0 : 1))
    const had = new Set(readers(before, from).map(({ id }) => id))
    const gainedBy = readers(after, to)
      .filter(({ id }) => !had.has(id))
      .map(({ name }) => name)
    return files > 0 ? [{ from: before.nameOf(from), to: after.nameOf(to), files, gainedBy }] : []
  })
}

export interface Applied {
  impact: Impact
  /** The packs that this change exposes. */
  exposes: Set<string>
  changesSomething: boolean
}

export function applyPolicy(draft: Draft, request: Request, moves?: ChangeOptions['moveFiles']): Applied {
  const { hierarchy: before, state } = draft
  const { after, access, rotated } = transition(before, request, draft.prf, state.exported, draft.id)
  const heirOf = heirs(draft, after, moves)
  const moved = movedFiles(draft, after, heirOf)
  passOnRules(draft, after, heirOf)
  const exposed = new Map(state.exposed.map((record) => [record.pack, record]))
  const exposes = new Set<string>()
  const inherited: [string, Entry[]][] = []

  for (const { id, tag } of before.labels) {
    if (after.labels[after.numberOf(id) ?? -1]?.tag === tag) continue
    const heir = heirOf.get(id)
    const entries = withOwnKeys(draft.entriesOf(id), before.keyOf(id), draft.keys.vaultId, () =>
      heir ? draft.stamp : {},
    )
    draft.setEntries(id, heir ? [] : entries)
    if (heir) inherited.push([heir, entries])
    for (const pack of packsOf(entries).values()) {
      if (rotated.has(id) || (heir && state.exported)) exposes.add(pack.id)
      if (exposes.has(pack.id) || exposed.has(pack.id)) {
        exposed.set(pack.id, { pack: pack.id, label: heir ?? id, bytes: pack.length })
      }
    }
  }
  for (const [heir, entries] of inherited) draft.setEntries(heir, draft.entriesOf(heir).concat(entries))

  const renew = changedAnchors(before, after)
  const asText = (hierarchy: Hierarchy, strategy: string): string =>
    JSON.stringify([hierarchy.labels, hierarchy.users, strategy], (key, value: unknown) =>
      ['changed', 'added', 'taken'].includes(key) ? undefined : value,
    )
  const changesSomething = asText(before, state.strategy) !== asText(after, request.strategy)
  draft.hierarchy = after
  draft.state = {
    ...state,
    strategy: request.strategy,
    labels: [...after.labels],
    users: [...after.users],
    exposed: [...exposed.values()],
    // The steps of earlier changes may name a deleted label.
    undoable: before.labels.every(({ id }) => after.numberOf(id) !== undefined) ? state.undoable : [],
    keyGeneration: renew.length > 0 || rotated.size > 0 ? draft.generation : state.keyGeneration,
  }
  const impact: Impact = {
    applied: false,
    labels: nameChanges(before.labels, after.labels),
    users: nameChanges(before.users, after.users),
    access,
    movedFiles: moved,
    rotated: after.labels.filter(({ id }) => rotated.has(id)).map(({ name }) => name),
    renew: state.exported ? renew.map(({ name }) => name) : [],
    staleCopies: rotated.size > 0 ? copiesUnderOldKeys(draft.copy, after).map(folderOfCopy) : [],
    reencryptBytes: sum(exposes, (pack) => exposed.get(pack)!.bytes),
    exposedBytes: sum(state.exposed, (record) => record.bytes),
  }
  return { impact, exposes, changesSomething }
}
