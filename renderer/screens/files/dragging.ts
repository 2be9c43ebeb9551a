/** Dragging rows onto a folder to move them, and files from outside onto a folder to add them there. */
import { type DragEvent, type HTMLAttributes, useRef, useState } from 'react'
import type { BrowseRow } from '../../../shared/files.ts'
import { folderOf, isAtOrBelow } from '../../../shared/paths.ts'
import { hasFiles } from '../../lib/drop.ts'
import type { Actions } from './actions.ts'
import type { Listing } from './listing.ts'

/** The drag carries no name, since other programs could read it. */
const ROWS = 'application/x-keygrove-rows'

type Attributes = HTMLAttributes<HTMLElement>

export interface Dragging {
  /** The folder under the pointer, if what is dragged can go there. */
  over: string | undefined
  source(row: BrowseRow): Attributes
  target(folder: string): Attributes
}

/** The folder that a drop from outside landed on, if it was one. */
export function folderAt(target: EventTarget | null): string | undefined {
  return target instanceof Element ? target.closest<HTMLElement>('[data-folder]')?.dataset.folder : undefined
}

export function useDragging({ selected }: Listing, actions: Actions): Dragging {
  const dragged = useRef<readonly BrowseRow[]>([])
  const [over, setOver] = useState<string>()
  const canMove = (folder: string): boolean =>
    dragged.current.some(({ path }) => folderOf(path) !== folder) &&
    !dragged.current.some(({ path }) => isAtOrBelow(folder, path))
  const takes = (event: DragEvent, folder: string): boolean =>
    hasFiles(event.nativeEvent) || (event.dataTransfer.types.includes(ROWS) && canMove(folder))
  function hover(event: DragEvent, folder: string): void {
    if (!takes(event, folder)) return
    event.preventDefault()
    setOver(folder)
  }

  return {
    over,
    source: (row) => ({
      draggable: !actions.readOnly,
      onDragStart({ dataTransfer }) {
        dragged.current = selected.some(({ path }) => path === row.path) ? selected : [row]
        dataTransfer.setData(ROWS, 'rows')
        dataTransfer.effectAllowed = 'move'
      },
      onDragEnd: () => setOver(undefined),
    }),
    target: (folder) =>
      actions.readOnly
        ? {}
        : {
            'data-folder': folder,
            'data-drop': over === folder || undefined,
            onDragEnter: (event) => hover(event, folder),
            onDragOver: (event) => hover(event, folder),
            onDragLeave: ({ currentTarget, relatedTarget }) =>
              currentTarget.contains(relatedTarget as Node | null) || setOver(undefined),
            onDrop(event) {
              setOver(undefined)
              if (!hasFiles(event.nativeEvent) && takes(event, folder))
                void actions.move(dragged.current, folder)
            },
          },
  }
}
