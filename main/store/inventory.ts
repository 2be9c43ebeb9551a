/** What a vault's objects folder really holds. */
import { join } from 'node:path'
import type { Inventory } from '../format/inventory.ts'
import { hashInName, objectFile, OBJECTS, ROOTS } from '../format/layout.ts'
import { ABSENT, attempt, ignoring, systemCode, UNREADABLE } from '../io/errors.ts'
import { isTemporaryName, listFolder } from '../io/files.ts'
import { fs } from '../io/fs.ts'

/** A file whose entry the drive cannot read counts as empty, so that it costs no more than its own contents. */
function sizeOf(path: string): number | undefined {
  try {
    const stat = ignoring([...ABSENT, 'ELOOP'], () => fs.statSync(path))
    return stat?.isFile() ? stat.size : undefined
  } catch (error) {
    if ([...UNREADABLE, 'UNKNOWN'].includes(systemCode(error))) return 0
    throw error
  }
}

/** With `around`, it lists objects only in the folders where those would lie. */
export function takeInventory({ vault, around }: { vault: string; around?: Iterable<string> }): Inventory {
  const prefixes = around && new Set([...around].map((id) => id.slice(0, 2)))
  return attempt(`read the vault ${vault}`, () => {
    const inventory: Inventory = { objects: new Map(), copies: [], unfinished: [] }
    for (const name of listFolder(join(vault, ROOTS))) {
      if (isTemporaryName(name)) inventory.unfinished.push(`${ROOTS}/${name}`)
    }
    for (const prefix of listFolder(join(vault, OBJECTS))) {
      if (isTemporaryName(prefix)) inventory.unfinished.push(`${OBJECTS}/${prefix}`)
      if (!/^[0-9a-f]{2}$/.test(prefix) || prefixes?.has(prefix) === false) continue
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
