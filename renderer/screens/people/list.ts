import { nameKey } from '../../../shared/policy.ts'
import type { UserInfo } from '../../../shared/vault.ts'
import type { Tone } from '../../ui/Banner.tsx'
import type { Column, Sort } from '../../ui/VirtualTable.tsx'

export const BUNDLE_STATES: Record<UserInfo['bundle'], { label: string; tone?: Tone }> = {
  'needs-renewing': { label: 'Needs renewing', tone: 'warning' },
  'never-exported': { label: 'Never exported' },
  current: { label: 'Current', tone: 'success' },
}

const collator = new Intl.Collator(undefined, { numeric: true })

export type SortedColumn<Row> = Column<Row> & { key: (row: Row) => string | number }

/** Rows that tie go by name. */
export function sorted<Row extends { name: string }>(
  rows: readonly Row[],
  columns: SortedColumn<Row>[],
  { by, descending }: Sort,
): Row[] {
  const keyOf = columns.find(({ id }) => id === by)!.key
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b))
  return rows
    .map((row) => ({ row, key: keyOf(row) }))
    .sort((a, b) => compare(a.key, b.key) * (descending ? -1 : 1) || compare(a.row.name, b.row.name))
    .map(({ row }) => row)
}

/** The rows in which one of the texts contains the search. */
export function searched<Row>(
  rows: readonly Row[],
  search: string,
  textsOf: (row: Row) => string[],
): readonly Row[] {
  const wanted = nameKey(search)
  return wanted ? rows.filter((row) => textsOf(row).some((text) => nameKey(text).includes(wanted))) : rows
}
