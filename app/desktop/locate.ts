/** Finding vaults on disk, and choosing the folder for a new one. */
import { basename, dirname, join } from 'node:path'
import type { Engine, Session } from '../../main/engine/api.ts'
import { safeName, STRICTEST_RULES } from '../../main/engine/system.ts'
import type { ListedVault } from '../../shared/ipc/vaults.ts'
import type { CopyInfo, KnownVault } from '../../shared/vault.ts'
import { foldersAmong, isFolder, mountedDrives, placesLike, subfolders } from './drives.ts'

const MOST_NEIGHBOURS = 200

export function idAt(engine: Engine, path: string): Promise<string | null> {
  return engine.identify(path).catch(() => null)
}

export function copyIdAt(engine: Engine, path: string): Promise<string | undefined> {
  return engine.copyIdAt(path).catch(() => undefined)
}

async function firstCopy(engine: Engine, vaultId: string, paths: string[]): Promise<string | null> {
  for (const path of paths) if ((await idAt(engine, path)) === vaultId) return path
  return null
}

/** The vaults directly inside a folder, the one that `share` writes first. */
async function vaultsIn(folder: string): Promise<string[]> {
  const inside = [join(folder, 'vault'), ...(await subfolders(folder)).slice(0, MOST_NEIGHBOURS)]
  return (await foldersAmong([...new Set(inside)].map((path) => join(path, 'roots')))).map(dirname)
}

export async function locate(engine: Engine, known: KnownVault): Promise<ListedVault> {
  const { vaultId, path } = known
  if (!path) return { ...known, whereabouts: 'unknown' }
  // A vault too damaged to name itself is still there, and opening it tells what is wrong.
  if ((await isFolder(join(path, 'roots'))) && (await engine.identify(path).catch(() => vaultId)) === vaultId)
    return { ...known, whereabouts: 'here' }
  const places = await placesLike(path, await mountedDrives())
  const marks = await Promise.all(places.map((place) => copyIdAt(engine, place)))
  // A backup or a share does not stand in for an owner's vault.
  const moved = await firstCopy(
    engine,
    vaultId,
    places.filter((_, at) => known.role === 'reader' || !marks[at]),
  )
  return moved ? { ...known, path: moved, whereabouts: 'moved' } : { ...known, whereabouts: 'away' }
}

/** Where a known vault is now, if its drive is plugged in. */
export async function findKnown(engine: Engine, session: Session, vaultId: string): Promise<string | null> {
  const known = session.knownVaults().find((vault) => vault.vaultId === vaultId)
  const found = known && (await locate(engine, known))
  return found && found.whereabouts !== 'away' ? found.path : null
}

/** The folder of a remembered backup or share, on whichever drive it is now. */
export async function findCopy(engine: Engine, { id, kind, path }: CopyInfo): Promise<string | null> {
  const isAt = async (folder: string): Promise<boolean> => {
    const vault = kind === 'share' ? join(folder, 'vault') : folder
    return (await isFolder(vault)) && (await copyIdAt(engine, vault)) === id
  }
  if (await isAt(path)) return path
  for (const place of await placesLike(path, await mountedDrives())) if (await isAt(place)) return place
  return null
}

/** The first copy of a vault that is one of `folders` or directly inside one. */
export async function copyAround(engine: Engine, vaultId: string, folders: string[]): Promise<string | null> {
  for (const folder of folders) {
    const found = await firstCopy(engine, vaultId, [folder, ...(await vaultsIn(folder))])
    if (found) return found
  }
  return null
}

/** People also point at the stick that holds a vault, or at one of the vault's own folders. */
export async function vaultMeantBy(engine: Engine, folder: string, vaultId?: string): Promise<string> {
  if (await isFolder(join(folder, 'roots'))) return folder
  const own = ['roots', 'objects'].includes(basename(folder))
  if (own && (await idAt(engine, dirname(folder)))) return dirname(folder)
  const inside = await vaultsIn(folder)
  const wanted = vaultId && (await firstCopy(engine, vaultId, inside))
  return wanted || (inside.length === 1 ? inside[0]! : folder)
}

/** A folder called `name` in `parent`, or `parent` itself if that is its name already. */
export function folderNamed(parent: string, name: string): string {
  const safe = safeName(name.trim() || 'Vault', STRICTEST_RULES)
  return basename(parent).toLowerCase() === safe.toLowerCase() ? parent : join(parent, safe)
}
