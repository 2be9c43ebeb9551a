import { didYouMean } from '../../../main/engine/input.ts'
import { accessReportCsv, fileAccessCsv } from '../../../main/engine/planning.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import type { FileInfo } from '../../../shared/files.ts'
import { nameKey } from '../../../shared/policy.ts'
import type { AccessReport } from '../../../shared/vault.ts'
import { locate, withVault } from '../context.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { printable } from '../terminal/escape.ts'
import { count, names, number, size } from '../terminal/format.ts'
import { write } from '../terminal/output.ts'
import { table } from '../terminal/table.ts'

interface AccessOptions extends GlobalOptions {
  file?: string
  allFiles?: boolean
  user?: string
  csv?: boolean
}

type UserAccess = AccessReport['users'][number]

function findUser({ users }: AccessReport, name: string): UserAccess {
  const user = users.find((each) => nameKey(each.name) === nameKey(name))
  if (user) return user
  const advice = didYouMean(
    name,
    users.map((each) => each.name),
    'see "keygrove user list"',
  )
  throw new KeygroveError('unknown-user', `There is no user "${name}"; ${advice}`)
}

function overview({ labels, users }: AccessReport): string[] {
  const row = (item: { name: string; files: number; bytes: number }, list: string[]): string[] => [
    item.name,
    number(item.files),
    size(item.bytes),
    names(list),
  ]
  return [
    ...table(
      [['Label', 'Files', 'Size', 'Readers'], ...labels.map((label) => row(label, label.readers))],
      [1, 2],
    ),
    '',
    ...table([['User', 'Files', 'Size', 'Reads'], ...users.map((user) => row(user, user.reads))], [1, 2]),
  ]
}

function byFile(files: FileInfo[], report: AccessReport): Outcome {
  const readers = new Map(report.labels.map((label) => [label.name, label.readers]))
  const rows = files.map((file) => ({ ...file, readers: readers.get(file.label) ?? [] }))
  return {
    json: { files: rows },
    text: () =>
      table([['File', 'Label', 'Readers'], ...rows.map((row) => [row.path, row.label, names(row.readers)])]),
  }
}

function byUser(files: FileInfo[], user: UserAccess): Outcome {
  return {
    json: { user: user.name, labels: user.labels, reads: user.reads, files },
    text: () => [
      `${user.name} holds ${names(user.labels)}, and so reads ${names(user.reads)}: ${count(files.length, 'file')}.`,
      ...table(files.map((file) => ['', file.label, file.path])),
    ],
  }
}

async function asCsv(text: string): Promise<Outcome> {
  await write(text)
  return {}
}

export function access(path: string, options: AccessOptions): Promise<Outcome> {
  if (options.csv && options.json) {
    throw new KeygroveError('bad-input', '--csv and --json both choose the output; give one of them.')
  }
  return withVault(path, options, async (vault) => {
    const report = await vault.accessReport()
    const user = options.user === undefined ? undefined : findUser(report, options.user)
    if (!user && options.file === undefined && !options.allFiles) {
      return options.csv ? asCsv(accessReportCsv(report)) : { json: report, text: () => overview(report) }
    }
    const reads = new Set(user?.reads)
    const files = (await vault.list(await locate(vault, options.file))).filter(
      (file) => !user || reads.has(file.label),
    )
    if (!options.csv) return user ? byUser(files, user) : byFile(files, report)
    return asCsv(
      fileAccessCsv(
        files.map((file) => ({ ...file, path: printable(file.path) })),
        report,
      ),
    )
  })
}
