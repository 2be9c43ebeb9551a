/** Encrypting a draft's records, each into two objects. */
import { batches } from '../../shared/lists.ts'
import type { Twins } from '../format/bytes.ts'
import type { Draft } from './draft.ts'

const RECORDS_PER_JOB = 4

export interface Pending {
  key: Uint8Array
  /** Called late, so that only a few records are in memory as bytes at once. */
  encode: () => Uint8Array
  done: (twins: Twins) => void
}

export async function stage(draft: Draft, kind: 'catalog' | 'owner', pending: Pending[]): Promise<void> {
  const place = { vault: draft.copy.path, vaultId: draft.keys.vaultId, kind }
  await draft.work.each(batches(pending, RECORDS_PER_JOB), async (batch) => {
    const records = batch.map(({ key, encode }) => ({ key, bytes: encode() }))
    const pairs = await draft.work.run('stageRecords', { ...place, records })
    pairs.forEach((pair, at) => {
      for (const staged of pair) draft.staged.set(staged.id, staged)
      batch[at]!.done([pair[0]!.id, pair[1]!.id])
    })
  })
}

export function isSound(draft: Draft, twins: Twins): boolean {
  return !twins.some((id) => draft.faulty.has(id))
}
