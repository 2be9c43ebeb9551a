import { KeygroveError } from '../../shared/errors.ts'
import { ioError } from '../io/errors.ts'
import { fs } from '../io/fs.ts'
import { theFile } from './text.ts'

const STEP = 64 * 1024
const MIB = 1024 * 1024

/** Reads until the end, or until one byte more than `maxBytes` shows that the input is too large. */
function readCapped(fd: number, maxBytes: number): Buffer {
  const parts: Buffer[] = []
  const step = Buffer.alloc(STEP)
  let total = 0
  while (total <= maxBytes) {
    let count: number
    try {
      count = fs.readSync(fd, step, 0, Math.min(STEP, maxBytes + 1 - total), null)
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === 'EOF') break
      if (code !== 'EAGAIN') throw error
      // An inherited pipe may be non-blocking, and its writer slow.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)
      continue
    }
    if (count === 0) break
    parts.push(Buffer.from(step.subarray(0, count)))
    total += count
  }
  return Buffer.concat(parts, total)
}

/** Standard input may be a socket, which cannot be opened by name. */
function isStdin(path: string): boolean {
  return path === '/dev/stdin' || path === '-'
}

/** Whether the input can be read only once. */
export function isStream(path: string): boolean {
  if (isStdin(path)) return true
  try {
    const stats = fs.statSync(path)
    return !stats.isFile() && !stats.isDirectory()
  } catch {
    return false
  }
}

/** Reads a file, pipe or standard input that a user named. `what` names it in errors. */
export function readInput(path: string, what: string, maxBytes: number): Uint8Array {
  const file = `${theFile(what)} ${path}`
  const tooLarge = (): KeygroveError => {
    const limit = maxBytes >= MIB ? `${Math.round(maxBytes / MIB)} MiB` : `${maxBytes} bytes`
    return new KeygroveError(
      'over-limit',
      `${file} is larger than the limit of ${limit}; check that it is the right file.`,
    )
  }
  let fd: number | undefined
  try {
    if (!isStdin(path)) {
      fd = fs.openSync(path, 'r')
      const stats = fs.fstatSync(fd)
      if (stats.isDirectory()) throw new KeygroveError('bad-input', `${file} is a folder; name a file.`)
      if (stats.size > maxBytes) throw tooLarge()
    }
    const bytes = readCapped(fd ?? 0, maxBytes)
    if (bytes.length > maxBytes) throw tooLarge()
    return bytes
  } catch (error) {
    if (error instanceof KeygroveError) throw error
    const { code } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'ENAMETOOLONG') {
      throw new KeygroveError('bad-input', `${file} does not exist; check the path.`)
    }
    if (code === 'EISDIR') throw new KeygroveError('bad-input', `${file} is a folder; name a file.`)
    throw ioError(error, `read ${path}`)
  } finally {
    if (fd !== undefined) fs.closeSync(fd)
  }
}
