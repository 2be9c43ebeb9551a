/** Putting a new policy into a draft: its records, its files' keys, and what is now exposed. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import type { ChangeOptions, Impact } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import type { LabelRecord } from '../format/owner-state.ts'
import { quoted } from '../input/text.ts'
import type { Hierarchy } from '../read/hierarchy.ts'
import { type Draft, packsOf, withOwnKeys } from '../write/draft.ts'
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

export interface Applied {
  impact: Impact
  /** The packs that this change exposes. */
  exposes: Set<string>
  changesSomething: boolean
}

export function applyPolicy(draft: Draft, request: Request, moves?: ChangeOptions['moveFiles']): Applied {
  const { hierarchy: before, state } = draft
  const { after, access, rotated } = transition(before, request, draft.prf, state.exported)
  const heirOf = heirs(draft, after, moves)
  const exposed = new Map(state.exposed.map((record) => [record.pack, record]))
  const exposes = new Set<string>()
  const inherited: [string, ReturnType<typeof withOwnKeys>][] = []

  for (const { id, tag } of before.labels) {
    if (after.labels[after.numberOf(id) ?? -1]?.tag === tag) continue
    const entries = withOwnKeys(draft.entriesOf(id), before.keyOf(id), draft.keys.vaultId)
    const heir = heirOf.get(id)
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
    JSON.stringify([hierarchy.labels, hierarchy.users, strategy])
  const changesSomething = asText(before, state.strategy) !== asText(after, request.strategy)
  draft.hierarchy = after
  draft.state = {
    ...state,
    strategy: request.strategy,
    labels: [...after.labels],
    users: [...after.users],
    exposed: [...exposed.values()],
    keyGeneration: renew.length > 0 || rotated.size > 0 ? draft.generation : state.keyGeneration,
  }
  const impact: Impact = {
    applied: false,
    labels: nameChanges(before.labels, after.labels),
    users: nameChanges(before.users, after.users),
    access,
    rotated: after.labels.filter(({ id }) => rotated.has(id)).map(({ name }) => name),
    renew: state.exported ? renew.map(({ name }) => name) : [],
    reencryptBytes: sum(exposes, (pack) => exposed.get(pack)!.bytes),
    exposedBytes: sum(state.exposed, (record) => record.bytes),
  }
  return { impact, exposes, changesSomething }
}
