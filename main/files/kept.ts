/**
 * Files that were saved in another program. Each is sealed into the profile at once, where neither a lock nor
 * an unplugged vault can lose it, and waits there until it has a place.
 */
import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { KeptFile } from '../../shared/files.ts'
import { folderOf, joinPath } from '../../shared/paths.ts'
import { fromHex, sha256, toHex } from '../format/bytes.ts'
import { newId } from '../format/ids.ts'
import { OBJECTS } from '../format/layout.ts'
import { MAX_PLAINTEXT, SALT_BYTES } from '../format/object.ts'
import { attempt } from '../io/errors.ts'
import { makeFolder } from '../io/files.ts'
import type { Kept, OpenedFile } from '../keyring/remembered.ts'
import { fromTable } from '../plaintext/table.ts'
import type { Copy } from '../read/copy.ts'
import type { Home } from '../read/home.ts'
import { selectFile } from '../read/select.ts'
import type { Part } from '../store/packs.ts'
import type { Work } from '../work/work.ts'

export const keptFolder = ({ settings }: Home): string => join(settings.profile, 'kept')

/** Names the record of the vault's file that one file in a copy's folder stands for, and what is kept of it. */
const idOf = (folder: string, name: string): string => toHex(sha256(`${folder}\0${name}`)).slice(0, 32)

/** Call it before the copy is written as `name` into `folder`. */
export async function noteOpened(
  copy: Copy,
  work: Work,
  path: string,
  { folder, name }: { folder: string; name: string },
): Promise<void> {
  const { entry, catalog, snapshot } = await selectFile(copy, work, path)
  const labelId = snapshot.owner?.state.labels.find(({ tag }) => tag === catalog.tag)?.id
  const { vaultId, home } = copy
  const opened = {
    vaultId,
    path: entry.path,
    label: catalog.head.name,
    labelId,
    fileId: entry.id,
    contentId: entry.contentId,
    folder,
    name,
  }
  home.keyring.put('opened', idOf(folder, name), opened)
}

/** The copy that has the file's present contents, if one was made. */
export async function findOpened(copy: Copy, work: Work, path: string): Promise<OpenedFile | undefined> {
  const { id, contentId } = (await selectFile(copy, work, path)).entry
  return copy.home.keyring
    .all('opened')
    .map(({ value }) => value)
    .findLast((each) => each.vaultId === copy.vaultId && each.fileId === id && each.contentId === contentId)
}

export function forgetOpened({ keyring }: Home, folder: string): void {
  for (const { name, value } of keyring.all('opened'))
    if (value.folder === folder) keyring.delete('opened', name)
}

/** Deletes the packs that no kept file uses. */
async function sweepKept(home: Home, work: Work): Promise<void> {
  const vault = keptFolder(home)
  const objects = new Set((await work.run('takeInventory', { vault })).objects.keys())
  for (const { value } of home.keyring.all('kept')) for (const { id } of value.packs) objects.delete(id)
  await work.run('sweep', { vault, objects, roots: [] })
}

/**
 * Seals a file in a copy's folder, in place of what was kept of it before. `name` may have folders in it.
 * Returns nothing if the file is still being written, or the folder is not one that this keyring knows.
 */
export async function keepFile(
  home: Home,
  work: Work,
  folder: string,
  name: string,
): Promise<KeptFile['kind'] | undefined> {
  const { keyring } = home
  const own = keyring.get('opened', idOf(folder, name))
  const opened = own ?? keyring.all('opened').find(({ value }) => value.folder === folder)?.value
  const [file] = fromTable((await work.run('scanSource', { disk: join(folder, name), path: name })).files)
  if (!opened || !file) return undefined
  const vault = keptFolder(home)
  attempt(`write to ${vault}`, () => makeFolder(join(vault, OBJECTS), 0o700))
  const packs: Kept['packs'] = []
  for (let position = 0; position < file.size; position += MAX_PLAINTEXT) {
    const length = Math.min(MAX_PLAINTEXT, file.size - position)
    const sealing = { kind: 'pack', salt: randomBytes(SALT_BYTES), key: randomBytes(32) } as const
    const staged = await work.run('packSegment', { vault, sealing, file, position, length })
    if ('reason' in staged) return undefined
    await work.run('placeObjects', { vault, staged: [staged] })
    packs.push({ id: staged.id, length, key: toHex(sealing.key) })
  }
  keyring.put('kept', idOf(folder, name), {
    name,
    opened,
    isEdit: !!own,
    contentId: newId(),
    size: file.size,
    mtimeMs: file.mtimeMs,
    packs,
  })
  await sweepKept(home, work)
  return own ? 'edit' : 'beside'
}

function keptFile(id: string, { name, opened, isEdit, size, mtimeMs }: Kept): KeptFile {
  const path = isEdit ? opened.path : joinPath(folderOf(opened.path), name)
  return {
    id,
    vaultId: opened.vaultId,
    path,
    size,
    savedAt: new Date(Math.round(mtimeMs)).toISOString(),
    kind: isEdit ? 'edit' : 'beside',
    label: opened.label,
  }
}

/** Oldest first. */
export function keptFiles({ keyring }: Home): KeptFile[] {
  return keyring
    .all('kept')
    .map(({ name, value }) => keptFile(name, value))
    .sort((a, b) => a.savedAt.localeCompare(b.savedAt))
}

export function requireKept({ keyring }: Home, id: string): Kept {
  const kept = keyring.get('kept', id)
  if (!kept) throw new KeygroveError('not-found', 'That file is no longer kept; it was stored or discarded.')
  return kept
}

export function partsOf({ packs }: Kept): Part[] {
  return packs.map(({ id, length, key }) => ({ pack: { id, key: fromHex(key) }, offset: 0, length }))
}

export async function* readKept(home: Home, id: string): AsyncGenerator<Uint8Array> {
  for (const part of partsOf(requireKept(home, id)))
    yield await home.call(undefined, (work) => work.run('readPack', { vault: keptFolder(home), part }))
}

export async function discardKept(home: Home, work: Work, id: string): Promise<void> {
  if (!home.keyring.get('kept', id)) return
  home.keyring.delete('kept', id)
  await sweepKept(home, work)
}

export async function dropBeside(home: Home, work: Work, folder: string, name: string): Promise<void> {
  if (home.keyring.get('kept', idOf(folder, name))?.isEdit === false)
    await discardKept(home, work, idOf(folder, name))
}
