/** Which columns hold a person's name. */
import { nameKey } from '../../shared/policy.ts'
import { columnsMeaning, type Meaning, meaningOf } from './headings.ts'
import { cellAt, type Table } from './sheet.ts'

/** In order of preference. A table made for Keygrove is likely to name users as the vault does. */
const OWN_TABLE: Meaning[][] = [
  ['name', 'user'],
  ['users', 'userName'],
]
const EXPORT: Meaning[][] = [['name'], ['fullName']]
const LAST_RESORT: Meaning[][] = [['user'], ['users'], ['userName'], ['login'], ['email']]

/** Whether most rows have the text of `part` within that of `whole`. */
function repeats(table: Table, whole: number, part: number): boolean {
  const rows = table.rows.filter((row) => cellAt(row, part) !== '')
  return (
    2 * rows.filter((row) => nameKey(cellAt(row, whole)).includes(nameKey(cellAt(row, part)))).length >=
    rows.length
  )
}

/** `rivals` are columns with an equal claim to be the one name. */
export function findNameColumns(table: Table): { columns: number[]; rivals?: number[] } {
  const meanings = table.headings.map(meaningOf)
  const filled = (...wanted: Meaning[]): number[] =>
    columnsMeaning(meanings, ...wanted).filter(
      (column) => table.rows.length === 0 || table.rows.some((row) => cellAt(row, column) !== ''),
    )
  const firstOf = (tiers: Meaning[][]): number[] | undefined =>
    tiers.map((tier) => filled(...tier)).find((found) => found.length > 0)
  const [first, last] = [filled('firstName').slice(0, 1), filled('lastName')]
  const whole = firstOf(meanings.includes('labels') ? [...OWN_TABLE, ...EXPORT] : EXPORT)

  if (!whole) {
    if (first.length > 0 && last.length > 0) return { columns: [...first, ...last] }
    return { columns: (firstOf(LAST_RESORT) ?? [...first, ...last]).slice(0, 1) }
  }
  if (whole.length > 1) return { columns: [], rivals: whole }
  // Beside "Vorname" or "Prénom", "Name" and "Nom" are the surname. Beside "Apellidos", "Nombre" is the first name.
  const halves = [...first, ...last]
  const isHalf =
    meanings[whole[0]!] === 'name' &&
    first.length > 0 !== last.length > 0 &&
    !repeats(table, whole[0]!, halves[0]!)
  return { columns: isHalf ? [...first, ...whole, ...last] : whole }
}
