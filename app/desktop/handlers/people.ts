import { readInput } from '../../../main/engine/input.ts'
import { accessReportCsv, fileAccessCsv } from '../../../main/engine/planning.ts'
import { MAX_TABLE_BYTES, reviewUserTable } from '../../../main/engine/user-tables.ts'
import { saveText } from '../save-text.ts'
import type { Handlers } from './handler.ts'

export const peopleHandlers: Handlers<'people'> = {
  list: (_, { state }) => state.vault.users(),
  exportBundle: ({ user, file }, { state, grants, task }) =>
    state.vault.exportBundle(user, grants.path(file, 'save'), task),
  exportBundles: ({ users, folder }, { state, grants, task }) =>
    state.vault.exportBundles(users, grants.path(folder, 'folder'), task),
  postRenewals: (_, { state, task }) => state.vault.postRenewals(task),
  accessReport: (_, { state }) => state.vault.accessReport(),
  log: (_, { state }) => state.vault.log(),

  async saveReport({ file, by, user }, context) {
    const { vault } = context.state
    const report = await vault.accessReport()
    if (by === 'user') return saveText(context, file, accessReportCsv(report))
    const reads = new Set(report.users.find(({ name }) => name === user)?.reads)
    const files = (await vault.list()).filter(({ label }) => user === undefined || reads.has(label))
    return saveText(context, file, fileAccessCsv(files, report))
  },

  async readTable({ file, choices }, { state, grants }) {
    const { location, name } = grants.get(file, 'file')
    const bytes = readInput(location, 'user table', MAX_TABLE_BYTES)
    return reviewUserTable(bytes, await state.vault.policy(), name, choices)
  },
}
