/** Giving every file and folder to extract a name of its own that the target can hold. */
import { folderOf, joinPath, nameOf } from '../../shared/paths.ts'
import type { Renamed, Skipped } from '../../shared/vault.ts'
import { asReason } from '../../shared/wording.ts'
import { distinctNames, type NameRules } from '../plaintext/names.ts'
import type { Reading } from './access.ts'
import type { View } from './copy.ts'
import { folderBudget } from './folder-budget.ts'
import type { Item } from './select.ts'

export interface PlannedFolder {
  /** In the vault, and below the target. */
  path: string
  target: string
  /** The parent's place in the plan. */
  parent: number
  name: string
  /** The folder's own entry, with its mode and date. */
  own?: Item
  files: Item[]
  fileNames: string[]
  children: PlannedFolder[]
}

/** Parents come before their children, and the first folder is the target itself, which stands for `base`. */
export async function planExtraction(
  work: Reading,
  items: readonly Item[],
  base: string,
  rules: NameRules,
): Promise<{ folders: PlannedFolder[]; renamed: Renamed[] }> {
  const spend = folderBudget()
  const folders: PlannedFolder[] = []
  const places = new Map<string, number>()
  function add(path: string, parent: number): number {
    spend(path)
    const folder = { path, target: '', parent, name: nameOf(path), files: [], fileNames: [], children: [] }
    folders[parent]?.children.push(folder)
    places.set(path, folders.length)
    return folders.push(folder) - 1
  }
  function folderAt(path: string): PlannedFolder {
    const absent: string[] = []
    for (; !places.has(path); path = folderOf(path)) absent.push(path)
    return folders[absent.reduceRight((parent, each) => add(each, parent), places.get(path)!)]!
  }

  add(base, -1)
  await work.loop(items, (item) => {
    if (item.entry.folder) folderAt(item.entry.path).own = item
    else folderAt(folderOf(item.entry.path)).files.push(item)
  })

  const renamed: Renamed[] = []
  for (const folder of folders) {
    const paths = [
      ...folder.children.map((child) => child.path),
      ...folder.files.map((file) => file.entry.path),
    ]
    const wanted = paths.map(nameOf)
    const names = distinctNames(wanted, rules)
    names.forEach((name, at) => {
      if (name !== wanted[at]) renamed.push({ from: paths[at]!, to: joinPath(folder.target, name) })
    })
    folder.children.forEach((child, at) => {
      child.name = names[at]!
      child.target = joinPath(folder.target, child.name)
    })
    folder.fileNames = names.slice(folder.children.length)
    await work.breathe()
  }
  return { folders, renamed }
}

/** One item for each part of the list of files that cannot be read. */
export function lostNames({ catalogs }: View): Skipped[] {
  return [...catalogs.lost.values()].map(({ message }) => ({
    path: '(files whose names are lost)',
    reason: asReason(message),
  }))
}
