import { ChevronDown, ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { OutlineItem } from '../../../../shared/files.ts'
import { groupBy } from '../../../../shared/lists.ts'
import { folderOf, nameOf, nearestIn } from '../../../../shared/paths.ts'
import { api } from '../../../lib/api.ts'
import { plural } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { Button } from '../../../ui/Button.tsx'
import { FileIcon } from '../FileIcon.tsx'
import { LabelPicker, readersOf } from './LabelPicker.tsx'

/** A tree of this many folders is shown whole, and a longer list of neighbours in steps of this many. */
const AT_ONCE = 40

interface Props {
  folders: OutlineItem[]
  /** The vault folder whose children come first, and the label that they take unless given another. */
  top: string
  label: string | null
  chosen: ReadonlyMap<string, string>
  onChange: (chosen: Map<string, string>) => void
}

/** The folders of an add. Each shows the label that its files will take, and who reads that. */
export function FolderLabels({ folders, top, label, chosen, onChange }: Props): ReactNode {
  const labels = useQuery(() => api.people.accessReport()).data?.labels ?? []
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set())
  const [most, setMost] = useState(AT_ONCE)
  const children = groupBy(folders, ({ path }) => folderOf(path))
  const own = new Map([
    ...chosen,
    ...folders.flatMap(({ path, fixedLabel }) => (fixedLabel ? [[path, fixedLabel] as const] : [])),
  ])
  const labelAt = (path: string): string | null => nearestIn(own, path) ?? label

  function choose(path: string, name: string): void {
    const next = new Map(chosen)
    if (name === labelAt(folderOf(path))) next.delete(path)
    else next.set(path, name)
    onChange(next)
  }
  function rowsBelow(parent: string, depth: number): ReactNode[] {
    const all = children.get(parent) ?? []
    const rows = all.slice(0, most).flatMap(({ path, files, fixedLabel }) => {
      const isOpen = folders.length <= AT_ONCE !== toggled.has(path)
      const [name, current] = [nameOf(path), labelAt(path)]
      const row = (
        <li key={path} style={{ paddingLeft: Math.min(depth, 6) * 18 + 4 }}>
          {children.has(path) ? (
            <Button
              variant="quiet"
              size="small"
              icon={isOpen ? ChevronDown : ChevronRight}
              aria-label={`Folders in ${name}`}
              aria-expanded={isOpen}
              onPress={() =>
                setToggled(
                  toggled.has(path)
                    ? new Set([...toggled].filter((each) => each !== path))
                    : new Set([...toggled, path]),
                )
              }
            />
          ) : (
            <span className="leaf" />
          )}
          <FileIcon kind="folder" name={name} />
          <span className="file-name grow" title={path}>
            <span className="truncate">{name}</span>
            <span className="truncate hint">
              {plural(files, 'file')}
              {current !== null && ` · ${readersOf(labels, current, 6)}`}
            </span>
          </span>
          <LabelPicker
            label={`Label of ${name}`}
            hideLabel
            labels={labels}
            value={current}
            isDisabled={fixedLabel !== undefined}
            onChange={(next) => choose(path, next)}
          />
        </li>
      )
      return [row, ...(isOpen ? rowsBelow(path, depth + 1) : [])]
    })
    const more = (
      <li key={`${parent}/`}>
        <Button size="small" onPress={() => setMost(most * 5)}>
          Show {plural(all.length - most, 'more folder')}
        </Button>
      </li>
    )
    return all.length > most ? [...rows, more] : rows
  }

  return (
    <ul className="item-list folder-labels" aria-label="Folders and their labels" tabIndex={0}>
      {rowsBelow(top, 0)}
    </ul>
  )
}
