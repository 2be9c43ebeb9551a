import { KeygroveError } from '../../shared/errors.ts'
import { checkLimit, nameKey, POLICY_LIMITS, type PolicyUser } from '../../shared/policy.ts'
import { LabelCells } from './label-cell.ts'
import { cleanName, trimName } from './names.ts'
import { quoted } from './text.ts'

/** The second pattern counts only where no heading matches the first. */
const NAME_HEADINGS = [/^(name|user)$/, /^(names|users|(user|full)[ _-]?name)$/]
const LABEL_HEADING = /^label(s|\(s\))?([ _-]?\d+)?$/

function columnsLike(cells: string[], pattern: RegExp): number[] {
  return cells.flatMap((cell, column) =>
    pattern.test(nameKey(trimName(cell)).replace(/ ?:$/, '')) ? [column] : [],
  )
}

function nameColumns(cells: string[]): number[] {
  return NAME_HEADINGS.map((pattern) => columnsLike(cells, pattern)).find((found) => found.length > 0) ?? []
}

export function isHeader(cells: string[]): boolean {
  return nameColumns(cells).length > 0 && columnsLike(cells, LABEL_HEADING).length > 0
}

/** Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula. */
function unguard(cell: string): string {
  return trimName(cell).replace(/(?<=^|;)'(?=[ "]*[=+\-@＝＋－＠])/g, '')
}

/** Gathers users from the rows below a header, whatever kind of file they came from. */
export class UserRows {
  readonly #source: string
  readonly #header: string[]
  readonly #nameColumn: number
  readonly #labelColumns: number[]
  /** Columns up to the last heading. */
  readonly #width: number
  readonly #cells: LabelCells
  readonly #users = new Map<string, { name: string; labels: Set<string>; row: number }>()

  constructor(header: string[], labels: readonly string[], source: string) {
    const names = nameColumns(header)
    if (names.length > 1) {
      const headings = names.slice(0, 2).map((column) => quoted(trimName(header[column]!)))
      throw new KeygroveError(
        'bad-input',
        `The header of ${source} has two columns of names, ${headings.join(' and ')}; rename or remove one.`,
      )
    }
    this.#source = source
    this.#header = header.map(trimName)
    this.#nameColumn = names[0]!
    this.#labelColumns = columnsLike(header, LABEL_HEADING)
    this.#width = this.#header.findLastIndex((heading) => heading !== '') + 1
    this.#cells = new LabelCells(labels)
  }

  add(cells: string[], row: number): void {
    const where = (): string => `Row ${row} of ${this.#source}`
    const written = unguard(cells[this.#nameColumn] ?? '')
    const labelCells = this.#labelColumns.map((column) => unguard(cells[column] ?? ''))
    // `payroll,Finance,People` without quotes spills its labels past the header.
    const spilt = cells.slice(this.#width).filter((cell) => trimName(cell) !== '')
    if (written === '' && spilt.length === 0 && labelCells.every((cell) => cell === '')) return
    if (written === this.#header[this.#nameColumn] && isHeader(cells)) return
    if (spilt.length > 0 && !this.#labelColumns.includes(this.#width - 1)) {
      throw new KeygroveError(
        'bad-input',
        `${where()} has more cells than the header; put several labels in double quotes, and give every column a heading.`,
      )
    }
    const name = cleanName(written, where)
    const key = nameKey(name)
    const user = this.#users.get(key) ?? { name, labels: new Set<string>(), row }
    this.#users.set(key, user)
    for (const cell of [...labelCells, ...spilt]) {
      for (const label of this.#cells.read(cell, where)) user.labels.add(label)
    }
    const table = `The user table ${this.#source}`
    checkLimit(this.#users.size, POLICY_LIMITS.users, 'users', table)
    checkLimit(this.#cells.pieces, POLICY_LIMITS.links, 'labels given to users', table)
  }

  /** A name with no label is refused: it is as likely a footer or an oversight as a wish to revoke. */
  finish(): PolicyUser[] {
    if (this.#users.size === 0) {
      throw new KeygroveError('bad-input', `The user table ${this.#source} has no users below its header.`)
    }
    return Array.from(this.#users.values(), ({ name, labels, row }) => {
      if (labels.size > 0) return { name, labels: [...labels] }
      throw new KeygroveError(
        'bad-input',
        `Row ${row} of ${this.#source} gives ${quoted(name)} no label; add one or delete the row.`,
      )
    })
  }
}
