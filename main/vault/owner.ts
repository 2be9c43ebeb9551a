/** Reading the owner state out of a full root. */
import { KeygroveError } from '../../shared/errors.ts'
import type { Twins } from '../format/bytes.ts'
import {
  decodeOwnerHead,
  decodeOwnerPage,
  type OwnerHead,
  type OwnerState,
  type Records,
  type Section,
} from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import type { OwnerKeys } from '../format/signature.ts'
import type { Work } from '../work/work.ts'
import { Hierarchy } from './hierarchy.ts'
import type { RecordCache, RecordType } from './record-cache.ts'

export type OwnerPages = { [S in Section]: { twins: Twins; items: Records[S][] }[] }

export interface Owner {
  keys: OwnerKeys
  state: OwnerState
  pages: OwnerPages
  hierarchy: Hierarchy
}

const HEAD: RecordType<OwnerHead> = { kind: 'owner', name: 'owner', decode: decodeOwnerHead }

/** Throws the first record's error: without all of them no key can be trusted to be the current one. */
export async function loadOwner(
  work: Work,
  records: RecordCache,
  root: Root,
  keys: OwnerKeys,
): Promise<Owner> {
  async function load<T>(type: RecordType<T>, all: readonly Twins[]): Promise<T[]> {
    const wanted = all.map((twins) => ({ key: keys.stateKey, twins }))
    return (await records.load(work, type, wanted)).map((result) => {
      if (result instanceof KeygroveError) throw result
      return result
    })
  }
  const head = (await load(HEAD, [root.ownerState!]))[0]!
  async function section<S extends Section>(name: S): Promise<{ twins: Twins; items: Records[S][] }[]> {
    const decode = (bytes: Uint8Array): Records[S][] => decodeOwnerPage(name, bytes)
    const pages = await load({ kind: 'owner', name, decode }, head[name])
    return pages.map((items, at) => ({ twins: head[name][at]!, items }))
  }
  const pages: OwnerPages = {
    labels: await section('labels'),
    users: await section('users'),
    exposed: await section('exposed'),
    log: await section('log'),
  }
  const state: OwnerState = {
    ...head,
    labels: pages.labels.flatMap((page) => page.items),
    users: pages.users.flatMap((page) => page.items),
    exposed: pages.exposed.flatMap((page) => page.items),
    log: pages.log.flatMap((page) => page.items),
  }
  return { keys, state, pages, hierarchy: new Hierarchy(state.labels, state.users, root.prf) }
}
