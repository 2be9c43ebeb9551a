/** Tables for a terminal. They stand apart because `string-width` is slow to load, and most commands print none. */
import stringWidth from 'string-width'
import { printable } from './escape.ts'

/** Lines of aligned cells. The columns whose indexes are in `right` are aligned to the right. */
export function table(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths: number[] = []
  for (const row of rows) {
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, stringWidth(printable(cell)))))
  }
  return rows.map((row) => {
    const last = row.findLastIndex((cell) => cell !== '')
    const cells = row.slice(0, last + 1).map((raw, at) => {
      const cell = printable(raw)
      if (at === last && !right.includes(at)) return cell
      const gap = ' '.repeat(widths[at]! - stringWidth(cell))
      return right.includes(at) ? gap + cell : cell + gap
    })
    return cells.join('  ')
  })
}
