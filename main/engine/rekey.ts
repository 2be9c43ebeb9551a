/** Moving a vault to a new owner key, when the old one may be in other hands. The old vault is only read. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { batches, sum } from '../../shared/lists.ts'
import type { RekeyOptions } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import { Origins } from '../files/origins.ts'
import { rememberedSources } from '../files/remembered-sources.ts'
import type { Entry } from '../format/entry.ts'
import { withOwnKeys } from '../read/catalogs.ts'
import type { Copy } from '../read/copy.ts'
import { requireWritable } from '../read/owner-guard.ts'
import { refuseOverlap } from '../sharing/target.ts'
import type { Work } from '../work/work.ts'
import { draftFrom, withWriteLock } from '../write/begin.ts'
import { type Draft, HISTORY } from '../write/draft.ts'
import { knownCopies } from '../write/known-copies.ts'
import { repack, unmovedError } from '../write/repack.ts'
import { factsOf, Shelf } from '../write/shelf.ts'
import type { NewKeys } from './api.ts'
import { beginVault, firstState } from './create.ts'

/** A run is a page, of about a thousand entries. */
const RUNS_AT_ONCE = 16

/** Origins are keyed by the owner key, so those of remembered sources are worked out anew. */
function originMapper(old: Draft, draft: Draft): (entry: Entry, origin?: number) => number {
  const [before, after] = [new Origins(old), new Origins(draft)]
  return (entry, origin = entry.origin) => {
    const source = before.sourceOf(origin === entry.origin ? entry : { ...entry, origin })
    return source ? after.of(source, entry.path) : origin
  }
}

async function copyContents(old: Draft, draft: Draft): Promise<void> {
  const originOf = originMapper(old, draft)
  const overridden = new Map<number, Entry | undefined>(
    old.state.overrides.map(({ file }) => [file, undefined]),
  )
  draft.rules.replaceAll(old.rules.all())
  // Rules and sources are dated by generation.
  draft.generation = old.generation
  const shelves = old.shelves.map((name) => ({
    name,
    key: old.keyOf(name),
    portions: [...batches(old.shelf(name).runs, RUNS_AT_ONCE)],
  }))
  const bytes = sum(
    old.shelves.flatMap((name) => old.shelf(name).runs),
    (run) => sum(run, ({ size }) => size),
  )
  const count = draft.work.phase('reencrypt', 'bytes', bytes)
  old.forgetEntries()
  old.copy.forget()
  for (const { name, key, portions } of shelves) {
    // Each portion of the old list is let go once it is in the new one.
    for (let portion; (portion = portions.shift());) {
      const entries = withOwnKeys(portion.flat(), key, old.keys.vaultId, (entry) => {
        if (overridden.has(entry.id) && !overridden.get(entry.id)) overridden.set(entry.id, entry)
        // The new log does not have the commits that versions expire by.
        return { origin: originOf(entry), ...(name === HISTORY && { endedBy: draft.id }) }
      })
      draft.readFrom(old.copy.path, entries)
      draft.setShelf(name, new Shelf([...draft.shelf(name).runs, entries]))
      const within = new Set(factsOf(entries).live.keys())
      const [unmoved] = await repack(draft, (_, pack) => within.has(pack.id), { within, count })
      if (unmoved) throw unmovedError(unmoved)
    }
  }
  draft.state.overrides = old.state.overrides.map((each) => {
    const entry = overridden.get(each.file)
    return entry ? { ...each, origin: originOf(entry, each.origin) } : each
  })
}

export function rekey(copy: Copy, work: Work, out: string, { without = [] }: RekeyOptions): Promise<NewKeys> {
  const { home, vaultId } = copy
  const vault = resolve(out)
  refuseOverlap(copy.path, vault)
  return withWriteLock(copy, work, async () => {
    const snapshot = await copy.reload(work)
    // Whoever has the owner key can make any copy look newer, so the owner chooses which one to trust.
    requireWritable(copy, snapshot, ['older', 'forked', 'unconfirmed', 'backup', 'elsewhere'])
    const old = await draftFrom(copy, work, snapshot)
    if (snapshot.catalogs.lost.size > 0)
      throw new KeygroveError(
        'damaged',
        'Part of the list of files is damaged; verify and repair the vault first.',
      )
    const { name, strategy, keepDays } = old.state
    const leaving = new Set(without.map((user) => old.hierarchy.findUser(user).id))
    const { labels, users } = old.hierarchy.policy()
    const policy = { labels, users: users.filter(({ id }) => !leaving.has(id!)) }
    const state = {
      ...firstState(vault, { policy, name, strategy }),
      keepDays,
      keyGeneration: old.generation,
    }
    return beginVault(home, work, vault, {
      state,
      prf: old.prf,
      former: { vaultId, generation: snapshot.root.generation },
      async fill(draft) {
        await copyContents(old, draft)
        return `Created under a new recovery phrase, with ${counted(labels.length, 'label')} and ${counted(policy.users.length, 'user')} of an earlier vault`
      },
      onFinished({ vaultId: successor }) {
        home.keyring.put('sources', successor, rememberedSources(copy))
        home.keyring.put(
          'copies',
          successor,
          knownCopies(copy).map((known) => ({ ...known, exposed: true })),
        )
        home.keyring.put('owner', vaultId, { ...home.keyring.get('owner', vaultId)!, successor })
      },
    })
  })
}
