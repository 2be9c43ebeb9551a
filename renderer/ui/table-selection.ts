import { type KeyboardEvent, useEffect, useMemo, useRef, useState } from 'react'
import type { Rows } from '../lib/rows.ts'

export interface Selection<Row> {
  selected: readonly Row[]
  onChange: (selected: Row[]) => void
}

type Modifiers = Partial<Pick<KeyboardEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>>

interface Selector {
  /** The row that the keyboard is on. */
  cursor: number
  isSelected(index: number): boolean
  /** As a click with these keys held. */
  pick(index: number, modifiers?: Modifiers): void
  moveCursor(index: number): void
  selectAll(): void
}

/** Selects as a file manager does, also across rows that have not been loaded. */
export function useSelector<Row>(
  rows: Rows<Row>,
  rowKey: (row: Row) => string,
  selection?: Selection<Row>,
  listId?: string,
): Selector {
  const start = { listId, cursor: -1, anchor: 0 }
  const [place, setPlace] = useState(start)
  if (place.listId !== listId) setPlace(start)
  const latest = useRef(0)
  // A range that is still loading belongs to the list that it was chosen in.
  useEffect(() => void latest.current++, [listId])
  const selected = selection?.selected
  const keys = useMemo(() => new Set(selected?.map(rowKey)), [selected, rowKey])

  const selectRange = async (from: number, to: number): Promise<void> => {
    const turn = ++latest.current
    const range = await rows.slice(Math.min(from, to), Math.max(from, to) + 1)
    if (turn === latest.current) selection?.onChange(range)
  }

  return {
    cursor: Math.min(place.cursor, rows.count - 1),
    moveCursor: (cursor) => setPlace({ ...place, cursor }),
    selectAll: () => void selectRange(0, rows.count - 1),
    isSelected(index) {
      const row = rows.at(index)
      return row !== undefined && keys.has(rowKey(row))
    },
    pick(index, { shiftKey, ctrlKey, metaKey } = {}) {
      const anchor = shiftKey ? place.anchor : index
      setPlace({ listId, cursor: index, anchor })
      if (!selection) return
      const row = rows.at(index)
      if (shiftKey || row === undefined) return void selectRange(anchor, index)
      latest.current++
      const others =
        ctrlKey || metaKey ? selection.selected.filter((other) => rowKey(other) !== rowKey(row)) : []
      selection.onChange((ctrlKey || metaKey) && keys.has(rowKey(row)) ? others : [...others, row])
    },
  }
}
