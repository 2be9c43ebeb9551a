/** Making a draft the vault's next generation. A crash at any point leaves the old vault or the new one. */
import { KeygroveError } from '../../shared/errors.ts'
import {
  decodeRoot,
  encodeRoot,
  MAX_ANCESTORS,
  MAX_OBJECTS,
  type Root,
  type RootRef,
} from '../format/root.ts'
import { ioError } from '../io/errors.ts'
import { advancePin } from '../vault/copy.ts'
import { lineageOf } from '../vault/lineage.ts'
import { type Draft, packsOf } from './draft.ts'
import { writeCatalogs, writeOwnerState } from './records.ts'
import { addToJournal, tidy } from './tidy.ts'

export interface Occasion {
  action: string
  /** For the activity log. It names no file: nothing of a removed file may stay behind. */
  summary: string
  /** Other roots that this commit succeeds too, after a fork. */
  merged?: RootRef[]
  /** Leaves earlier roots and their objects alone, since they may hold what this copy has lost. */
  keepEarlier?: boolean
  /** One of several commits in a phase, whose progress it must not interrupt. */
  quiet?: boolean
  /** Runs as soon as the root is on disk. */
  onStored?: () => void
}

async function sealRoot(draft: Draft, { action, summary, merged = [] }: Occasion): Promise<Root> {
  const { base, generation, state } = draft
  const catalogs = await writeCatalogs(draft)
  const packs = new Set<string>()
  for (const labelId of draft.labelIds)
    for (const id of packsOf(draft.entriesOf(labelId)).keys()) packs.add(id)

  const parents = [...(base ? [base.root] : []), ...merged].map((ref) => ({
    generation: ref.generation,
    hash: ref.hash,
  }))
  state.changedAt = new Date().toISOString()
  state.log = [...state.log, { generation, time: state.changedAt, action, summary, parents }]
  state.exposed = state.exposed.filter(({ pack }) => packs.has(pack))
  const owner = await writeOwnerState(draft)

  const records = [...catalogs.heads.values(), ...catalogs.pages, owner.head, ...owner.pages].flat()
  const objects = new Map<string, number>()
  for (const id of [...packs, ...records])
    objects.set(id, draft.staged.get(id)?.size ?? base!.root.objects.get(id)!)
  if (objects.size > MAX_OBJECTS) {
    throw new KeygroveError(
      'over-limit',
      'The vault has reached its limit of objects; split it between several vaults.',
    )
  }
  const ancestors = [...parents, ...(base?.root.ancestors ?? [])].slice(0, MAX_ANCESTORS)
  const body = { prf: draft.prf, generation, ancestors, objects, withheld: new Set<string>() }
  return decodeRoot(encodeRoot({ ...body, catalogs: catalogs.heads, ownerState: owner.head }, draft.keys))
}

/** Cancelling works until the first object is put in place; from there the commit runs to its end. */
export async function commit(draft: Draft, occasion: Occasion): Promise<Root> {
  const { copy, work, base } = draft
  const vault = copy.path
  if (!occasion.quiet) work.phase('commit', 'items', 0)
  const root = await sealRoot(draft, occasion)
  const staged = [...draft.staged.values()].filter(({ id }) => root.objects.has(id))
  work.stopIfCancelled()

  addToJournal(
    copy.home,
    copy.vaultId,
    staged.map(({ id }) => id),
  )
  try {
    await work.run('placeObjects', { vault, staged })
    await work.run('writeRoot', {
      vault,
      root: { generation: root.generation, hash: root.hash },
      bytes: root.bytes,
    })
  } catch (error) {
    await takeBack(
      draft,
      staged.map(({ id }) => id),
      root,
    ).catch(() => undefined)
    throw error
  }
  try {
    advancePin(copy.home, root)
    occasion.onStored?.()
    const isPast = occasion.keepEarlier
      ? (ref: RootRef) => ref.hash === base?.root.hash
      : lineageOf(root, draft.state.log)
    await tidy(copy.home, work, { vault, root, scan: base?.scan, isPast, journal: copy.vaultId })
  } catch (error) {
    const cause = ioError(error, 'clean up').message
    throw new KeygroveError('io', `The change is saved, but the next one must finish its clean-up. ${cause}`)
  }
  return root
}

/** Frees the space of a commit that failed before its root appeared. If this fails too, the journal remains. */
async function takeBack({ work, copy }: Draft, ids: string[], root: Root): Promise<void> {
  if ((await work.run('listRoots', { vault: copy.path })).includes(root.hash)) return
  await work.run('sweep', { vault: copy.path, objects: new Set(ids), roots: [] })
}
