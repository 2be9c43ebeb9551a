/** Walking source folders. Links are never followed, and only regular files are ever opened. */
import { isUtf8 } from 'node:buffer'
import type { Stats } from 'node:fs'
import { isValidPath, joinPath, markedName } from '../../shared/paths.ts'
import type { Renamed, Skipped } from '../../shared/vault.ts'
import { MAX_FILE_BYTES } from '../format/entry.ts'
import { windows1252 } from '../input/text.ts'
import { causeOf } from '../io/errors.ts'
import { fs } from '../io/fs.ts'
import { folderTest } from '../io/places.ts'
import { isClutter } from './clutter.ts'
import { excluder, type Exclusions } from './exclude.ts'
import { ONLY_ONLINE, placeholderFor } from './placeholder.ts'
import { below, type DiskPath, forFs, keepsChangeTimes, stampOf } from './stamp.ts'
import { type FileTable, type Found, toTable } from './table.ts'

/** A job stops after the folder in which it passes this many items, and hands back the rest. */
const ITEMS_PER_JOB = 2000

export interface ScanRules extends Exclusions {
  noClutter: boolean
  /** The vault's and the profile's own folders, as real paths. */
  ownFolders: string[]
}

export interface FoundFolder extends Found {
  device: number
  /** Without `statx`, Linux gives the change time as the time of birth. */
  knowsBirths: boolean
  /** Nothing in it goes into the vault. */
  empty: boolean
}

export interface Scan {
  files: Found[]
  folders: FoundFolder[]
  /** Folders that are still to be read. */
  pending: FoundFolder[]
  excluded: string[]
  /** The patterns that excluded something. */
  matched: string[]
  skipped: Skipped[]
  renamed: Renamed[]
}

/** A scan as a job returns it. */
export type ScanReply = Omit<Scan, 'files'> & { files: FileTable }

export function emptyScan(): Scan {
  return { files: [], folders: [], pending: [], excluded: [], matched: [], skipped: [], renamed: [] }
}

function refusal(stat: Stats, path: string): string | undefined {
  if (stat.isSymbolicLink()) return 'it is a symbolic link, and links are not followed'
  if (!stat.isFile() && !stat.isDirectory()) return 'it is not a regular file (a pipe, socket or device)'
  if (stat.size > MAX_FILE_BYTES) return 'it is larger than the limit of 2 TiB'
  return isValidPath(path) ? undefined : 'its path is too long for a vault'
}

function visit(scan: Scan, disk: DiskPath, path: string, keepsTimes: boolean, knowsBirths: boolean): void {
  try {
    const stat = fs.lstatSync(forFs(disk))
    const reason = refusal(stat, path)
    if (reason) return void scan.skipped.push({ path, reason })
    const { size, mtimeMs, mode, ctimeMs, inode } = stampOf(stat, keepsTimes)
    const found = {
      disk,
      path,
      size,
      mtimeMs,
      mode,
      ctimeMs,
      inode,
      bornMs: knowsBirths ? stat.birthtimeMs : 0,
    }
    if (stat.isFile()) scan.files.push(found)
    else
      scan.pending.push({
        ...found,
        device: stat.dev,
        knowsBirths: knowsBirths || stat.birthtimeMs !== stat.ctimeMs,
        empty: false,
      })
  } catch (error) {
    scan.skipped.push({ path, reason: causeOf(error) })
  }
}

/** Each name on disk with its name in the vault. One that is not UTF-8 is read as Windows-1252. */
function listNames(folder: DiskPath): [DiskPath, string][] {
  const names = fs.readdirSync(forFs(folder))
  if (!names.some((name) => name.includes('\ufffd'))) return names.map((name) => [name, name])
  const taken = new Set(names)
  return fs
    .readdirSync(forFs(folder), 'buffer')
    .sort(Buffer.compare)
    .map((bytes) => {
      if (isUtf8(bytes)) return [bytes.toString(), bytes.toString()]
      let name = windows1252(bytes)
      for (let mark = 2; taken.has(name); mark++) name = markedName(windows1252(bytes), mark)
      taken.add(name)
      return [bytes, name]
    })
}

/** Looks at one path that the user named. */
export function scanSource({ disk, path }: { disk: string; path: string }): ScanReply {
  const scan = emptyScan()
  visit(scan, disk, path, keepsChangeTimes(disk), false)
  return { ...scan, files: toTable(scan.files) }
}

export function scanFolders({ folders, rules }: { folders: FoundFolder[]; rules: ScanRules }): ScanReply {
  const scan = { ...emptyScan(), pending: folders }
  const [patternsFor, isOwn] = [excluder(rules), folderTest(rules.ownFolders)]
  for (let folder, seen = 0; seen < ITEMS_PER_JOB && (folder = scan.pending.pop()); seen++) {
    if (typeof folder.disk === 'string' && isOwn(folder.disk)) {
      scan.excluded.push(folder.path)
      continue
    }
    let names: [DiskPath, string][]
    try {
      names = listNames(folder.disk)
    } catch (error) {
      scan.skipped.push({ path: folder.path, reason: `the folder cannot be read: ${causeOf(error)}` })
      continue
    }
    const keepsTimes = keepsChangeTimes(folder.disk)
    const kept = scan.files.length + scan.pending.length
    for (const [diskName, name] of names) {
      const disk = below(folder.disk, diskName)
      const online = placeholderFor(name, disk)
      const isStub = online !== undefined && !fs.existsSync(forFs(below(folder.disk, online)))
      const path = joinPath(folder.path, isStub ? online : name)
      const patterns = patternsFor(path)
      if (patterns.length > 0 || (rules.noClutter && isClutter(name))) {
        scan.excluded.push(path)
        scan.matched.push(...patterns.filter((pattern) => !scan.matched.includes(pattern)))
      } else if (isStub) scan.skipped.push({ path, reason: ONLY_ONLINE })
      else {
        if (diskName !== name)
          scan.renamed.push({ from: joinPath(folder.path, diskName.toString()), to: path })
        visit(scan, disk, path, keepsTimes, folder.knowsBirths)
      }
    }
    scan.folders.push({ ...folder, empty: scan.files.length + scan.pending.length === kept })
    seen += names.length
  }
  return { ...scan, files: toTable(scan.files) }
}
