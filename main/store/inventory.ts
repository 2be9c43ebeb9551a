/** What a vault's objects folder really holds. */
import { join } from 'node:path'
import { ABSENT, attempt, ignoring, systemCode, UNREADABLE } from '../io/errors.ts'
import { isTemporaryName, listFolder } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { hashInName, objectFile, OBJECTS, ROOTS } from './layout.ts'

export interface Inventory {
  /** Id to file size, for objects under their proper names. */
  objects: Map<string, number>
  /** Conflicted copies: files with an object's id in another name. */
  copies: { id: string; file: string; size: number }[]
  /** Temporary files of a write that is under way or was interrupted. */
  unfinished: string[]
}

/** A file whose entry the drive cannot read counts as empty, so that it costs no more than its own contents. */
function sizeOf(path: string): number | undefined {
  try {
    const stat = ignoring([...ABSENT, 'ELOOP'], () => fs.statSync(path))
    return stat?.isFile() ? stat.size : undefined
  } catch (error) {
    if (UNREADABLE.includes(systemCode(error))) return 0
    throw error
  }
}

export function takeInventory({ vault }: { vault: string }): Inventory {
  return attempt(`read the vault ${vault}`, () => {
    const inventory: Inventory = { objects: new Map(), copies: [], unfinished: [] }
    for (const name of listFolder(join(vault, ROOTS))) {
      if (isTemporaryName(name)) inventory.unfinished.push(`${ROOTS}/${name}`)
    }
    for (const prefix of listFolder(join(vault, OBJECTS))) {
      if (isTemporaryName(prefix)) inventory.unfinished.push(`${OBJECTS}/${prefix}`)
      if (!/^[0-9a-f]{2}$/.test(prefix)) continue
      for (const name of listFolder(join(vault, OBJECTS, prefix))) {
        const id = hashInName(name)
        const file = `${OBJECTS}/${prefix}/${name}`
        const size = id === undefined ? undefined : sizeOf(`${vault}/${file}`)
        if (id === undefined || size === undefined) continue
        if (file === objectFile(id)) inventory.objects.set(id, size)
        else inventory.copies.push({ id, file, size })
      }
    }
    return inventory
  })
}

/** Named objects that are absent or short, with no conflicted copy to stand in. */
export function missingObjects(named: ReadonlyMap<string, number>, inventory: Inventory): string[] {
  const standIns = new Set(
    inventory.copies.filter((copy) => copy.size === named.get(copy.id)).map((c) => c.id),
  )
  const missing: string[] = []
  for (const [id, size] of named) {
    if ((inventory.objects.get(id) ?? 0) < size && !standIns.has(id)) missing.push(id)
  }
  return missing
}
