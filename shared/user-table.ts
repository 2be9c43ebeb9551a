/** A staff list as it was read, and what the owner may decide about it. */
import type { ErrorCode } from './errors.ts'
import type { PolicyUser } from './policy.ts'

/** Rows that are refused unless the owner chooses to leave their kind out. */
export const DOUBTFUL_ROWS = ['hidden', 'disabled', 'unlabelled'] as const
export type DoubtfulRow = (typeof DOUBTFUL_ROWS)[number]

/** A heading, a column's letter, or its position from 0. */
export type ColumnChoice = string | number

export interface TableChoices {
  sheet?: string
  /** Joined with spaces, in this order. */
  nameColumns?: ColumnChoice[]
  labelColumns?: ColumnChoice[]
  /** What a value in the table stands for. With `null` it gives no label. */
  values?: { value: string; label: string | null }[]
  /** Labels that `values` may name although the policy lacks them. */
  newLabels?: string[]
  leaveOut?: DoubtfulRow[]
}

export interface TableProblem {
  /** Tells which choice settles it. A `cell` has to be corrected in the file. */
  kind: DoubtfulRow | 'sheet' | 'columns' | 'unknown' | 'cell'
  code: ErrorCode
  message: string
}

/** A value in a label column that is no label of the policy. */
export interface UnknownValue {
  value: string
  rows: number
  nearest?: string
}

export interface TableReview {
  /** The sheets that hold something like a table. A CSV file has none. */
  sheets: string[]
  sheet?: string
  headings: string[]
  firstRows: string[][]
  nameColumns: number[]
  labelColumns: number[]
  /** Includes those that the choices have settled. */
  unknown: UnknownValue[]
  /** Empty while there is a problem. */
  users: PolicyUser[]
  /** The chosen new labels that somebody gets. */
  newLabels: string[]
  problems: TableProblem[]
  warnings: string[]
}

export function columnLetter(column: number): string {
  return (
    (column < 26 ? '' : columnLetter(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  )
}
