/** What a vault knows about one file or folder, and where its contents lie. */

export const MAX_FILE_BYTES = 2 ** 41
export const MAX_TIME = 8.64e15
/** Format 1 did not record where contents came from. */
export const UNKNOWN_ORIGIN = 0
/** No source has these contents: they were edited in place, or came back from the history. */
export const NO_ORIGIN = 1

export interface Pack {
  id: string
  /** Bytes of file contents, padding not counted. */
  length: number
  /** The pack's salt; or, with `ownKey`, the pack's key itself, since it was written under an earlier label key. */
  keying: Uint8Array
  ownKey: boolean
}

/** A file or a folder. Entries are never changed in place. */
export interface Entry {
  readonly path: string
  readonly folder: boolean
  /** A folder that is there only while something of its label lies below it. The entry keeps its mode and date. */
  readonly implied: boolean
  /** Stays through edits, moves and changes of label. */
  readonly id: number
  /** The commit that last changed its contents, path or label; 0 if that was in format 1. */
  readonly changed: number
  /** That commit's generation, which tells a reader what is new; 0 for a folder too. */
  readonly changedIn: number
  /** The commit that last changed its contents; 0 for a folder too. */
  readonly edited: number
  /** Stands for the file on disk that the contents were read from: see `UNKNOWN_ORIGIN` and `NO_ORIGIN`. */
  readonly origin: number
  readonly size: number
  readonly mtimeMs: number
  readonly mode: number
  /** Drawn when the contents are stored, and kept when they move to another pack or path. */
  readonly contentId: number
  /** The source's change time and inode number, or zero where they cannot be trusted. */
  readonly ctimeMs: number
  readonly inode: number
  /** The contents start at `offset` in the first pack and run on through the others. */
  readonly packs: readonly Pack[]
  readonly offset: number
}

export interface Extent {
  pack: Pack
  offset: number
  length: number
  /** Where these bytes stand in the file. */
  position: number
}

export const NO_PACKS: readonly Pack[] = []

/** The parts of packs that hold bytes `from` to `to` of a file. */
export function extentsOf(entry: Entry, from = 0, to = entry.size): Extent[] {
  const extents: Extent[] = []
  let position = 0
  let offset = entry.offset
  for (const pack of entry.packs) {
    const start = Math.max(from, position)
    const end = Math.min(to, position + pack.length - offset)
    if (start < end)
      extents.push({ pack, offset: offset + start - position, length: end - start, position: start })
    position += pack.length - offset
    offset = 0
  }
  return extents
}

export type FolderFacts = Pick<Entry, 'path' | 'mtimeMs' | 'mode' | 'ctimeMs' | 'inode'>

export function folderEntry(
  { path, mtimeMs, mode, ctimeMs, inode }: FolderFacts,
  own?: Pick<Entry, 'id' | 'changed' | 'origin'>,
): Entry {
  return {
    path,
    folder: true,
    implied: !own,
    id: own?.id ?? 0,
    changed: own?.changed ?? 0,
    changedIn: 0,
    edited: 0,
    origin: own?.origin ?? UNKNOWN_ORIGIN,
    size: 0,
    mtimeMs,
    mode,
    contentId: 0,
    ctimeMs,
    inode,
    packs: NO_PACKS,
    offset: 0,
  }
}

/** A date that a catalog can hold. */
export function clampTime(ms: number): number {
  return Math.max(-MAX_TIME, Math.min(MAX_TIME, ms || 0))
}
