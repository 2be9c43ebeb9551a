/** What the file system says about a source file, and how far that can be believed. */
import type { Stats } from 'node:fs'
import { sep } from 'node:path'
import { clampTime } from '../format/entry.ts'
import { asBuffer } from '../io/buffers.ts'
import { fs } from '../io/fs.ts'

/** Bytes when some name on the way is not valid UTF-8. */
export type DiskPath = string | Uint8Array

export interface Stamp {
  size: number
  mtimeMs: number
  mode: number
  /** Zero, with `inode`, where an edit might leave it as it was. */
  ctimeMs: number
  inode: number
}

/** FUSE, FAT, exFAT and SMB, as Linux numbers them: they invent change times or inode numbers. */
const UNTRUSTED_SYSTEMS = new Set([0x65735546, 0x4d44, 0x2011bab0, 0x517b, 0xff534d42, 0xfe534d42])
const FINE_TICK_MS = 20
const COARSE_TICK_MS = 2100

export function forFs(path: DiskPath): string | Buffer {
  return typeof path === 'string' ? path : asBuffer(path)
}

export function below(folder: DiskPath, name: DiskPath): DiskPath {
  const between = typeof folder === 'string' && folder.endsWith(sep) ? '' : sep
  if (typeof folder === 'string' && typeof name === 'string') return folder + between + name
  return new Uint8Array(Buffer.concat([Buffer.from(folder), Buffer.from(between), Buffer.from(name)]))
}

export function keepsChangeTimes(path: DiskPath): boolean {
  try {
    return process.platform !== 'linux' || !UNTRUSTED_SYSTEMS.has(fs.statfsSync(forFs(path)).type)
  } catch {
    return false
  }
}

/** A change time on a 10 ms boundary comes from a clock too coarse to show every edit. */
export function stampOf(stat: Stats, keepsTimes: boolean): Stamp {
  const trusted = keepsTimes && stat.ctimeMs % 10 !== 0
  return {
    size: stat.size,
    mtimeMs: clampTime(stat.mtimeMs),
    mode: stat.mode & 0o777,
    ctimeMs: trusted ? stat.ctimeMs : 0,
    inode: trusted ? stat.ino % 2 ** 32 : 0,
  }
}

export function isSameStamp(a: Stamp, b: Stamp): boolean {
  return a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs && a.inode === b.inode
}

/** How long until the file system's clock has moved on, so that a further edit would change the stamp. */
export function msUntilSettled(stamp: Stamp, now: number): number {
  const [changed, tick] = stamp.ctimeMs ? [stamp.ctimeMs, FINE_TICK_MS] : [stamp.mtimeMs, COARSE_TICK_MS]
  return Math.abs(now - changed) < tick ? Math.min(tick, changed + tick - now) : 0
}
