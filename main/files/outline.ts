/** The folders of an add that is still to come, so that the owner can label them first. */
import type { OutlineItem } from '../../shared/files.ts'
import { byPath, folderOf } from '../../shared/paths.ts'
import { ownFolders } from '../io/places.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft } from '../write/draft.ts'
import { walk, type WalkOptions } from './survey.ts'

/** By path: the sources themselves, and every folder in them. */
export async function outline(draft: Draft, sources: string[], options: WalkOptions): Promise<OutlineItem[]> {
  const { copy, work, rules, hierarchy } = draft
  const { roots, scan } = await walk(work, {
    sources,
    options,
    ownFolders: ownFolders(copy.path, copy.home.settings.profile),
  })
  const space = await NameSpace.of(draft)
  const items = new Map<string, OutlineItem>()
  const note = (path: string, kind: OutlineItem['kind']): void => {
    const labelId = (kind === 'file' && space.holderOf(path)?.labelId) || rules.at(path)?.label
    items.set(path, {
      path,
      kind,
      files: 0,
      bytes: 0,
      ...(labelId && { fixedLabel: hierarchy.nameOf(labelId) }),
    })
  }
  for (const { path } of roots) note(path, 'file')
  for (const { path } of scan.folders) note(path, 'folder')
  await work.loop(scan.files, ({ path, size }) => {
    for (
      let item = items.get(path) ?? items.get(folderOf(path));
      item;
      item = items.get(folderOf(item.path))
    ) {
      item.files++
      item.bytes += size
    }
  })
  return [...items.values()].sort(byPath)
}
