/** Whole reads and writes, and the steps that make them survive a power cut. */
import { randomBytes } from 'node:crypto'
import { dirname, join } from 'node:path'
import { ABSENT, ignoring, UNSUPPORTED } from './errors.ts'
import { fs } from './fs.ts'
import { rename, unlink } from './patience.ts'

const TEMPORARY = /^[0-9a-f]{16}\.kgtmp$/

export function temporaryName(): string {
  return `${randomBytes(8).toString('hex')}.kgtmp`
}

export function isTemporaryName(name: string): boolean {
  return TEMPORARY.test(name)
}

/** Fills `into` unless the file ends first. Returns the number of bytes read. */
export function readAt(fd: number, into: Uint8Array, position: number): number {
  let done = 0
  while (done < into.length) {
    const count = fs.readSync(fd, into, done, into.length - done, position + done)
    if (count === 0) break
    done += count
  }
  return done
}

/** A write may be short on a nearly full disk; the next one then names the cause. */
export function writeAt(fd: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(fd, bytes, done, bytes.length - done, position + done)
  }
}

export function writeAllAt(fd: number, parts: Uint8Array[], position: number): void {
  let written = fs.writevSync(fd, parts, position)
  for (const part of parts) {
    if (written < part.length) writeAt(fd, part.subarray(written), position + written)
    written = Math.max(0, written - part.length)
    position += part.length
  }
}

export function withFile<T>(path: string | Buffer, flags: string | number, action: (fd: number) => T): T {
  const fd = fs.openSync(path, flags)
  try {
    return action(fd)
  } finally {
    fs.closeSync(fd)
  }
}

/** Waits on the I/O pool, so the thread can encrypt the next pack while the drive catches up. */
export function syncFile(fd: number): Promise<void> {
  return new Promise((resolve, reject) => fs.fsync(fd, (error) => (error ? reject(error) : resolve())))
}

/** Windows syncs only what is open for writing, and other systems open no folder for writing. */
export function syncFolder(path: string): void {
  ignoring(UNSUPPORTED, () =>
    withFile(path, process.platform === 'win32' ? 'r+' : 'r', (fd) => fs.fsyncSync(fd)),
  )
}

export function removeFile(path: string): void {
  ignoring(ABSENT, () => unlink(path))
}

/** For use while another error is on its way out, which must not be replaced. Returns whether the file is gone. */
export function discard(path: string): boolean {
  try {
    removeFile(path)
    return true
  } catch {
    // The next write removes temporary files.
    return false
  }
}

/** Makes a folder and any missing parents. Its name is synced even if it is there: its maker may have died. */
export function makeFolder(path: string, mode = 0o777): void {
  const parent = dirname(path)
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    if (parent !== path) makeFolder(parent)
    fs.mkdirSync(path, { recursive: true, mode })
  }
  // The parent of a mount point may be read-only.
  ignoring(['EROFS'], () => syncFolder(parent))
}

export function listFolder(path: string): string[] {
  return ignoring(ABSENT, () => fs.readdirSync(path)) ?? []
}

/** Writes and syncs a new file under a temporary name in `folder`, and returns its path. */
export async function stageFile<T>(
  folder: string,
  write: (fd: number) => T,
  mode = 0o666,
): Promise<{ path: string; value: T }> {
  const path = join(folder, temporaryName())
  const fd = fs.openSync(path, 'wx', mode)
  try {
    try {
      const value = write(fd)
      if (value instanceof Promise) await value
      await syncFile(fd)
      return { path, value }
    } finally {
      fs.closeSync(fd)
    }
  } catch (error) {
    discard(path)
    throw error
  }
}

/** Is given the function that adds to the end of the file. */
export type Filler = (append: (bytes: Uint8Array) => void) => Promise<void>

/** After a crash the path holds its old bytes or the new ones. */
export async function replaceFile(path: string, contents: Uint8Array | Filler, mode?: number): Promise<void> {
  let end = 0
  const fill = (fd: number): unknown =>
    typeof contents === 'function'
      ? contents((bytes) => writeAt(fd, bytes, (end += bytes.length) - bytes.length))
      : writeAt(fd, contents, 0)
  const staged = await stageFile(dirname(path), fill, mode)
  try {
    rename(staged.path, path)
  } catch (error) {
    discard(staged.path)
    throw error
  }
  syncFolder(dirname(path))
}

export function removeTemporaryFiles(folder: string): void {
  for (const name of listFolder(folder)) if (isTemporaryName(name)) removeFile(join(folder, name))
}

/** The bytes of a regular file of at most `limit` bytes; otherwise undefined. Never blocks on a pipe. */
export function readSmallFile(path: string, limit: number): Buffer | undefined {
  const stat = ignoring(ABSENT, () => fs.statSync(path))
  return stat?.isFile() && stat.size <= limit ? ignoring(ABSENT, () => fs.readFileSync(path)) : undefined
}
