/** The users of the open vault, their bundles, and the records of who reads what. */
import { z } from 'zod'
import type { PolicyUser } from '../policy.ts'
import type { AccessReport, ExportedBundle, LogRecord, PostResult, UserInfo } from '../vault.ts'
import { name, names, nothing, reads, token, writes } from './method.ts'

export const people = {
  list: reads(nothing).returns<UserInfo[]>(),
  exportBundle: writes(z.object({ user: name, file: token })).returns<ExportedBundle>(),
  exportBundles: writes(z.object({ users: z.union([names, z.literal('all')]), folder: token })).returns<
    ExportedBundle[]
  >(),
  postRenewals: writes(nothing).returns<PostResult>(),
  accessReport: reads(nothing).returns<AccessReport>(),
  /** CSV with a row for each user or each file. `user` keeps only the files that they read. */
  saveReport: reads(z.object({ file: token, by: z.enum(['user', 'file']), user: name.optional() })).returns(),
  /** Reads a CSV, TSV or xlsx table of users, and applies nothing. */
  readTable: reads(z.object({ file: token })).returns<PolicyUser[]>(),
  log: reads(nothing).returns<LogRecord[]>(),
}
