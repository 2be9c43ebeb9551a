/** The files of the open vault. */
import { z } from 'zod'
import type { AddResult, BrowsePage, ExtractResult, FileInfo, Skipped, Source } from '../vault.ts'
import { name, names, nothing, reads, token, vaultPath, vaultPaths, writes } from './method.ts'

export type MediaKind = 'image' | 'pdf' | 'audio' | 'video'

/** A `url` answers `Range` requests until the vault is closed, and holds no name. */
export type Preview =
  | { kind: 'text'; text: string; truncated: boolean }
  | { kind: MediaKind; url: string; size: number }
  | { kind: 'none' }

export const files = {
  browse: reads(
    z.object({
      folder: vaultPath,
      search: name.optional(),
      sort: z.enum(['name', 'size', 'mtime', 'label']),
      descending: z.boolean().optional(),
      offset: z.int().min(0),
      limit: z.int().min(0).max(10_000),
      asUser: name.optional(),
    }),
  ).returns<BrowsePage>(),
  stat: reads(z.object({ path: vaultPath })).returns<FileInfo>(),
  /** Those of the paths that name a file or a folder. */
  existing: reads(z.object({ paths: vaultPaths })).returns<string[]>(),
  preview: reads(z.object({ path: vaultPath })).returns<Preview>(),
  /** Fails as `openWith` would for a file that can run code, and writes nothing. */
  checkOpenWith: reads(z.object({ path: vaultPath })).returns(),
  openWith: reads(z.object({ path: vaultPath })).returns(),
  sources: reads(nothing).returns<Source[]>(),
  add: writes(
    z.object({
      sources: z.array(token).min(1),
      label: name,
      to: vaultPath.optional(),
      prune: z.boolean().optional(),
      exclude: names.optional(),
    }),
  ).returns<AddResult>(),
  /** `path` is where one of `sources` stands in the vault. The keyring knows where it is on disk. */
  update: writes(z.object({ path: vaultPath, prune: z.boolean() })).returns<AddResult>(),
  extract: reads(
    z.object({
      paths: vaultPaths,
      out: token,
      overwrite: z.boolean().optional(),
      base: vaultPath.optional(),
    }),
  ).returns<ExtractResult>(),
  remove: writes(z.object({ paths: vaultPaths.min(1) })).returns<{ removed: number }>(),
  rename: writes(z.object({ path: vaultPath, name })).returns(),
  /** `folder` need not exist. `moved` counts the paths. */
  move: writes(z.object({ paths: vaultPaths.min(1), folder: vaultPath })).returns<{
    moved: number
    skipped: Skipped[]
  }>(),
  relabel: writes(z.object({ paths: vaultPaths.min(1), label: name })).returns<{ relabelled: number }>(),
}
