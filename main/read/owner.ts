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
  type SectionItems,
  type Section,
} from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import type { OwnerKeys } from '../format/signature.ts'
import type { Work } from '../work/work.ts'
import { Hierarchy } from './hierarchy.ts'
import type { RecordCache, RecordType } from './record-cache.ts'

export type OwnerPages = { [S in Section]: { twins: Twins; items: SectionItems[S][] }[] }

export interface Owner {
  keys: OwnerKeys
  state: OwnerState
  head: OwnerHead
  pages: OwnerPages
  hierarchy: Hierarchy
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

/** Throws the first record's error: without all of them no key can be trusted to be the current one. */
export async function loadOwner(
  work: Work,
  records: RecordCache,
  root: Root,
  keys: OwnerKeys,
): Promise<Owner> {
  async function load<T>(type: RecordType<T>, all: readonly Twins[]): Promise<T[]> {
    const wanted = all.map((twins) => ({ key: keys.stateKey, twins }))
    return (await records.load(work, root, type, wanted)).map((result) => {
      if (result instanceof KeygroveError) throw result
      return result
    })
  }
  const head = (await load(HEAD, [root.ownerState!]))[0]!
  async function section<S extends Section>(name: S): Promise<{ twins: Twins; items: SectionItems[S][] }[]> {
    const decode = (bytes: Uint8Array): SectionItems[S][] => decodeOwnerPage(name, bytes)
    const pages = await load({ kind: 'owner', name, decode }, head[name])
    return pages.map((items, at) => ({ twins: head[name][at]!, items }))
  }
  const pages: OwnerPages = {
    labels: await section('labels'),
    users: await section('users'),
    exposed: await section('exposed'),
    log: await section('log'),
    rules: await section('rules'),
    overrides: await section('overrides'),
  }
  const state: OwnerState = {
    ...head,
    labels: pages.labels.flatMap((page) => page.items),
    users: pages.users.flatMap((page) => page.items),
    exposed: pages.exposed.flatMap((page) => page.items),
    log: pages.log.flatMap((page) => page.items),
    rules: pages.rules.flatMap((page) => page.items),
    overrides: pages.overrides.flatMap((page) => page.items),
  }
  return { keys, state, head, pages, hierarchy: checkedHierarchy(state, root.prf) }
}
