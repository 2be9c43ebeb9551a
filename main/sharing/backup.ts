/** Writing a full copy, and bringing the vault itself up to a newer one. */
import { resolve } from 'node:path'
import type { CopyOptions, CopyResult } from '../../shared/vault.ts'
import { counted, listed } from '../../shared/wording.ts'
import { Copy } from '../read/copy.ts'
import { requireWritable } from '../read/owner-guard.ts'
import type { Work } from '../work/work.ts'
import { beginDraft, draftFrom, withFolderLock, withWriteLock } from '../write/begin.ts'
import type { Draft } from '../write/draft.ts'
import { returnLostFrom } from '../write/lost.ts'
import { mirror } from './mirror.ts'
import { inspectTarget, refuseOverlap } from './target.ts'

/** The backup may have the last of a file that the vault has lost, so that returns first. */
export function backUp(first: Draft, typed: string, options: CopyOptions): Promise<CopyResult> {
  const { copy, work } = first
  const vault = resolve(typed)
  refuseOverlap(copy.path, vault)
  return withFolderLock(vault, work, async () => {
    const target = await inspectTarget(first, vault, false)
    const returned = options.dryRun
      ? []
      : await returnLostFrom(first, new Copy(copy.home, vault, copy.vaultId))
    const draft = returned.length > 0 ? await beginDraft(copy, work) : first
    if (returned.length > 0)
      target.warnings.push(
        `The backup had ${counted(returned.length, 'file')} that the vault had lost, and has again now: ${listed(returned)}.`,
      )
    return mirror(draft, target, draft.base!.root, options)
  })
}

/** No key changes: the newer copy's root and objects are taken as they are. */
export function catchUp(copy: Copy, work: Work, from: string): Promise<CopyResult> {
  const source = new Copy(copy.home, resolve(from), copy.vaultId)
  refuseOverlap(source.path, copy.path)
  return withWriteLock(copy, work, async () => {
    const newer = await source.reload(work)
    requireWritable(source, newer, ['backup', 'elsewhere', 'unconfirmed'])
    const draft = await draftFrom(source, work, newer)
    const target = await inspectTarget(draft, copy.path, false)
    const result = await mirror(draft, { ...target, id: target.marker?.copyId, warnings: [] }, newer.root, {})
    await copy.reload(work)
    return result
  })
}
