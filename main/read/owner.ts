/** Reading the owner state out of a full root. */
import { KeygroveError } from '../../shared/errors.ts'
import type { PrfName } from '../../shared/policy.ts'
import { ROOT } from '../ces/forest.ts'
import { damaged, type Twins } from '../format/bytes.ts'
import {
  decodeOwnerHead,
  decodeOwnerPage,
  type OwnerHead,
  type OwnerState,
  type Section,
  type SectionItems,
  SECTIONS,
} from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import type { OwnerKeys } from '../format/signature.ts'
import type { Reading } from './access.ts'
import { Hierarchy } from './hierarchy.ts'
import { lineageOf } from './lineage.ts'
import type { RecordCache, RecordType } from './record-cache.ts'

export type OwnerPages = { [S in Section]: { twins: Twins; items: SectionItems[S][] }[] }

export interface Owner {
  keys: OwnerKeys
  state: OwnerState
  head: OwnerHead
  pages: OwnerPages
  hierarchy: Hierarchy
  /** Its own pages that cannot be read, by the first twin's id. */
  lost: Map<string, KeygroveError>
}

const HEAD: RecordType<OwnerHead> = { kind: 'owner', name: 'owner', decode: decodeOwnerHead }

/** Keys follow from these records, so ones that contradict each other are refused and not worked around. */
function checkedHierarchy({ labels, users, exposed, rules }: OwnerState, prf: PrfName): Hierarchy {
  const fault = (): KeygroveError => damaged("The owner's record", 'its labels and users do not fit together')
  const ids = new Set(labels.map(({ id }) => id))
  const isLabel = (id: string): boolean => ids.has(id)
  const isLinked =
    ids.size === labels.length &&
    new Set(labels.map(({ tag }) => tag)).size === labels.length &&
    labels.every(
      ({ reads, parent, secret }) => reads.every(isLabel) && (parent === null ? secret : isLabel(parent)),
    ) &&
    users.every((user) => user.labels.every(isLabel)) &&
    exposed.every(({ label }) => isLabel(label)) &&
    rules.every(({ label }) => label === null || isLabel(label))
  if (!isLinked) throw fault()
  const hierarchy = new Hierarchy(labels, users, prf)
  const { poset } = hierarchy.compiled
  if (!hierarchy.forest.every((y, z) => y === ROOT || (y !== z && poset.atOrBelow(z, y)))) throw fault()
  return hierarchy
}

/**
 * Without its labels and users no key can be trusted to be the current one, so their errors are thrown. A root of
 * format 1 shares them with its fork's other branch, which may have replaced them: then that one's stand in.
 */
export async function loadOwner(
  work: Reading,
  records: RecordCache,
  root: Root,
  keys: OwnerKeys,
  siblings: readonly Root[],
): Promise<Owner> {
  const lost = new Map<string, KeygroveError>()
  const load = <T>(from: Root, type: RecordType<T>, all: readonly Twins[]): Promise<(T | KeygroveError)[]> =>
    records.load(
      work,
      from,
      type,
      all.map((twins) => ({ key: keys.stateKey, twins })),
    )
  const head = (await load(root, HEAD, [root.ownerState!]))[0]!
  if (head instanceof KeygroveError) throw head

  async function section<S extends Section>(
    name: S,
    from = root,
    list = (head as OwnerHead)[name],
  ): Promise<OwnerPages[S]> {
    const decode = (bytes: Uint8Array): SectionItems[S][] => decodeOwnerPage(name, bytes)
    const loaded = await load(from, { kind: 'owner', name, decode }, list)
    const pages = loaded.flatMap((items, at) =>
      items instanceof KeygroveError ? [] : [{ twins: list[at]!, items }],
    )
    loaded.forEach(
      (items, at) => items instanceof KeygroveError && from === root && lost.set(list[at]![0], items),
    )
    const error = loaded.find((items) => items instanceof KeygroveError)
    if (!error || name === 'log') return pages as OwnerPages[S]
    const others =
      from === root && root.format === 1 ? siblings.filter((other) => other.hash !== root.hash) : []
    const other = others.find((each) => !lineageOf(root)(each) && !lineageOf(each)(root))
    const [its] = other ? await load(other, HEAD, [other.ownerState!]) : []
    if (!its || its instanceof KeygroveError) throw error
    return section(name, other, its[name])
  }
  const pages = {} as Record<Section, { twins: Twins; items: unknown[] }[]>
  for (const name of SECTIONS) pages[name] = await section(name)
  const lists = Object.fromEntries(SECTIONS.map((name) => [name, pages[name].flatMap((page) => page.items)]))
  const state = { ...head, ...lists } as unknown as OwnerState
  return { keys, state, head, pages: pages as OwnerPages, hierarchy: checkedHierarchy(state, root.prf), lost }
}
