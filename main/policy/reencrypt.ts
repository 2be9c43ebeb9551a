/** Re-encrypting exposed packs, in commits of their own so that an interruption loses little. */
import { batches, sum } from '../../shared/lists.ts'
import { counted } from '../../shared/wording.ts'
import type { Copy } from '../read/copy.ts'
import type { Work } from '../work/work.ts'
import { beginDraft } from '../write/begin.ts'
import { commit } from '../write/commit.ts'
import { repack, type Unmoved, unmovedError } from '../write/repack.ts'

const MIN_BATCH_BYTES = 128 * 1024 * 1024
/** Each commit writes the list of all that is still exposed. */
const MAX_BATCHES = 32

/**
 * The caller holds the write lock. `only` limits the work to some of the exposed packs. A damaged
 * pack stays exposed and does not hold up the others; it is reported at the end.
 */
export async function reencrypt(
  copy: Copy,
  work: Work,
  only?: ReadonlySet<string>,
): Promise<{ reencryptedBytes: number; exposedBytes: number }> {
  let draft = await beginDraft(copy, work)
  const exposedBytes = (): number => sum(draft.state.exposed, (record) => record.bytes)
  const due = draft.state.exposed.filter((record) => only?.has(record.pack) ?? true)
  const total = sum(due, (record) => record.bytes)
  const count = work.phase('reencrypt', 'bytes', total)
  const perBatch = Math.max(MIN_BATCH_BYTES, total / MAX_BATCHES)
  let firstUnmoved: Unmoved | undefined

  for (const [at, batch] of [...batches(due, Infinity, perBatch, (record) => record.bytes)].entries()) {
    if (at > 0) draft = await beginDraft(copy, work)
    const packs = new Set(batch.map((record) => record.pack))
    const [unmoved] = await repack(draft, (_, pack) => packs.has(pack.id), { within: packs, count })
    firstUnmoved ??= unmoved
    if (draft.staged.size === 0) continue
    const summary = `${counted(packs.size, 'part')} of the vault re-encrypted under the current keys`
    await commit(draft, { action: 'reencrypt', summary, quiet: true })
  }
  if (firstUnmoved) throw unmovedError(firstUnmoved)
  return { reencryptedBytes: total, exposedBytes: exposedBytes() }
}
