/** Mending a copy from another. Objects are named by their hashes, so this needs no key, and writes no new root. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import { counted } from '../../shared/wording.ts'
import { noRootError, signerOf } from '../format/root-scan.ts'
import { rankRoots } from '../read/lineage.ts'
import type { Work } from '../work/work.ts'
import { findFaults } from './faults.ts'

/** The caller holds the folder's lock. Returns one sentence for each kind of thing that was mended. */
export async function mendFrom(work: Work, vault: string, source: string): Promise<string[]> {
  const [scan, theirs] = [
    await work.run('scanRoots', { vault }),
    await work.run('scanRoots', { vault: source }),
  ]
  const vaultId = signerOf(source, theirs)
  if ((scan.roots.length > 0 ? signerOf(vault, scan) : (scan.claimedId ?? vaultId)) !== vaultId)
    throw new KeygroveError(
      'bad-input',
      `${source} is a copy of another vault than ${vault}; choose one of the same.`,
    )
  // A damaged root file still has its hash in its name.
  const damaged = theirs.roots.filter(({ hash }) =>
    scan.files.some((file) => file.fault && file.hash === hash),
  )
  const roots = rankRoots([...scan.roots, ...damaged], vaultId)
  if (roots.length === 0) throw noRootError(vault, scan)

  let mended = 0
  await work.run('discardStaged', { vault })
  const faults = await findFaults(work, vault, new Map(roots.flatMap(({ objects }) => [...objects])))
  const count = work.phase('copy', 'items', faults.size)
  if (faults.size > 0)
    await work.run('prepareVault', {
      vault,
      marker: { vaultId, partial: roots[0]!.partial, copyId: scan.copyId },
    })
  await work.each(faults.keys(), async (id) => {
    try {
      await work.run('copyObjects', { source, vault, ids: [id] })
      mended++
    } catch (error) {
      if (!hasCode(error, 'damaged', 'incomplete')) throw error
    }
    count(1)
  })
  // An interrupted run may have left objects in place whose names were never synced.
  await work.run('syncObjects', { vault })
  for (const { generation, hash, bytes } of damaged)
    await work.run('writeRoot', { vault, root: { generation, hash }, bytes })
  return [
    ...(mended > 0 ? [`Took ${counted(mended, 'part')} from ${source}.`] : []),
    ...(damaged.length > 0 ? [`Took the root from ${source}.`] : []),
  ]
}
