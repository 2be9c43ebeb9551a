/** One branch of a fork, as far as it can be read, and how two of them stand to each other. */
import { hasCode } from '../../../shared/errors.ts'
import type { Skipped } from '../../../shared/vault.ts'
import { asReason } from '../../../shared/wording.ts'
import type { Entry } from '../../format/entry.ts'
import type { LogEntry, OwnerState } from '../../format/owner-state.ts'
import type { Root } from '../../format/root.ts'
import type { Copy, View } from '../../read/copy.ts'
import { type Holdings, holdingsOf } from '../../read/holdings.ts'
import { lineageOf } from '../../read/lineage.ts'
import type { Work } from '../../work/work.ts'
import { type Faults, findFaults, lostIn } from '../faults.ts'

export const UNNAMED = '(files whose names are lost)'

/** A root's contents, or those of several once they are joined. */
export interface Branch extends Holdings {
  roots: Root[]
  state: Pick<OwnerState, 'labels' | 'users' | 'log' | 'overrides' | 'keepDays' | 'lost'>
  /** Part of its history cannot be read. */
  lacksVersions: boolean
}

/** A branch beside another. */
export interface Side extends Branch {
  /** The log's entries that the other lacks. */
  own: LogEntry[]
  /** Whether one of those is the commit with this id. A branch of format 1 may have changed anything. */
  did(commit: number | undefined): boolean
  isOld: boolean
}

/** The generation of the last root that both descend from. */
function forkOf(a: Branch, b: Branch): number {
  const [ours, theirs] = [a, b].map(({ roots, state }) => [
    ...roots,
    ...state.log.flatMap(({ parents }) => parents),
  ])
  const known = new Set(ours!.map(({ hash }) => hash))
  return theirs!.reduce(
    (last, { hash, generation }) => (known.has(hash) ? Math.max(last, generation) : last),
    0,
  )
}

export const logKey = ({ id, generation, time }: LogEntry): string => `${id} ${generation} ${time}`

export function sideOf(branch: Branch, other: Branch): Side {
  const shared = new Set(other.state.log.map(logKey))
  const generations = new Set(other.state.log.map(({ generation }) => generation))
  // Where pages of the other's log are gone, this branch has replaced them, so what they held is older than the fork.
  const hasHoles = other.state.log.some(({ parents }) =>
    parents.some(({ generation }) => !generations.has(generation)),
  )
  const fork = hasHoles ? forkOf(branch, other) : 0
  const own = branch.state.log.filter((entry) => !shared.has(logKey(entry)) && entry.generation > fork)
  const ids = new Set(own.map(({ id }) => id))
  const isOld = ids.has(undefined)
  return { ...branch, own, isOld, did: (commit) => isOld || (!!commit && ids.has(commit)) }
}

/** The actions of format 1 that write no catalog, and those that write none of the owner's lists but the log. */
const LEAVES_CATALOGS = new Set(['export', 'share', 'add-user'])
const LEAVES_LISTS = new Set(['add', 'remove', 'move', 'relabel'])

/** The branches in one folder, and what can be read of them. */
export class Fork {
  readonly branches: Branch[] = []
  /** What has not arrived, or is damaged, by the hash of the root that names it. */
  readonly unread = new Map<string, Skipped[]>()
  readonly #faults: Faults
  readonly #views = new Map<Branch, View>()

  private constructor(faults: Faults) {
    this.#faults = new Map(faults)
  }

  /** `faults` are those of the first root. */
  static async of(
    copy: Copy,
    work: Work,
    first: View,
    faults: Faults,
    others: readonly Root[],
  ): Promise<Fork> {
    const fork = new Fork(faults)
    const views = [first]
    for (const root of others) {
      try {
        views.push(await copy.view(work, root, [first.root, ...others]))
      } catch (error) {
        if (!hasCode(error, 'incomplete', 'damaged')) throw error
        fork.lose(root, { path: '(changes in the other copy)', reason: asReason(error.message) })
      }
    }
    // A sync client may still be on its way to delete the roots between the fork and a branch's last.
    const isPassed = (root: Root): boolean =>
      views.some(
        (view) => view !== first && view.root !== root && lineageOf(view.root, view.owner!.state.log)(root),
      )
    for (const root of others.filter(isPassed)) fork.unread.delete(root.hash)
    for (const view of views.filter((each) => each === first || !isPassed(each.root))) {
      const { root, owner, catalogs } = view
      const held = await holdingsOf(copy, work, view)
      const lacksVersions = owner!.state.history.some(({ twins }) => catalogs.lost.has(twins[0]))
      const branch = { ...held, roots: [root], state: owner!.state, lacksVersions }
      const fresh = new Map([...root.objects].filter(([id]) => !first.root.objects.has(id)))
      for (const [id, fault] of await findFaults(work, copy.path, fresh)) fork.#faults.set(id, fault)
      fork.branches.push(branch)
      fork.#views.set(branch, view)
    }
    for (const [branch, { root, catalogs }] of fork.#views) {
      if ([...catalogs.lost.keys()].some((id) => !fork.#wasReplaced(id, branch)))
        fork.lose(root, { path: UNNAMED, reason: 'their catalog is damaged or missing' })
    }
    return fork
  }

  lose({ hash }: Root, item: Skipped): void {
    const items = this.unread.get(hash) ?? []
    this.unread.set(hash, items)
    items.push(item)
  }

  isReadable = (entry: Entry): boolean => lostIn(entry, this.#faults).length === 0

  /** The roots that wait for the entry's contents. With none, another branch has deleted them on purpose. */
  waitingFor(entry: Entry): Root[] {
    const lost = lostIn(entry, this.#faults)
    return this.branches
      .filter((branch) =>
        lost.some((id) => branch.roots[0]!.objects.has(id) && !this.#wasReplaced(id, branch)),
      )
      .map(({ roots }) => roots[0]!)
  }

  /** The stretches of names that no branch can account for. */
  openGaps(): Holdings['gaps'] {
    return this.branches.flatMap((branch) =>
      branch.gaps.filter(({ object }) => !this.#wasReplaced(object, branch)),
    )
  }

  /** An absent object that is older than the fork, and that the other branch does not list, was replaced by that one. */
  #wasReplaced(id: string, branch: Branch): boolean {
    if (this.#faults.get(id)?.code !== 'incomplete') return false
    const [root] = branch.roots
    return this.branches.some((other) => {
      if (other === branch || other.roots[0]!.objects.has(id)) return false
      const born = root!.born.get(id)
      return born === undefined
        ? this.#isUntouched(id, branch, sideOf(branch, other).own)
        : born <= forkOf(branch, other)
    })
  }

  /** Format 1 does not record an object's age, but its log may show that no commit since the fork can have written it. */
  #isUntouched(id: string, branch: Branch, commits: LogEntry[]): boolean {
    const { owner } = this.#views.get(branch)!
    if (owner!.lost.has(id)) return commits.every(({ action }) => LEAVES_LISTS.has(action))
    const label =
      branch.gaps.find(({ object }) => object === id)?.label ??
      branch.entries.find(({ entry }) => entry.packs.some((pack) => pack.id === id))?.labelId
    const name = label && owner!.hierarchy.nameOf(label)
    return commits.every(
      ({ action, summary }) =>
        LEAVES_CATALOGS.has(action) || (action === 'add' && !summary.startsWith(`${name}:`)),
    )
  }
}
