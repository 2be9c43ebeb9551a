/** Making a draft the vault's next generation. A crash at any point leaves the old vault or the new one. */
import { KeygroveError } from '../../shared/errors.ts'
import type { LabelRecord, LogEntry, UserRecord } from '../format/owner-state.ts'
import {
  decodeRoot,
  encodeRoot,
  MAX_ANCESTORS,
  MAX_OBJECTS,
  type Root,
  type RootRef,
  VAULT_FORMAT,
} from '../format/root.ts'
import { ioError } from '../io/errors.ts'
import { advancePin } from '../read/copy.ts'
import { ifPossible } from '../read/home.ts'
import { lineageOf } from '../read/lineage.ts'
import { rememberPlace } from '../read/place.ts'
import type { Staged } from '../store/object-writer.ts'
import { writeCatalogs } from './catalog-writer.ts'
import { addToJournal, cleanUp } from './clean-up.ts'
import { compact } from './compact.ts'
import type { Draft } from './draft.ts'
import { expire } from './expiry.ts'
import { type Undoing, writeOwnerState } from './owner-writer.ts'
import { postedRenewals } from './renewals.ts'
import { factsOf } from './shelf.ts'

export interface Occasion {
  action: string
  /** For the activity log. It names no file: those are in `named`, where erasing finds them. */
  summary: string
  named?: Pick<LogEntry, 'files' | 'moreFiles'>
  reply?: LogEntry['reply']
  undoing?: Undoing
  /** Other roots that this commit succeeds too, after a fork. */
  merged?: RootRef[]
  /** Roots that it replaces without holding their files. Readers move on from them, but the log omits them. */
  abandoned?: RootRef[]
  /** The draft's labels and users say already which commits changed them. */
  isStamped?: boolean
  /** Leaves earlier roots and their objects alone, since they may hold what this copy has lost. */
  keepEarlier?: boolean
  /** One of several commits in a phase, whose progress it must not interrupt. */
  quiet?: boolean
  /** Runs as soon as the root is on disk. */
  onStored?: () => unknown
}

const refOf = ({ generation, hash }: RootRef): RootRef => ({ generation, hash })

/** Marks the labels or users that this commit adds, renames or gives other access. */
function stamped<T extends LabelRecord | UserRecord>(draft: Draft, now: T[], before: T[] = []): T[] {
  if (now === before) return now
  const old = new Map(before.map((record) => [record.id, record]))
  const meaning = (record: T): string =>
    JSON.stringify([record.name, 'reads' in record ? record.reads : record.labels])
  return now.map((record) => {
    const was = old.get(record.id)
    if (!was) return { ...record, added: draft.id, changed: draft.id }
    return { ...record, added: was.added, changed: meaning(was) === meaning(record) ? was.changed : draft.id }
  })
}

const isMigration = ({ base }: Draft): boolean => base !== undefined && base.root.format < VAULT_FORMAT

async function sealRoot(draft: Draft, occasion: Occasion): Promise<Root> {
  const { action, named, reply, merged = [], abandoned = [] } = occasion
  const { id, base, generation, state } = draft
  const summary = occasion.summary + (isMigration(draft) ? ` (vault upgraded to format ${VAULT_FORMAT})` : '')
  if (draft.faulty.size === 0 && expire(draft)) await compact(draft)
  const catalogs = await writeCatalogs(draft)
  const packs = new Set(
    draft.shelves.flatMap((name) => draft.shelf(name).runs.flatMap((run) => [...factsOf(run).live.keys()])),
  )

  const parents = [...(base ? [base.root] : []), ...merged].map(refOf)
  state.changedAt = new Date().toISOString()
  state.log = [
    ...state.log,
    { generation, time: state.changedAt, action, summary, parents, id, ...named, ...(reply && { reply }) },
  ]
  if (!occasion.isStamped) {
    state.labels = stamped(draft, state.labels, base?.owner?.state.labels)
    state.users = stamped(draft, state.users, base?.owner?.state.users)
  }
  if (draft.rules.hasChanged || isMigration(draft)) state.rules = draft.rules.all()
  state.exposed = state.exposed.filter(({ pack }) => packs.has(pack))
  const owner = await writeOwnerState(draft, occasion.undoing)

  const records = [...catalogs.heads.values(), ...catalogs.pages, owner.head, ...owner.pages].flat()
  const [objects, born] = [new Map<string, number>(), new Map<string, number>()]
  for (const object of [...packs, ...records]) {
    const staged = draft.staged.get(object)
    objects.set(object, staged?.size ?? base!.root.objects.get(object)!)
    born.set(object, staged ? generation : (base!.root.born.get(object) ?? 0))
  }
  if (objects.size > MAX_OBJECTS) {
    throw new KeygroveError(
      'over-limit',
      'The vault has reached its limit of parts; split it between several vaults.',
    )
  }
  const ancestors = [...parents, ...abandoned.map(refOf), ...(base?.root.ancestors ?? [])].slice(
    0,
    MAX_ANCESTORS,
  )
  const body = {
    format: VAULT_FORMAT,
    prf: draft.prf,
    generation,
    ancestors,
    objects,
    born,
    renewals: postedRenewals(draft),
    withheld: new Set<string>(),
  }
  return decodeRoot(encodeRoot({ ...body, catalogs: catalogs.heads, ownerState: owner.head }, draft.keys))
}

function savedBut(caveat: string, error: unknown): KeygroveError {
  return new KeygroveError('io', `The change is saved, but ${caveat}. ${ioError(error, 'finish').message}`)
}

/** Puts the objects in place, then the root. */
async function publish({ copy, work, base }: Draft, root: Root, staged: Staged[]): Promise<void> {
  const vault = copy.path
  const { generation, hash, bytes } = root
  const ids = staged.map(({ id }) => id)
  addToJournal(copy.home, copy.vaultId, ids)
  try {
    await work.run('placeObjects', { vault, staged })
    await work.run('writeRoot', { vault, root: { generation, hash }, bytes })
  } catch (error) {
    const listing = await work.run('listRoots', { vault }).catch(() => '')
    if (base && listing.includes(hash)) throw savedBut('the drive has not confirmed it', error)
    // Only a folder that still shows the old root proves that the new one is absent. Otherwise the journal remains.
    if (base && listing.includes(base.root.hash)) {
      await work.run('sweep', { vault, objects: new Set(ids), roots: [] }).catch(() => undefined)
    }
    throw error
  }
}

/** Cancelling works until the first object is put in place; from there the commit runs to its end. */
export async function commit(draft: Draft, occasion: Occasion): Promise<Root> {
  const { copy, work, base } = draft
  if (!occasion.quiet) work.phase('commit', 'items', 0)
  const root = await sealRoot(draft, occasion)
  const staged = [...draft.staged.values()].filter(({ id }) => root.objects.has(id))
  work.stopIfCancelled()
  await publish(draft, root, staged)
  copy.wasUpgraded ||= isMigration(draft)
  try {
    advancePin(copy.home, root, false)
    await occasion.onStored?.()
    if (base && !base.mark) ifPossible(() => rememberPlace(copy, draft.state.name))
    const isPast = occasion.keepEarlier
      ? (ref: RootRef) => ref.hash === base?.root.hash
      : lineageOf(root, draft.state.log)
    await cleanUp(copy.home, work, {
      vault: copy.path,
      root,
      scan: base?.scan,
      isPast,
      spared: draft.state.setAside,
      journal: copy.vaultId,
    })
  } catch (error) {
    // A new vault is taken back as a whole.
    throw base ? savedBut('the next one must finish its clean-up', error) : error
  }
  return root
}
