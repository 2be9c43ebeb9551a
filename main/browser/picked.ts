/** The files that a reader has handed to the page, sorted into vault folders and bundles. */
import { KeygroveError } from '../../shared/errors.ts'
import { extensionOf, folderOf, joinPath, nameOf } from '../../shared/paths.ts'
import { hashInName, isDropping, objectFile, README, ROOTS } from '../format/layout.ts'
import { MAX_OBJECTS, MAX_ROOT_BYTES } from '../format/root.ts'
import { filesInZip, type Ranges, type ZippedFile } from '../io/zip.ts'

const MOST_ZIPPED = 2 * MAX_OBJECTS
const UNZIPPED_KEPT = 4
/** The folder of files that were chosen one by one. */
const LOOSE = 'vault'

/** `path` starts with the chosen folder's name, and is a bare name for a file that was chosen by itself. */
export interface Picked {
  path: string
  file: Blob
}

export interface Shelf {
  /** For each vault folder, its files by their path in it. */
  vaults: Map<string, Map<string, Ranges>>
  bundles: Map<string, Ranges>
}

function rangesOf({ path, file }: Picked): Ranges {
  const unreadable = (): never => {
    throw new KeygroveError(
      'io',
      `Could not read ${path}: its drive was removed, or the owner has changed the folder; choose it again.`,
    )
  }
  return {
    size: file.size,
    read: async (offset, length) =>
      new Uint8Array(
        await file
          .slice(offset, offset + length)
          .arrayBuffer()
          .catch(unreadable),
      ),
  }
}

async function unzip(picked: Picked): Promise<[string, Ranges][]> {
  const fault = (error: unknown): never => {
    if (error instanceof KeygroveError) throw error
    throw new KeygroveError(
      'damaged',
      `${picked.path} is damaged, cut short or has a password; download it again, or ask its sender for it.`,
    )
  }
  const files = await filesInZip(rangesOf(picked), MOST_ZIPPED).catch(fault)
  if (!files) throw new KeygroveError('over-limit', `${picked.path} holds far more files than any share.`)
  const unzipped = new Map<ZippedFile, Promise<Uint8Array<ArrayBuffer>>>()
  async function read(file: ZippedFile, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    // No file of a vault is larger than a root may be, which also bounds what one entry can expand to.
    if (file.size > MAX_ROOT_BYTES) return new Uint8Array()
    const whole = unzipped.get(file) ?? file.read().catch(fault)
    unzipped.set(file, whole)
    for (const old of [...unzipped.keys()].slice(0, -UNZIPPED_KEPT)) unzipped.delete(old)
    return (await whole).slice(offset, offset + length)
  }
  return files.map((file) => [
    joinPath(picked.path, file.path),
    { size: file.size, read: (offset, length) => read(file, offset, length) },
  ])
}

/** The vault folder and the path in it. Roots and objects are known by their names, should they come with no folder. */
function placeInVault(path: string): [string, string] | undefined {
  const [name, hash] = [nameOf(path), hashInName(nameOf(path))]
  if (name === README) return [folderOf(path), name]
  if (!hash) return undefined
  if (name === path)
    return [LOOSE, /^\d+-/.test(name) ? `${ROOTS}/${name}` : `${folderOf(objectFile(hash))}/${name}`]
  const found = /^(?:(.*)\/)?((?:roots|objects\/[0-9a-f]{2})\/[^/]+)$/s.exec(path)
  return found ? [found[1] ?? '', found[2]!] : undefined
}

/** A zip is looked into if it was chosen by itself, or is all that the folder offers. */
export async function shelve(picked: readonly Picked[]): Promise<Shelf> {
  const shelf: Shelf = { vaults: new Map(), bundles: new Map() }
  function put(path: string, file: Ranges): void {
    const place = placeInVault(path)
    if (extensionOf(path) === '.kgbundle' && !isDropping(nameOf(path))) shelf.bundles.set(path, file)
    else if (place)
      shelf.vaults.set(
        place[0],
        (shelf.vaults.get(place[0]) ?? new Map<string, Ranges>()).set(place[1], file),
      )
  }
  for (const each of picked) put(each.path, rangesOf(each))
  const zips = picked.filter(({ path }) => extensionOf(path) === '.zip')
  const isAllThereIs =
    zips.length === 1 && shelf.bundles.size === 0 && !picked.some(({ path }) => hashInName(nameOf(path)))
  for (const zip of zips)
    if (isAllThereIs || !zip.path.includes('/')) for (const [path, file] of await unzip(zip)) put(path, file)
  return shelf
}
