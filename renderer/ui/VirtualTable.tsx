import { useVirtualizer } from '@tanstack/react-virtual'
import { ArrowDown, ArrowUp } from 'lucide-react'
import {
  type CSSProperties,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
} from 'react'
import type { Rows } from '../lib/rows.ts'
import type { Point } from './Menu.tsx'
import { type Selection, useSelector } from './table-selection.ts'

export interface Column<Row> {
  id: string
  title: string
  /** A CSS grid track. By default, an equal share of what is left. */
  width?: string
  align?: 'end'
  sortable?: boolean
  cell: (row: Row) => ReactNode
}

export interface Sort {
  by: string
  descending: boolean
}

interface Props<Row> {
  label: string
  columns: Column<Row>[]
  rows: Rows<Row>
  rowKey: (row: Row) => string
  sort?: Sort
  onSort?: (sort: Sort) => void
  selection?: Selection<Row>
  /** Double click or Enter. */
  onOpen?: (row: Row) => unknown
  /** Right click or the menu key. The row is then among the selected. */
  onMenu?: (at: Point) => void
  /** Keys that the table does not use, such as Delete and F2. */
  onKeyDown?: (event: KeyboardEvent) => void
  /** Such as those that let a row be dragged, or dropped on. */
  rowProps?: (row: Row) => HTMLAttributes<HTMLDivElement>
  /** When it changes, the table goes back to its top and keeps the focus. */
  listId?: string
}

const ROW = 40

/** By as little as it takes. The header covers the top row of the view. */
function scrollToRow(table: Element, index: number): void {
  table.scrollTop = Math.min(index * ROW, Math.max(table.scrollTop, (index + 2) * ROW - table.clientHeight))
}

function Header<Row>({ columns, sort, onSort }: Pick<Props<Row>, 'columns' | 'sort' | 'onSort'>): ReactNode {
  return (
    <div role="row" aria-rowindex={1} className="table-row table-head">
      {columns.map(({ id, title, align, sortable }) => {
        const order = sort?.by === id ? (sort.descending ? 'descending' : 'ascending') : undefined
        return (
          <div key={id} role="columnheader" aria-sort={order} data-align={align}>
            {sortable ? (
              <button type="button" onClick={() => onSort?.({ by: id, descending: order === 'ascending' })}>
                {title}
                {order && (order === 'ascending' ? <ArrowUp aria-hidden /> : <ArrowDown aria-hidden />)}
              </button>
            ) : (
              title
            )}
          </div>
        )
      })}
    </div>
  )
}

/** Fills the height that it is given and draws only the rows in view. */
export function VirtualTable<Row>(props: Props<Row>): ReactNode {
  const { label, columns, rows, rowKey, selection, onOpen, onMenu, listId } = props
  const id = useId()
  const scroller = useRef<HTMLDivElement>(null)
  const { cursor, isSelected, pick, moveCursor, selectAll } = useSelector(rows, rowKey, selection, listId)
  // oxlint-disable-next-line react/incompatible-library -- The build does not use React Compiler.
  const virtualizer = useVirtualizer({
    count: rows.count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW,
    overscan: 8,
    paddingStart: ROW,
  })
  const items = virtualizer.getVirtualItems()
  const [first, last] = [items[0]?.index ?? 0, items.at(-1)?.index ?? 0]
  useEffect(() => rows.show?.(first, last), [rows, first, last])

  const shownList = useRef(listId)
  useLayoutEffect(() => {
    if (shownList.current !== listId) scroller.current?.scrollTo({ top: 0 })
    shownList.current = listId
  }, [listId])

  const open = (index: number): void => {
    const row = rows.at(index)
    if (row !== undefined) onOpen?.(row)
  }
  const openMenu = (index: number, at: Point): void => {
    if (!onMenu || rows.at(index) === undefined) return
    if (!isSelected(index)) pick(index)
    onMenu(at)
  }

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return
    const { key, shiftKey } = event
    const command = event.ctrlKey || event.metaKey
    const page = Math.floor(event.currentTarget.clientHeight / ROW) - 1
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      Home: -Infinity,
      End: Infinity,
    }
    const step = steps[key]
    if (step !== undefined && !event.altKey && rows.count > 0) {
      const index = Math.max(0, Math.min(cursor + step, rows.count - 1))
      if (command) moveCursor(index)
      else pick(index, event)
      scrollToRow(event.currentTarget, index)
    } else if (key === ' ' && cursor >= 0) pick(cursor, { ctrlKey: true })
    else if (key === 'Enter') open(cursor)
    else if (key === 'a' && command && selection) selectAll()
    else if (key === 'Escape' && selection?.selected.length) selection.onChange([])
    else if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) {
      const box = document.getElementById(`${id}-${cursor}`)?.getBoundingClientRect()
      if (box) openMenu(cursor, { x: box.left + ROW, y: box.bottom })
    } else return props.onKeyDown?.(event)
    event.preventDefault()
  }

  return (
    <div
      ref={scroller}
      role="grid"
      className="table fill"
      style={
        {
          '--columns': columns.map(({ width }) => width ?? 'minmax(0, 1fr)').join(' '),
          '--row': `${ROW}px`,
        } as CSSProperties
      }
      tabIndex={0}
      aria-label={label}
      aria-rowcount={rows.count + 1}
      aria-multiselectable={selection && true}
      aria-activedescendant={items.some(({ index }) => index === cursor) ? `${id}-${cursor}` : undefined}
      onKeyDown={onKeyDown}
    >
      <Header {...props} />
      <div role="rowgroup" className="table-body" style={{ height: rows.count * ROW }}>
        {items.map(({ index }) => {
          const row = rows.at(index)
          return (
            <div
              key={index}
              {...(row !== undefined && props.rowProps?.(row))}
              id={`${id}-${index}`}
              role="row"
              className="table-row"
              style={{ top: index * ROW }}
              aria-rowindex={index + 2}
              aria-selected={selection && isSelected(index)}
              data-cursor={index === cursor || undefined}
              // A finger has no double click.
              onClick={(event) =>
                onOpen && (event.nativeEvent as PointerEvent).pointerType === 'touch'
                  ? open(index)
                  : pick(index, event)
              }
              onDoubleClick={() => open(index)}
              onContextMenu={(event) => {
                if (onMenu) event.preventDefault()
                openMenu(index, { x: event.clientX, y: event.clientY })
              }}
            >
              {columns.map((column) => {
                const content = row === undefined ? null : column.cell(row)
                return (
                  <div key={column.id} role="gridcell" data-align={column.align}>
                    {typeof content === 'string' ? (
                      <span className="truncate" title={content}>
                        {content}
                      </span>
                    ) : (
                      content
                    )}
                  </div>
                )
              })}
            </div>
          )
        })}
      </div>
    </div>
  )
}
