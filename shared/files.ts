/** What the engine takes and returns about files. A path in a vault has `/` between its parts; the top is ''. */
import type { ShownDocument } from './documents.ts'
import type { Renamed, Skipped } from './vault.ts'

export interface FileInfo {
  path: string
  label: string
  size: number
  /** ISO time. */
  mtime: string
}

/** A file's path, or the id of a version in the history. */
export type FileOrVersion = string | { version: string }

/** `attachment` has its place in the mail, and in each attached mail on the way to it. */
export interface Attachment {
  mail: FileOrVersion
  attachment: number[]
}

/** Whatever can be shown. */
export type Viewable = FileOrVersion | Attachment

export interface BrowseQuery {
  folder: string
  /** Finds files and folders at any depth below `folder` whose name contains this, in any case. */
  search?: string
  /** Lists files at any depth: those that are new to this reader, or with no earlier look all of them. */
  recent?: boolean
  /** `changed` is the order in which files came into the vault or last changed there. */
  sort: 'name' | 'size' | 'mtime' | 'label' | 'changed'
  descending?: boolean
  offset: number
  limit: number
  /** Owner only: list what this user would see. */
  asUser?: string
  /** Where much of the vault's list is still to be read, a `partial` answer will do. */
  glance?: boolean
}

export interface BrowseRow {
  kind: 'file' | 'folder'
  path: string
  name: string
  /** A file's label, or the labels of everything visible below a folder. */
  labels: string[]
  /** Owner only: the label that a new file in this folder takes. */
  folderLabel?: string
  /** For a folder, the total of what is visible below it. */
  size: number
  /** Milliseconds since 1970; for a folder, of the newest item below it. */
  mtimeMs: number
  /** It has come or changed since this reader's last visit, or something below it has. */
  isNew?: true
}

/** Folders come first. */
export interface BrowsePage {
  total: number
  rows: BrowseRow[]
  /** As in a row, for the folder that is listed. */
  folderLabel?: string
  /** Rows may be missing, and a folder's labels, size and date count only some of what is below it. */
  partial?: true
}

export interface SearchMatch extends FileInfo {
  /** One line around the first match. */
  excerpt: string
  /** Where the match starts and ends in the excerpt. */
  match: [number, number]
}

export interface SearchResult {
  /** By path. */
  matches: SearchMatch[]
  /** Of all files, matching or not. */
  files: number
  /** The files that search could not look into, or not into all of. */
  unread: Skipped[]
  /** How many of `unread` were lost to damage to the vault. */
  damaged: number
}

/** Gives a label to new files at or below a path. With null, they are held back. */
export interface RuleInfo {
  path: string
  label: string | null
}

export interface UpdateOptions {
  prune?: boolean
  dryRun?: boolean
  /** The `digest` of a dry run. If other changes are due by now, the call fails with `changed`. */
  expect?: string
}

export interface AddOptions extends UpdateOptions {
  /** It may be left out where rules cover every file. */
  label?: string
  /** Labels for sources that are folders, and for folders inside them, by their paths in the vault. */
  folderLabels?: { path: string; label: string }[]
  /** The vault folder to add into. */
  to?: string
  /** Glob patterns; one with no slash matches a name at any depth. */
  exclude?: string[]
  /** Leaves out what systems and office programs drop into folders, such as `Thumbs.db`. */
  noClutter?: boolean
}

/**
 * `gone` is no longer in its source, and stays in the vault. `kept-both` is a source's changes, stored
 * beside a file that also changed in the vault. `held` is not stored, since its label is in doubt.
 */
export type FileAction =
  'added' | 'updated' | 'moved' | 'relabelled' | 'removed' | 'restored' | 'gone' | 'kept-both' | 'held'

export interface FileChange {
  path: string
  action: FileAction
  /** Null for a file that is held back. */
  label: string | null
  /** Where a moved file was, or the file that `kept-both` stands beside. */
  from?: string
  /** Why it is held back. It completes "PATH: ...". */
  reason?: string
  /** An update that replaces contents which came from somewhere else. */
  fromElsewhere?: true
}

export interface AddResult {
  added: number
  updated: number
  unchanged: number
  removed: number
  /** Files that were renamed or moved in their source. */
  moved: number
  /** Items that matched `exclude` or are clutter, and the vault or profile folder if a source holds it. */
  excluded: number
  /** Bytes of file contents that were stored, or would be. */
  bytes: number
  /** Those that are held back included. */
  skipped: Skipped[]
  /** Names that were not valid UTF-8, stored under a repaired name. */
  renamed: Renamed[]
  /** By path. */
  changes: FileChange[]
  warnings: string[]
  /** Of a dry run's `changes`. */
  digest?: string
}

/** A source of an `add` that is still to come, or a folder in one. */
export interface OutlineItem {
  /** In the vault. */
  path: string
  kind: 'file' | 'folder'
  /** Of everything below it. */
  files: number
  bytes: number
  /** The label that the vault has for this very path already, which an add does not change. */
  fixedLabel?: string
}

export interface MoveOptions {
  /** `to` is a folder, even if there is none yet. */
  into?: boolean
  /** Files take the label of their new folder, except those with a narrower label of their own inside a folder. */
  takeLabel?: boolean
  dryRun?: boolean
}

export interface MoveResult {
  moved: number
  /** The items whose label is not that of the folder which they move into. */
  differing: { path: string; label: string; folderLabel: string }[]
}

export interface RelabelOptions {
  /** Spares what lies inside a folder under a label of its own, if the new label would give it other readers. */
  keepNarrower?: boolean
  dryRun?: boolean
}

export interface RelabelResult {
  relabelled: number
  /** What `keepNarrower` spares, or would have. */
  narrower: { label: string; files: number }[]
}

/** Contents that were replaced or removed. */
export interface VersionInfo extends Omit<FileInfo, 'label'> {
  id: string
  /** Null if the label has been deleted since. */
  label: string | null
  /** ISO time. */
  endedAt: string
  /** These are the last contents of a file that is no longer in the vault. */
  deleted: boolean
}

export interface HistoryStatus {
  /** With 0, nothing is kept. */
  keepDays: number
  versions: number
  bytes: number
}

export interface EraseResult {
  erased: number
  /** The folders of the known backups and shares, which may still hold what was erased. */
  copies: string[]
}

/** A change that can be undone. */
export interface ChangeInfo {
  id: string
  /** ISO time. */
  time: string
  summary: string
}

export interface UndoResult {
  undone: ChangeInfo
  changes: FileChange[]
}

/** A file that was saved in another program, and waits sealed in the profile until it has a place. */
export interface KeptFile {
  id: string
  vaultId: string
  /** Where it belongs in the vault. */
  path: string
  size: number
  /** ISO time. */
  savedAt: string
  /** An `edit` goes into the vault as soon as it can. For a file saved `beside` one, somebody must choose. */
  kind: 'edit' | 'beside'
  /** Of the file that was open. */
  label: string
}

/** A file or folder that was added on this machine, remembered in the keyring for updates. */
export interface Source {
  source: string
  /** Where it stands in the vault. */
  path: string
  to: string
  label: string
  exclude: string[]
}

export interface ExtractResult {
  extracted: number
  bytes: number
  skipped: Skipped[]
  renamed: Renamed[]
  /** How many of `skipped` were lost to damaged or missing vault objects, unreadable catalogs included. */
  damaged: number
}

export type MediaKind = 'image' | 'pdf' | 'audio' | 'video'

/** `type` is a media type that is neither a page nor a script. */
export type PreviewKind =
  | { kind: 'text'; text: string; truncated: boolean }
  | { kind: MediaKind; type: string; size: number }
  | ShownDocument
  | { kind: 'none' }

export interface ReplyInfo {
  /** Random, and the same wherever the file is copied to. */
  id: string
  /** The user's name. */
  from: string
  files: { path: string; size: number; mtime: string }[]
  /** Null until it has been accepted. */
  acceptedAt: string | null
}

export interface AcceptOptions {
  label: string
  /** By default `Replies/` and the sender's name. */
  to?: string
  /** The id of the reply that the owner was shown. */
  expect?: string
}

export interface AcceptResult {
  from: string
  added: number
  changes: FileChange[]
}

export interface SentReply {
  file: string
  files: Pick<FileInfo, 'path' | 'size'>[]
  skipped: Skipped[]
}
