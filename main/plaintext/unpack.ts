/** Writing extracted files. None has its final name before it is whole. */
import { dirname, join } from 'node:path'
import { ABSENT, attempt, causeOf, type Failure, ignoring, UNSUPPORTED } from '../io/errors.ts'
import { discard, withFile, writeAt } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { rename } from '../io/patience.ts'
import { mapParts, type Part, type PartReader } from '../store/packs.ts'
import { itemFault, partialName, timeOf } from './target.ts'

const OWNER_WRITE = 0o200

export interface TargetFile {
  disk: string
  /** Its folder still has a temporary name. */
  hidden: boolean
  overwrite: boolean
  mode: number
  mtimeMs: number
}

/** A fault of the vault, or the reason that the target refused the file. */
export type Unwritten = Failure | string

/** A whole small file, or a stretch of a large one that `beginFile` has created. */
export type UnpackItem =
  { file: TargetFile; part: Part | undefined } | { temporary: string; position: number; part: Part }

function obstacle({ disk, hidden, overwrite }: TargetFile): string | undefined {
  const stat = hidden ? undefined : ignoring(ABSENT, () => fs.lstatSync(disk, { throwIfNoEntry: false }))
  if (!stat) return undefined
  if (stat.isSymbolicLink()) return 'a link stands in its place, and links are not followed'
  if (!stat.isFile()) return 'a folder or special file stands in its place'
  return overwrite ? undefined : 'it already exists'
}

function temporaryPath(file: TargetFile): string {
  return file.hidden ? file.disk : join(dirname(file.disk), partialName())
}

/** A file that replaces another is synced first, or a power cut could cost both. */
function settle(fd: number, file: TargetFile): void {
  const time = timeOf(file.mtimeMs)
  ignoring(UNSUPPORTED, () => fs.futimesSync(fd, time, time))
  if (file.overwrite && !file.hidden && fs.existsSync(file.disk)) fs.fsyncSync(fd)
}

function publish(temporary: string, file: TargetFile): string | undefined {
  const reason = obstacle(file)
  if (reason || temporary === file.disk) return reason
  // Windows replaces no file that is marked read-only.
  const old = process.platform === 'win32' ? fs.statSync(file.disk, { throwIfNoEntry: false }) : undefined
  const isReadOnly = old !== undefined && !(old.mode & OWNER_WRITE)
  if (isReadOnly) fs.chmodSync(file.disk, old.mode | OWNER_WRITE)
  try {
    rename(temporary, file.disk)
  } catch (error) {
    if (isReadOnly) fs.chmodSync(file.disk, old.mode)
    throw error
  }
  return undefined
}

/** Deletes a temporary file, or else says that it is left. */
function leftover(temporary: string): string | undefined {
  return discard(temporary)
    ? undefined
    : `a decrypted part of it could not be deleted, and stays in ${temporary}`
}

/** Runs the rest of a temporary file's life, and deletes it unless that ends well. */
function orDiscard(
  temporary: string,
  file: TargetFile,
  step: () => Unwritten | undefined,
): Unwritten | undefined {
  let outcome: Unwritten | undefined
  try {
    outcome = step()
  } catch (error) {
    const left = leftover(temporary)
    return left ? `it cannot be written: ${causeOf(error)}; ${left}` : itemFault(error, file.disk)
  }
  const left = outcome && leftover(temporary)
  if (!outcome || !left) return outcome
  return typeof outcome === 'string'
    ? `${outcome}; ${left}`
    : { ...outcome, message: outcome.message.replace(/\.?$/, `; ${left}.`) }
}

function createTemporary(file: TargetFile, mode: number): { temporary: string; fd: number } | string {
  try {
    const temporary = temporaryPath(file)
    return obstacle(file) ?? { temporary, fd: fs.openSync(temporary, 'wx', mode) }
  } catch (error) {
    return itemFault(error, file.disk)
  }
}

function writeWhole(reader: PartReader, file: TargetFile, part: Part | undefined): Unwritten | undefined {
  const created = createTemporary(file, file.mode)
  if (typeof created === 'string') return created
  const { temporary, fd } = created
  return orDiscard(temporary, file, () => {
    try {
      const failure = part && reader.stream(part, (piece, at) => writeAt(fd, piece, at))
      if (failure) return failure
      settle(fd, file)
    } finally {
      fs.closeSync(fd)
    }
    return publish(temporary, file)
  })
}

function writeStretch(
  reader: PartReader,
  temporary: string,
  position: number,
  part: Part,
): Unwritten | undefined {
  try {
    return withFile(temporary, fs.constants.O_WRONLY | fs.constants.O_NOFOLLOW, (fd) =>
      reader.stream(part, (piece, at) => writeAt(fd, piece, position + at)),
    )
  } catch (error) {
    return itemFault(error, temporary)
  }
}

export function unpackParts(input: { vault: string; items: UnpackItem[] }): (Unwritten | undefined)[] {
  return mapParts(input.vault, input.items, (reader, item) =>
    'file' in item
      ? writeWhole(reader, item.file, item.part)
      : writeStretch(reader, item.temporary, item.position, item.part),
  )
}

export function beginFile(file: TargetFile): { temporary: string } | string {
  const created = createTemporary(file, file.mode | OWNER_WRITE)
  if (typeof created === 'string') return created
  attempt(`write ${file.disk}`, () => fs.closeSync(created.fd))
  return { temporary: created.temporary }
}

export function finishFile(input: {
  temporary: string
  file: TargetFile
  keep: boolean
}): Unwritten | undefined {
  const { temporary, file, keep } = input
  if (!keep) return leftover(temporary)
  return orDiscard(temporary, file, () => {
    withFile(temporary, fs.constants.O_WRONLY, (fd) => {
      if (!(file.mode & OWNER_WRITE)) {
        ignoring(UNSUPPORTED, () => fs.fchmodSync(fd, fs.fstatSync(fd).mode & file.mode))
      }
      settle(fd, file)
    })
    return publish(temporary, file)
  })
}
