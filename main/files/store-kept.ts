/** Putting a kept file into the vault: as the next version of the file that was opened, or as a new one. */
import { KeygroveError } from '../../shared/errors.ts'
import type { FileChange } from '../../shared/files.ts'
import { folderOf, joinPath } from '../../shared/paths.ts'
import { NO_ORIGIN, type Pack } from '../format/entry.ts'
import { newId } from '../format/ids.ts'
import { quoted } from '../input/text.ts'
import { errorOf } from '../io/errors.ts'
import type { Kept } from '../keyring/remembered.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { mentions } from '../write/shelf.ts'
import { discardKept, keptFolder, partsOf, requireKept } from './kept.ts'
import { Origins } from './origins.ts'

async function encryptKept(draft: Draft, kept: Kept, labelId: string): Promise<Pack[]> {
  const { work, copy } = draft
  const packs: Pack[] = []
  const count = work.phase('encrypt', 'bytes', kept.size)
  await work.each(partsOf(kept).entries(), async ([at, part]) => {
    const sealing = draft.newSealing(labelId)
    const {
      staged,
      length,
      places: [place],
    } = await work.run('repackParts', {
      vault: copy.path,
      sealing,
      parts: [{ ...part, pack: { ...part.pack, folder: keptFolder(copy.home) } }],
    })
    if (typeof place === 'object') throw errorOf(place)
    packs[at] = draft.addPack(staged!, sealing, length)
    count(length)
  })
  return packs
}

/**
 * An edit follows its file through moves and changes of label. If the file has other contents by now, both are
 * kept. A file saved beside it, and an edit of a file that is gone, need a label.
 */
export async function storeKept(draft: Draft, id: string, label?: string): Promise<FileChange> {
  const { copy, work, hierarchy, rules } = draft
  const { home } = copy
  const kept = requireKept(home, id)
  const opened = home.keyring.get('opened', id) ?? kept.opened
  if (opened.vaultId !== copy.vaultId)
    throw new KeygroveError('bad-input', 'That file was opened from another vault; open that one first.')
  const finish = async (
    file: { path: string; id: number },
    labelId: string,
    action: FileChange['action'],
    from?: string,
  ): Promise<FileChange> => {
    const change = { path: file.path, action, label: hierarchy.nameOf(labelId), ...(from && { from }) }
    const { path, label: name } = change
    home.keyring.put('opened', id, {
      ...opened,
      name: kept.name,
      path,
      label: name,
      labelId,
      fileId: file.id,
      contentId: kept.contentId,
    })
    if (home.keyring.get('kept', id)?.contentId === kept.contentId) await discardKept(home, work, id)
    return change
  }
  const found = draft.holders(
    ({ id: each, contentId, folder }) => !folder && (each === opened.fileId || contentId === kept.contentId),
    ({ runs }) => runs.filter((run) => mentions(run, opened.fileId) || mentions(run, kept.contentId)),
  )
  // A crash after the commit leaves the file both stored and kept.
  const stored = found.find(({ entry }) => entry.contentId === kept.contentId)
  if (stored) return finish(stored.entry, stored.labelId, 'updated')

  const [holder] = found
  const wanted = kept.isEdit
    ? (holder?.entry.path ?? opened.path)
    : joinPath(folderOf(holder?.entry.path ?? opened.path), kept.name)
  const labelId =
    label !== undefined ? hierarchy.findLabel(label).id : kept.isEdit ? holder?.labelId : undefined
  if (labelId === undefined)
    throw new KeygroveError('label-needed', `${quoted(wanted)} is not in the vault; choose a label for it.`)
  const replaces = kept.isEdit && holder?.entry.contentId === opened.contentId ? holder : undefined
  const space = await NameSpace.of(draft, { lookups: 1 })
  const path =
    replaces || !(space.isTaken(wanted) || space.fileAbove(wanted))
      ? wanted
      : space.freePath(wanted, 'edited')

  const { size, mtimeMs, contentId } = kept
  const packs = await encryptKept(draft, kept, labelId)
  const facts = {
    path,
    size,
    mtimeMs,
    mode: holder?.entry.mode ?? 0o644,
    ctimeMs: 0,
    inode: 0,
    origin: NO_ORIGIN,
  }
  const entry = {
    ...facts,
    folder: false,
    implied: false,
    id: replaces?.entry.id ?? newId(),
    ...draft.stamp,
    edited: draft.id,
    contentId,
    packs,
    offset: 0,
  }
  const edits = new Edits(draft)
  if (replaces) new Origins(draft).noteOverride(edits, replaces.entry)
  else rules.protect(hierarchy, path, labelId)
  edits.add(entry, labelId, replaces)
  await edits.commit({
    action: 'edit',
    summary: `${hierarchy.nameOf(labelId)}: 1 file ${replaces ? 'edited' : 'added'}`,
  })
  return path === wanted
    ? finish(entry, labelId, replaces ? 'updated' : 'added')
    : finish(entry, labelId, 'kept-both', wanted)
}
