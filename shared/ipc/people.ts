/** The users of the open vault, their bundles, and the records of who reads what. */
import { z } from 'zod'
import { DOUBTFUL_ROWS, type TableReview } from '../user-table.ts'
import type { AccessReport, ExportedBundle, LogRecord, PostResult, UserInfo } from '../vault.ts'
import { name, names, nothing, reads, token, writes } from './method.ts'

const columns = z.array(z.number().int().nonnegative()).optional()
const tableChoices = z.object({
  sheet: z.string().optional(),
  nameColumns: columns,
  labelColumns: columns,
  values: z.array(z.object({ value: z.string(), label: z.string().nullable() })).optional(),
  newLabels: z.array(z.string()).optional(),
  leaveOut: z.array(z.enum(DOUBTFUL_ROWS)).optional(),
})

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
  readTable: reads(z.object({ file: token, choices: tableChoices })).returns<TableReview>(),
  log: reads(nothing).returns<LogRecord[]>(),
}
