/** An owner with an office folder on disk, for tests of what happens after the first add. */
import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { FileOrVersion } from '../../shared/files.ts'
import { quickFolder } from './folders.ts'
import { makeOffice, readAll, type Tree, writeTree } from './office.ts'

/** `tree` is written to the folder `office`, and added as Staff. */
export async function routine(
  tree: Tree = { 'menu.txt': 'soup', 'hr/pay.txt': 'the payroll' },
  dir = quickFolder(),
) {
  const office = await makeOffice({ dir })
  const { vault, session } = office
  const at = (...parts: string[]) => join(dir, 'office', ...parts)
  const read = async (file: FileOrVersion) => String(await readAll(vault, file))
  /** Opens a file as the app does. `save` writes into its folder, and returns what is then kept. */
  async function open(path: string) {
    const [folder, own] = [mkdtempSync(join(dir, 'opened-')), basename(path)]
    await vault.noteOpened(path, { folder, name: own })
    return async (text: string | Uint8Array, name = own) => {
      writeTree(folder, { [name]: text })
      await session.keeper.keep(folder, name)
      return session.keeper.list().findLast((kept) => kept.size === text.length)!
    }
  }
  await vault.add([writeTree(at(), tree)], { label: 'Staff' })
  return {
    ...office,
    at,
    read,
    write: (more: Tree) => writeTree(at(), more),
    delete: (path: string) => rmSync(at(path), { recursive: true }),
    rename(from: string, to: string) {
      mkdirSync(dirname(at(to)), { recursive: true })
      renameSync(at(from), at(to))
    },
    addAgain: (options = {}) => vault.add([at()], { label: 'Staff', ...options }),
    /** Each file's label, by its path without `office/`. */
    labels: async () =>
      Object.fromEntries(
        (await vault.list()).map(({ path, label }) => [path.replace(/^office\//, ''), label]),
      ),
    open,
    edit: async (path: string, text: string) => vault.storeKept((await (await open(path))(text)).id),
  }
}

export const actionsOf = ({ changes }) =>
  changes.map(({ action, path }) => `${action} ${path.replace(/^office\//, '')}`)
