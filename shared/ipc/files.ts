/** The files of the open vault. */
import { z } from 'zod'
import type { AddResult, BrowsePage, ExtractResult, FileInfo, Source } from '../vault.ts'
import { name, names, nothing, reads, token, vaultPath, vaultPaths, writes } from './method.ts'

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
  extract: reads(
    z.object({
      paths: vaultPaths,
      out: token,
      overwrite: z.boolean().optional(),
      base: vaultPath.optional(),
    }),
  ).returns<ExtractResult>(),
  remove: writes(z.object({ paths: vaultPaths.min(1) })).returns<{ removed: number }>(),
  move: writes(z.object({ from: vaultPath, to: vaultPath })).returns<{ moved: number }>(),
  relabel: writes(z.object({ paths: vaultPaths.min(1), label: name })).returns<{ relabelled: number }>(),
}
