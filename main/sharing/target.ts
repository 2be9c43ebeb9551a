/** The folder that a backup or a share is written to, and whether it may be. */
import { randomBytes } from 'node:crypto'
import { KeygroveError } from '../../shared/errors.ts'
import type { RootScan } from '../format/root-scan.ts'
import { stateOf } from '../format/root.ts'
import { isWithin, realPath, refuseInsideVault } from '../io/places.ts'
import type { KnownCopy } from '../keyring/remembered.ts'
import { lineageOf } from '../read/lineage.ts'
import { isPlace } from '../read/place.ts'
import type { FolderState } from '../store/folder.ts'
import type { Draft } from '../write/draft.ts'
import { knownCopies } from '../write/known-copies.ts'

export interface Target extends FolderState {
  vault: string
  scan: RootScan
  /** Absent for the vault's own folder, which only catches up. */
  id: string | undefined
  known: KnownCopy | undefined
  /** It is a copy of the vault that this one has replaced, and holds nothing that this one lacks. */
  isFormer: boolean
  /** Another drive's copy was written to this path before. */
  standsIn: boolean
  warnings: string[]
}

export function refuseOverlap(vault: string, target: string): void {
  refuseInsideVault(target, vault)
  if (isWithin(realPath(vault), realPath(target))) {
    throw new KeygroveError('bad-input', `${target} holds the vault itself; choose another folder.`)
  }
}

function refuseDiverged({ base }: Draft, vault: string, { roots }: RootScan, partial: boolean): void {
  const descendsFrom = lineageOf(base!.root, base!.owner!.state.log)
  for (const state of roots.map(stateOf)) {
    const isNewer = state.generation > base!.root.generation
    // A share holds nothing of its own, so one from an abandoned branch may be replaced.
    if (descendsFrom(state) || (partial && !isNewer)) continue
    const how = isNewer ? 'is newer than this one' : 'has forked from this one'
    throw new KeygroveError(
      'read-only-copy',
      `The copy in ${vault} ${how}, so it was left as it is; choose another folder.`,
    )
  }
}

/** Refuses any folder but an empty one, or an earlier copy of the same kind of this vault. */
export async function inspectTarget(draft: Draft, vault: string, partial: boolean): Promise<Target> {
  const { copy, work } = draft
  const folder = await work.run('inspectFolder', { vault })
  const scan = await work.run('scanRoots', { vault })
  const { empty, marker, device } = folder
  const refuse = (what: string): KeygroveError =>
    new KeygroveError('not-empty', `${vault} ${what}; choose an empty folder.`)
  const copies = scan.roots.length > 0 ? scan.roots : marker ? [marker] : []
  if (copies.length === 0 && !empty) throw refuse('is not empty, and is not a copy of this vault')

  const all = knownCopies(copy)
  const known = all.find(({ id }) => id === marker?.copyId)
  const former = copy.home.keyring.get('owner', copy.vaultId)?.former?.vaultId
  const isFormer =
    copies.length > 0 &&
    copies.every(({ vaultId }) => vaultId === former) &&
    (partial || (known !== undefined && scan.roots.every(({ generation }) => generation <= known.generation)))
  if (!isFormer && copies.some(({ vaultId }) => vaultId !== copy.vaultId)) throw refuse('holds another vault')
  if (copies.some((other) => other.partial !== partial))
    throw refuse(
      partial
        ? 'holds a full copy of the vault, which sharing would cut down'
        : 'holds a shared, partial copy',
    )
  if (!isFormer) refuseDiverged(draft, vault, scan, partial)

  const isLive = !partial && !marker?.copyId && isPlace(copy, vault)
  const earlier =
    partial || isLive
      ? undefined
      : all.find((other) => other !== known && other.path === vault && other.updatedAt && !other.standsIn)
  const standsIn = earlier !== undefined && (known ? known.standsIn === true : earlier.device !== device)
  const warnings =
    earlier && (standsIn || copies.length === 0)
      ? [
          `${vault} is not the ${standsIn ? 'drive' : 'copy'} that was used before, on ${earlier.updatedAt!.slice(0, 10)}, so that backup is not updated; if its drive is unplugged, plug it in.`,
        ]
      : []
  const id = isLive ? undefined : (marker?.copyId ?? randomBytes(8).toString('hex'))
  return { ...folder, vault, scan, id, known, isFormer, standsIn, warnings }
}
