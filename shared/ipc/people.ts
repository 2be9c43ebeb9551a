/** The users of the open vault, their bundles, and the records of who reads what. */
import { z } from 'zod'
import type { AccessReport, ExportedBundle, LogRecord, ShareResult, UserInfo } from '../vault.ts'
import { name, names, nothing, reads, token, writes } from './method.ts'

export const people = {
  list: reads(nothing).returns<UserInfo[]>(),
  exportBundle: writes(z.object({ user: name, file: token })).returns<ExportedBundle>(),
  exportBundles: writes(z.object({ users: z.union([names, z.literal('all')]), folder: token })).returns<
    ExportedBundle[]
  >(),
  share: writes(z.object({ users: names.min(1), folder: token })).returns<ShareResult>(),
  accessReport: reads(nothing).returns<AccessReport>(),
  log: reads(nothing).returns<LogRecord[]>(),
}
