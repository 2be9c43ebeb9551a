/** The labels that one row gives, with the owner's choices for values that are no label. */
import { KeygroveError } from '../../shared/errors.ts'
import { nameKey } from '../../shared/policy.ts'
import type { TableChoices, UnknownValue } from '../../shared/user-table.ts'
import { didYouMean, nearest } from '../input/nearest.ts'
import { quoted } from '../input/text.ts'
import type { Findings } from './findings.ts'
import type { Meaning } from './headings.ts'
import { LabelCells } from './label-cell.ts'
import { address, cellAt, type Row, type Table } from './sheet.ts'
import { tick } from './values.ts'

/** A column with more is not one of departments or groups. */
const MOST_UNKNOWN = 500

export interface LabelColumn {
  column: number
  meaning?: Meaning
  isTicks: boolean
}

export interface Given {
  labels: string[]
  /** Some value was passed over by choice, or is reported as a problem. */
  isExplained: boolean
}

export class RowLabels {
  readonly #table: Table
  readonly #labels: readonly string[]
  readonly #findings: Findings
  readonly #own: LabelCells
  readonly #cells: LabelCells
  readonly #chosen = new Map<string, string | null>()
  readonly #unknown = new Map<string, UnknownValue>()

  constructor(table: Table, labels: readonly string[], choices: TableChoices, findings: Findings) {
    const { values = [], newLabels = [] } = choices
    this.#table = table
    this.#labels = labels
    this.#findings = findings
    this.#own = new LabelCells(labels)
    this.#cells = new LabelCells([...values.map(({ value }) => value), ...labels])
    const targets = new LabelCells([...newLabels, ...labels])
    for (const { value, label } of values) {
      const target = label === null ? null : targets.find(label)
      if (target === undefined) {
        throw new KeygroveError(
          'unknown-label',
          `There is no label ${quoted(label!)} for ${quoted(value)}; ${didYouMean(label!, labels, 'add it to the policy first')}`,
        )
      }
      this.#chosen.set(nameKey(value), target)
    }
  }

  get unknown(): UnknownValue[] {
    return [...this.#unknown.values()]
  }

  #noteUnknown(value: string, row: Row): void {
    const key = nameKey(value)
    const seen = this.#unknown.get(key)
    if (seen) return void seen.rows++
    const hasRoom = this.#unknown.size < MOST_UNKNOWN
    if (hasRoom) this.#unknown.set(key, { value, rows: 1, nearest: nearest(value, this.#labels) })
    if (this.#chosen.has(key)) return
    const advice = didYouMean(
      value,
      hasRoom ? this.#labels : [],
      'correct it, or add that label to the policy',
    )
    this.#findings.problem(
      'unknown',
      `Row ${row.number} of ${this.#findings.source} has the unknown label ${quoted(value)}; ${advice}`,
      'unknown-label',
    )
  }

  /** Undefined for a cell that is reported as a problem. */
  #values(row: Row, { column, meaning, isTicks }: LabelColumn): string[] | undefined {
    const cell = cellAt(row, column)
    const { source } = this.#findings
    if (isTicks) {
      const said = tick(cell)
      if (said !== undefined) return said ? [this.#table.headings[column]!] : []
      this.#findings.problem(
        'cell',
        `Cell ${address(row, column)} of ${source} holds ${quoted(cell)}, which is neither yes nor no; write "x", or empty it.`,
      )
      return undefined
    }
    const { known, unknown, ambiguous } = this.#cells.read(cell, meaning)
    if (!ambiguous) return [...known, ...unknown]
    this.#findings.problem(
      'cell',
      `Row ${row.number} of ${source} has ${quoted(cell)}, which splits into labels in more than one way; give each label its own row.`,
    )
    return undefined
  }

  read(row: Row, columns: readonly LabelColumn[]): Given {
    const given: Given = { labels: [], isExplained: false }
    for (const column of columns) {
      const values = this.#values(row, column)
      given.isExplained ||= values === undefined
      for (const value of values ?? []) {
        const own = this.#own.find(value)
        if (own === undefined) this.#noteUnknown(value, row)
        const label = this.#chosen.has(nameKey(value)) ? this.#chosen.get(nameKey(value)) : own
        if (label) given.labels.push(label)
        else given.isExplained = true
      }
    }
    return given
  }
}
