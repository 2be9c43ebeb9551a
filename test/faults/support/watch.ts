/** Sees, and may fail, each call with which the engine changes a folder. It needs `threads: 0`. */
import { relative, sep } from 'node:path'
import { fs } from '../../../main/io/fs.ts'
import type { Call } from './drive.ts'
import { isLock } from './image.ts'

export function systemError(code: string) {
  return Object.assign(new Error(`${code}: injected`), { code })
}

/** A path without the random names of this run. */
export const patternOf = (path: string) =>
  path.replace(/\d+-[0-9a-f]{64}|[0-9a-f]{16,}|(?<=objects\/)[0-9a-f]{2}\b/g, '*')

export const kindOf = ({ op, path }: Call) => `${op} ${patternOf(path)}`

export interface Observer {
  /** Throws to fail the call. */
  before?: (call: Call) => void
  /** The call has taken effect. */
  after?: (call: Call) => void
}

/** Returns the function that ends the watch. */
export function watchFs(top: string, { before, after }: Observer) {
  const real = { ...fs }
  const open = new Map<number, string>()

  const below = (path: string) => relative(top, path).replaceAll(sep, '/')

  function through<T>(call: Call, action: () => T) {
    if (!`${call.path}${sep}`.startsWith(top + sep) || isLock(call.path)) return action()
    const seen = { ...call, path: below(call.path) || '.' }
    if (seen.op === 'rename') seen.from = below(seen.from)
    before?.(seen)
    const result = action()
    after?.(seen)
    return result
  }
  const pathOf = (fd: number) => open.get(fd) ?? ''
  const write = (fd: number, parts: Uint8Array[], position: number) =>
    through({ op: 'write', path: pathOf(fd), position, bytes: Buffer.concat(parts) }, () =>
      real.writevSync(fd, parts, position),
    )
  const fsyncSync = (fd: number) => through({ op: 'sync', path: pathOf(fd) }, () => real.fsyncSync(fd))
  const byPath =
    (op: 'mkdir' | 'delete', action: (path: string, options: never) => unknown) =>
    (path: string, options: never) =>
      through({ op, path }, () => action(path, options))

  const patches = {
    openSync(path: string, flags: string | number, mode?: number) {
      const action = () => real.openSync(path, flags, mode)
      const fd = /^[wa]/.test(String(flags)) ? through({ op: 'create', path }, action) : action()
      open.set(fd, String(path))
      return fd
    },
    writeSync: (fd: number, bytes: Uint8Array, offset: number, length: number, position: number) =>
      write(fd, [bytes.subarray(offset, offset + length)], position),
    writevSync: write,
    fsyncSync,
    fsync: (fd: number, done: (error: unknown) => void) =>
      void Promise.resolve(fd)
        .then(fsyncSync)
        .then(() => done(null), done),
    renameSync: (from: string, path: string) =>
      through({ op: 'rename', from, path }, () => real.renameSync(from, path)),
    mkdirSync: byPath('mkdir', real.mkdirSync),
    unlinkSync: byPath('delete', real.unlinkSync),
    rmdirSync: byPath('delete', real.rmdirSync),
    rmSync: byPath('delete', real.rmSync),
  }
  Object.assign(fs, patches)
  return () => {
    for (const name of Object.keys(patches) as (keyof typeof patches)[])
      Object.assign(fs, { [name]: real[name] })
  }
}
