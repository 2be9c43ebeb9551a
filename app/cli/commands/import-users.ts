import { readInput } from '../../../main/engine/input.ts'
import { MAX_TABLE_BYTES, reviewUserTable } from '../../../main/engine/user-tables.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { nameKey } from '../../../shared/policy.ts'
import { columnLetter, type DoubtfulRow, type TableProblem } from '../../../shared/user-table.ts'
import type { ChangeOptions } from '../../../shared/vault.ts'
import { task, withVault } from '../context.ts'
import { type GlobalOptions, type Outcome, warningLines } from '../outcome.ts'
import { note } from '../terminal/output.ts'
import { impactLines } from '../views/impact.ts'

interface Options extends GlobalOptions, Pick<ChangeOptions, 'dryRun' | 'defer'> {
  sheet?: string
  nameColumn?: string[]
  labelColumn?: string[]
  map?: string[]
  leaveOut?: DoubtfulRow[]
}

const REMEDIES: Record<TableProblem['kind'], string[]> = {
  sheet: ['--sheet NAME chooses a sheet.'],
  columns: ['--name-column and --label-column choose columns, by heading or letter.'],
  unknown: ['--map VALUE=LABEL reads a value as a label, and --map VALUE= as none.'],
  hidden: ['--leave-out hidden leaves out hidden rows.'],
  disabled: ['--leave-out disabled leaves out disabled accounts and leavers.'],
  unlabelled: ['--leave-out unlabelled leaves out people with no label.'],
  cell: [],
}

/** A value may hold "=", as a label may, so the split that leaves a label on its right is preferred. */
function parseMap(text: string, isLabel: (name: string) => boolean): { value: string; label: string | null } {
  const splits = [...text.matchAll(/=/g)].map(({ index }) => ({
    value: text.slice(0, index),
    label: text.slice(index + 1),
  }))
  const split = splits.find(({ label }) => isLabel(label)) ?? splits.at(-1)
  if (split?.value.trim()) return { value: split.value.trim(), label: split.label || null }
  throw new KeygroveError('bad-input', `--map ${text} lacks a value or "="; write it as VALUE=LABEL.`)
}

function refuse(problems: TableProblem[], { json }: Options): never {
  const messages = problems.map(({ message }) => message)
  const isListed = !json && messages.length > 1
  if (isListed) note(messages)
  const remedies = new Set(problems.flatMap(({ kind }) => REMEDIES[kind]))
  throw new KeygroveError(
    problems[0]!.code,
    [...(isListed ? ['Nothing was imported.'] : messages), ...remedies].join(' '),
  )
}

export function importUsers(path: string, file: string, options: Options): Promise<Outcome> {
  const { dryRun, defer } = options
  const bytes = readInput(file, 'user table', MAX_TABLE_BYTES)
  return withVault(path, options, async (vault) => {
    const policy = await vault.policy()
    const isLabel = (text: string): boolean =>
      policy.labels.some(({ name }) => nameKey(name) === nameKey(text))
    const { users, problems, warnings, ...review } = reviewUserTable(bytes, policy, file, {
      sheet: options.sheet,
      nameColumns: options.nameColumn,
      labelColumns: options.labelColumn,
      values: options.map?.map((text) => parseMap(text, isLabel)),
      leaveOut: options.leaveOut,
    })
    if (problems.length > 0) refuse(problems, options)
    const impact = await vault.changePolicy({ kind: 'import-users', users }, { dryRun, defer }, task())
    const named = (columns: number[]): string[] =>
      columns.map((column) => review.headings[column] || columnLetter(column))
    const columns = { name: named(review.nameColumns), labels: named(review.labelColumns) }
    const listed = (headings: string[]): string => headings.map((heading) => `"${heading}"`).join(', ')
    return {
      json: { ...impact, columns, warnings },
      text: () => [
        `Names are from ${listed(columns.name)}, and labels from ${listed(columns.labels)}.`,
        ...impactLines(impact, path, dryRun),
      ],
      messages: warningLines(warnings),
    }
  })
}
