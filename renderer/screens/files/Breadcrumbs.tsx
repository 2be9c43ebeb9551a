import { ChevronRight, Ellipsis, Folder } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button as AriaButton } from 'react-aria-components'
import { IconButton } from '../../ui/Button.tsx'
import { LabelChip } from '../../ui/Chip.tsx'
import { Menu, MenuItem } from '../../ui/Menu.tsx'
import type { Dragging } from './dragging.ts'
import { trailOf } from './paths.ts'

const MOST_SHOWN = 2

/** The way from the top to `folder`. The middle of a long way folds into a menu. */
export function Breadcrumbs({
  folder,
  label,
  dragging,
  onOpen,
}: {
  folder: string
  label: string | undefined
  dragging: Dragging
  onOpen: (folder: string) => void
}): ReactNode {
  const trail = trailOf(folder)
  const folded = trail.slice(0, -MOST_SHOWN)
  const crumb = ({ name, path }: { name: string; path: string }): ReactNode => (
    <li key={path} {...dragging.target(path)}>
      {path && <ChevronRight aria-hidden />}
      <AriaButton
        className="crumb truncate"
        aria-current={path === folder ? 'location' : undefined}
        onPress={() => onOpen(path)}
      >
        {name}
      </AriaButton>
    </li>
  )
  return (
    <nav className="crumbs grow" aria-label="Folder">
      <ol>
        {crumb({ name: 'All files', path: '' })}
        {folded.length > 0 && (
          <li className="folded">
            <ChevronRight aria-hidden />
            <Menu trigger={<IconButton label="Folders between" icon={Ellipsis} size="small" />}>
              {folded.map(({ name, path }) => (
                <MenuItem key={path} icon={Folder} onAction={() => onOpen(path)}>
                  {name}
                </MenuItem>
              ))}
            </Menu>
          </li>
        )}
        {trail.slice(-MOST_SHOWN).map(crumb)}
      </ol>
      {label !== undefined && <LabelChip name={label} />}
    </nav>
  )
}
