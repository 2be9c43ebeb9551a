/** The folder that files are extracted into. A new folder has a temporary name until it is filled. */
import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { ABSENT, attempt, causeOf, ignoring, ioError, systemCode, UNSUPPORTED } from '../io/errors.ts'
import { listFolder, removeFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { removeTree, rename } from '../io/patience.ts'
import { folderTest, realPath } from '../io/places.ts'
import type { NameRules } from './names.ts'

const PARTIAL = /^\.keygrove-(\d+)-[0-9a-f]{8}\.part/
/** Faults of one name. Any other, such as a full disk, ends the whole extraction. */
const ITEM_FAULTS = 'EEXIST EACCES EPERM EINVAL EILSEQ ENAMETOOLONG EISDIR ENOTDIR ELOOP EFBIG EBUSY'.split(
  ' ',
)

export function partialName(): string {
  return `.keygrove-${process.pid}-${randomBytes(4).toString('hex')}.part`
}

/** The reason to skip one item, unless the error dooms the rest too. */
export function itemFault(error: unknown, path: string): string {
  if (ITEM_FAULTS.includes(systemCode(error))) return `it cannot be written: ${causeOf(error)}`
  throw ioError(error, `write ${path}`)
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return systemCode(error) !== 'ESRCH'
  }
}

/** Removes the plaintext that a killed extraction left under temporary names. */
function removeLeftovers(folder: string): void {
  for (const name of ignoring(['EACCES'], () => listFolder(folder)) ?? []) {
    const pid = PARTIAL.exec(name)?.[1]
    if (pid && !isRunning(Number(pid))) removeTree(join(folder, name))
  }
}

/** Makes the folder, and finds by trial which names it tells apart. */
export function openTarget({ out }: { out: string }): NameRules {
  return attempt(`write to ${out}`, () => {
    // Windows refuses to make a drive's root, even though it is there.
    if (!fs.statSync(out, { throwIfNoEntry: false })?.isDirectory()) fs.mkdirSync(out, { recursive: true })
    removeLeftovers(out)
    const probe = join(out, partialName())
    const create = (suffix: string): void => fs.closeSync(fs.openSync(probe + suffix, 'wx'))
    const takesColon = (): boolean => {
      try {
        create(':')
      } catch {
        return false
      }
      removeFile(`${probe}:`)
      return true
    }
    create('A\u00e9')
    try {
      const foldsCase = fs.existsSync(`${probe}a\u00e9`)
      const foldsAccents = fs.existsSync(`${probe}Ae\u0301`)
      const windows = process.platform === 'win32' || (foldsCase && process.platform !== 'darwin')
      return { foldsCase, foldsAccents, windows: windows || !takesColon() }
    } finally {
      removeFile(`${probe}A\u00e9`)
    }
  })
}

export interface TargetFolder {
  /** Where its files are written. */
  disk: string
  /** It lies under a temporary name, so its files need none of their own. */
  hidden: boolean
  /** The name that it gets at the end, if it is the one with the temporary name. */
  final?: string
  /** Why nothing can be written in it. */
  refusal?: string
}

export interface NewFolder {
  /** The parent's place in the result of `prepareFolders`, where the first is `out` itself. */
  parent: number
  name: string
  mode?: number
}

/** Its owner can always fill and empty it. Windows has no bit for entering a folder, so reading implies that. */
function usable(mode = 0o777): number {
  return mode | 0o700 | ((mode & 0o111) === 0 ? (mode & 0o044) >> 2 : 0)
}

function prepareFolder(
  parent: TargetFolder,
  { name, mode }: NewFolder,
  isOwn: (path: string) => boolean,
): TargetFolder {
  if (parent.refusal) return parent
  const disk = join(parent.disk, name)
  const refuse = (refusal: string): TargetFolder => ({ disk, hidden: false, refusal })
  try {
    const stat = parent.hidden ? undefined : ignoring(ABSENT, () => fs.lstatSync(disk))
    if (!stat) {
      const folder = parent.hidden ? { disk } : { disk: join(parent.disk, partialName()), final: disk }
      fs.mkdirSync(folder.disk, usable(mode))
      return { ...folder, hidden: true }
    }
    if (stat.isSymbolicLink()) return refuse(`${disk} is a link, and links are not followed`)
    if (!stat.isDirectory()) return refuse(`a file, ${disk}, stands where its folder should be`)
    if (isOwn(realPath(disk))) return refuse("it would land in the vault's or keyring's own folder")
    removeLeftovers(disk)
    return { disk, hidden: false }
  } catch (error) {
    return refuse(itemFault(error, disk))
  }
}

export function prepareFolders(input: {
  out: string
  folders: NewFolder[]
  ownFolders: string[]
}): TargetFolder[] {
  const isOwn = folderTest(input.ownFolders)
  const prepared: TargetFolder[] = [{ disk: input.out, hidden: false }]
  try {
    for (const folder of input.folders) {
      prepared.push(prepareFolder(prepared[folder.parent]!, folder, isOwn))
    }
    return prepared
  } catch (error) {
    for (const { disk, final } of prepared) if (final) removeTree(disk)
    throw error
  }
}

export function finishFolders(input: {
  dated: { disk: string; mtimeMs: number }[]
  hidden: { disk: string; final: string }[]
}): void {
  for (const { disk, mtimeMs } of input.dated) {
    attempt(`write ${disk}`, () =>
      ignoring(UNSUPPORTED, () => fs.utimesSync(disk, new Date(), timeOf(mtimeMs))),
    )
  }
  const failures = input.hidden.flatMap(({ disk, final }) => {
    try {
      rename(disk, final)
      return []
    } catch (error) {
      return `${ioError(error, `write ${final}`).message} Its decrypted files are in ${disk}; rename or delete that folder.`
    }
  })
  if (failures.length > 0) throw new KeygroveError('io', failures.join(' '))
}

/** Node reads a negative number as "now", and drops what lies below a microsecond, even 0.999 of one. */
export function timeOf(mtimeMs: number): number | Date {
  return mtimeMs < 0 ? new Date(mtimeMs) : (Math.floor(mtimeMs * 1000) + 0.5) / 1e6
}
