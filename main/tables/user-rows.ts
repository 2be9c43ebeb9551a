/** Gathers people from the rows below a header, and reports each row that would give or take access unseen. */
import { KeygroveError } from '../../shared/errors.ts'
import { checkLimit, nameKey, POLICY_LIMITS, type PolicyUser } from '../../shared/policy.ts'
import type { DoubtfulRow } from '../../shared/user-table.ts'
import { cleanName } from '../input/names.ts'
import { quoted } from '../input/text.ts'
import type { Findings } from './findings.ts'
import { columnsMeaning, type Meaning, meaningOf, NAMING } from './headings.ts'
import type { LabelColumn, RowLabels } from './row-labels.ts'
import { address, cellAt, columnName, type Row, type Table } from './sheet.ts'
import { isError, SAYS_DISABLED } from './values.ts'

export interface Layout {
  table: Table
  nameColumns: number[]
  labelColumns: LabelColumn[]
  /** The columns past the header that a row's labels have run over into. */
  overflow: (row: Row) => LabelColumn[]
}

interface Person {
  name: string
  labels: Set<string>
  rows: Row[]
  isExplained: boolean
}

export class UserRows {
  readonly #layout: Layout
  readonly #labels: RowLabels
  readonly #leaveOut: readonly DoubtfulRow[]
  readonly #findings: Findings
  readonly #meanings: (Meaning | undefined)[]
  /** Columns that tell two people of one name apart. */
  readonly #identities: number[]
  readonly #statuses: number[]
  readonly #people = new Map<string, Person>()
  readonly #leftOut: { name: string; fact: string }[] = []
  #links = 0

  constructor(layout: Layout, labels: RowLabels, leaveOut: readonly DoubtfulRow[], findings: Findings) {
    this.#layout = layout
    this.#labels = labels
    this.#leaveOut = leaveOut
    this.#findings = findings
    this.#meanings = layout.table.headings.map(meaningOf)
    const isUnused = (column: number): boolean =>
      !layout.nameColumns.includes(column) && !layout.labelColumns.some((each) => each.column === column)
    this.#identities = columnsMeaning(this.#meanings, ...NAMING, 'id', 'directoryPath').filter(isUnused)
    this.#statuses = columnsMeaning(this.#meanings, ...(Object.keys(SAYS_DISABLED) as Meaning[])).filter(
      isUnused,
    )
  }

  #where(row: Row): string {
    return `Row ${row.number} of ${this.#findings.source}`
  }

  #doubt(kind: DoubtfulRow, name: string, fact: string, remedy: string): void {
    if (this.#leaveOut.includes(kind)) this.#leftOut.push({ name, fact })
    else this.#findings.problem(kind, `${fact}; ${remedy}, or leave it out.`)
  }

  /** Why the row's cells cannot be taken at their word. */
  #faults(row: Row, used: number[]): string[] {
    const { table, nameColumns, labelColumns } = this.#layout
    const faults = used.flatMap((column) => {
      const fault =
        row.faults?.get(column) ?? (isError(cellAt(row, column)) && `holds the error ${cellAt(row, column)}`)
      return fault
        ? [
            `Cell ${address(row, column)} of ${this.#findings.source} ${fault}; correct it in a spreadsheet, and save the file again.`,
          ]
        : []
    })
    const isMixed = ([first, last]: [number, number]): boolean =>
      [nameColumns, labelColumns.map(({ column }) => column)].every((columns) =>
        columns.some((column) => first <= column && column <= last),
      )
    if (row.spans?.some(isMixed))
      faults.push(
        `${this.#where(row)} has one merged cell for the name and the labels; split it, or delete the row.`,
      )
    // In CSV, a comma without quotes moves every cell after it.
    if (
      table.name === undefined &&
      row.cells.length > table.headings.length &&
      !used.includes(row.cells.length - 1)
    )
      faults.push(
        `${this.#where(row)} has more cells than the header; put several labels in double quotes, and give every column a heading.`,
      )
    return faults
  }

  #checkNamesake(person: Person, row: Row, labels: string[]): void {
    const { table, labelColumns } = this.#layout
    const first = person.rows[0]!
    const both = `Rows ${first.number} and ${row.number} of ${this.#findings.source}`
    const known = this.#identities.filter(
      (column) => cellAt(first, column) !== '' && cellAt(row, column) !== '',
    )
    const differing = known.find((column) => nameKey(cellAt(first, column)) !== nameKey(cellAt(row, column)))
    const isListed =
      known.length > 0 ||
      row.spans ||
      labelColumns.every(({ meaning }) => meaning === 'labels' || meaning === 'group')
    const adds = person.labels.size > 0 && labels.some((label) => !person.labels.has(label))
    if (differing !== undefined || (adds && !isListed)) {
      const sign = differing === undefined ? 'their labels' : `the column ${columnName(table, differing)}`
      this.#findings.problem(
        'columns',
        `${both} both name ${quoted(person.name)}, but differ in ${sign}; give them different names, or add a column to the name.`,
      )
    } else if (adds)
      this.#findings.warn(`${both} are taken as one person, ${quoted(person.name)}, with the labels of both.`)
  }

  #cleanName(written: string, row: Row): string | undefined {
    try {
      return cleanName(written, () => this.#where(row))
    } catch (error) {
      if (!(error instanceof KeygroveError)) throw error
      return void this.#findings.problem('cell', error.message, error.code)
    }
  }

  add(row: Row): void {
    const { table, nameColumns, overflow } = this.#layout
    const labelColumns = [...this.#layout.labelColumns, ...overflow(row)]
    const used = [...nameColumns, ...labelColumns.map(({ column }) => column)]
    if (used.every((column) => cellAt(row, column) === '' && !row.faults?.has(column))) return
    if (used.every((column) => nameKey(cellAt(row, column)) === nameKey(table.headings[column] ?? ''))) return

    const written = nameColumns
      .map((column) => cellAt(row, column))
      .filter(Boolean)
      .join(' ')
    const subject = `${this.#where(row)}, for ${quoted(written)},`
    if (row.hidden) return this.#doubt('hidden', written, `${subject} is hidden`, 'show it')
    const status = this.#statuses.find((column) =>
      SAYS_DISABLED[this.#meanings[column]!]!(cellAt(row, column)),
    )
    if (status !== undefined) {
      const sign = `${columnName(table, status)} is ${quoted(cellAt(row, status))}`
      return this.#doubt(
        'disabled',
        written,
        `${subject} is a disabled account or a leaver (${sign})`,
        'correct it',
      )
    }
    const faults = this.#faults(row, used)
    for (const fault of faults) this.#findings.problem('cell', fault)
    if (faults.length > 0) return

    const { labels, isExplained } = this.#labels.read(row, labelColumns)
    const name = this.#cleanName(written, row)
    if (name === undefined) return
    const person = this.#people.get(nameKey(name)) ?? {
      name,
      labels: new Set<string>(),
      rows: [],
      isExplained,
    }
    if (person.rows.length > 0) this.#checkNamesake(person, row, labels)
    this.#people.set(nameKey(name), person)
    person.rows.push(row)
    person.isExplained ||= isExplained
    for (const label of labels) person.labels.add(label)

    const what = `The user table ${this.#findings.source}`
    checkLimit(this.#people.size, POLICY_LIMITS.users, 'users', what)
    checkLimit((this.#links += labels.length), POLICY_LIMITS.links, 'labels given to users', what)
  }

  /** The labels of each row's person. */
  given(): Map<Row, ReadonlySet<string>> {
    return new Map(
      [...this.#people.values()].flatMap(({ rows, labels }) => rows.map((row) => [row, labels] as const)),
    )
  }

  /** `present` are the vault's users. A name with no label is as likely a footer as a wish to revoke. */
  finish(present: readonly string[]): PolicyUser[] {
    const users: PolicyUser[] = []
    for (const { name, labels, rows, isExplained } of this.#people.values()) {
      const fact = `${this.#where(rows[0]!)} gives ${quoted(name)} no label`
      if (labels.size > 0) users.push({ name, labels: [...labels] })
      else if (isExplained) this.#leftOut.push({ name, fact })
      else this.#doubt('unlabelled', name, fact, 'add one')
    }
    const kept = new Set(present.map(nameKey))
    for (const { name } of users) kept.delete(nameKey(name))
    const keeps = ({ name }: { name: string }): number => Number(kept.has(nameKey(name)))
    for (const each of this.#leftOut.toSorted((a, b) => keeps(b) - keeps(a))) {
      const rest = keeps(each) ? ' They keep the access that they have, until you remove them.' : ''
      this.#findings.warn(`${each.fact}, and is left out.${rest}`)
    }
    return users
  }
}
