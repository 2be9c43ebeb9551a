/** The files of the open vault. */
import { z } from 'zod'
import type {
  AddResult,
  BrowsePage,
  ExtractResult,
  FileChange,
  FileInfo,
  KeptFile,
  MediaKind,
  MoveResult,
  OutlineItem,
  PreviewKind,
  RelabelResult,
  SearchResult,
  Source,
} from '../files.ts'
import { name, names, nothing, reads, token, vaultPath, vaultPaths, writes } from './method.ts'

/** `undo` names the change for `history.undo`, if it can be undone. */
export type Undoable<Result = object> = Result & { undo?: string }

/** What a finished add or update sends to the page, without its list of every file. */
export type Added = Undoable<Omit<AddResult, 'changes'>>

/** A `url` works until the vault is closed, and holds no name. A PDF is fetched with `read`. */
export type Preview =
  | Exclude<PreviewKind, { type: string }>
  | { kind: Exclude<MediaKind, 'pdf'>; url: string }
  | { kind: 'pdf'; size: number }

export const sortSchema = z.enum(['name', 'size', 'mtime', 'label', 'changed'])

const stored = z.union([vaultPath, z.object({ version: name })])
const attachment = z.object({ mail: stored, attachment: z.array(z.int().min(0)).min(1).max(20) })
const file = z.union([stored, attachment])
const walk = z.object({
  sources: z.array(token).min(1),
  to: vaultPath.optional(),
  exclude: names.optional(),
  noClutter: z.boolean().optional(),
})
const add = walk.extend({
  label: name,
  folderLabels: z.array(z.object({ path: vaultPath, label: name })).optional(),
})
const update = z.object({ path: vaultPath.optional(), prune: z.boolean() })
const move = z.object({ paths: vaultPaths.min(1), folder: vaultPath })
const relabel = z.object({ paths: vaultPaths.min(1), label: name })

export const files = {
  browse: reads(
    z.object({
      folder: vaultPath,
      search: name.optional(),
      recent: z.boolean().optional(),
      sort: sortSchema,
      descending: z.boolean().optional(),
      offset: z.int().min(0),
      limit: z.int().min(0).max(10_000),
      asUser: name.optional(),
      glance: z.boolean().optional(),
    }),
  ).returns<BrowsePage>(),
  /** What is new to a reader now counts as seen. */
  markSeen: writes(nothing).returns(),
  search: reads(z.object({ text: name, folder: vaultPath, asUser: name.optional() })).returns<SearchResult>(),
  stat: reads(z.object({ path: vaultPath })).returns<FileInfo>(),
  /** Those of the paths that name a file or a folder. */
  existing: reads(z.object({ paths: vaultPaths })).returns<string[]>(),
  preview: reads(z.object({ file })).returns<Preview>(),
  saveAttachment: reads(z.object({ file: attachment, to: token })).returns(),
  read: reads(
    z.object({
      file,
      offset: z.int().min(0),
      length: z
        .int()
        .min(0)
        .max(2 ** 28),
    }),
  ).returns<Uint8Array>(),
  /** Fails as `openWith` would for a file that can run code, and writes nothing. */
  checkOpenWith: reads(z.object({ path: vaultPath })).returns(),
  openWith: reads(z.object({ path: vaultPath })).returns(),
  sources: reads(nothing).returns<Source[]>(),
  forgetSource: writes(z.object({ path: vaultPath })).returns(),
  outline: reads(walk).returns<OutlineItem[]>(),
  /** The files that an add would replace although they came from somewhere else. */
  wouldReplace: reads(add).returns<string[]>(),
  add: writes(add).returns<Added>(),
  tryUpdate: reads(update).returns<AddResult>(),
  /** `expect` is the digest of what `tryUpdate` listed. The keyring knows where the sources are on disk. */
  update: writes(update.extend({ expect: name })).returns<Added>(),
  /** Adds a file that an update holds back. */
  release: writes(z.object({ path: vaultPath, label: name })).returns<Added>(),
  extract: reads(
    z.object({
      paths: vaultPaths,
      out: token,
      overwrite: z.boolean().optional(),
      base: vaultPath.optional(),
    }),
  ).returns<ExtractResult>(),
  remove: writes(z.object({ paths: vaultPaths.min(1), forever: z.boolean().optional() })).returns<
    Undoable<{ removed: number; copies?: string[] }>
  >(),
  rename: writes(z.object({ path: vaultPath, name })).returns<Undoable>(),
  makeFolder: writes(z.object({ folder: vaultPath, name, label: name })).returns<Undoable>(),
  tryMove: reads(move).returns<MoveResult>(),
  /** `folder` need not exist. */
  move: writes(move.extend({ takeLabel: z.boolean().optional() })).returns<Undoable<MoveResult>>(),
  tryRelabel: reads(relabel).returns<RelabelResult>(),
  relabel: writes(relabel.extend({ keepNarrower: z.boolean().optional() })).returns<
    Undoable<RelabelResult>
  >(),

  /** Of every vault. `problem` says why an edit is not in its vault yet. */
  kept: reads(nothing).returns<(KeptFile & { problem?: string })[]>(),
  storeKept: writes(z.object({ id: name, label: name })).returns<Undoable<FileChange>>(),
  saveKept: reads(z.object({ id: name, to: token })).returns(),
  discardKept: writes(z.object({ id: name })).returns(),
}
