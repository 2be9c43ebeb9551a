/** The folder in which a vault is kept, as against its other copies. */
import type { Reading } from './access.ts'
import type { Copy } from './copy.ts'

export function placeOf({ home, vaultId }: Copy): string | undefined {
  return home.keyring.get('place', vaultId)?.path ?? undefined
}

export function isPlace(copy: Copy, path = copy.path): boolean {
  const [place, { realPath }] = [placeOf(copy), copy.home.settings]
  return place !== undefined && (place === path || realPath(place) === realPath(path))
}

/** A place that has not changed is written only with `isOpening`, which moves the vault to the top of the list. */
export function rememberPlace(copy: Copy, name: string | undefined, isOpening = false): void {
  const {
    home: { keyring },
    vaultId,
    path,
  } = copy
  const place = keyring.get('place', vaultId)
  if (!isOpening && (!place || isPlace(copy))) return
  keyring.put('place', vaultId, { name: name ?? place?.name ?? '', path, openedAt: new Date().toISOString() })
}

/** The vault's place, if that is another folder than this copy and holds the vault now. */
export async function placeElsewhere(copy: Copy, work: Reading): Promise<string | undefined> {
  const vault = placeOf(copy)
  if (vault === undefined || isPlace(copy)) return undefined
  const scan = await work.run('scanRoots', { vault }).catch(() => undefined)
  return scan?.roots.some(({ vaultId, partial }) => vaultId === copy.vaultId && !partial) ? vault : undefined
}
