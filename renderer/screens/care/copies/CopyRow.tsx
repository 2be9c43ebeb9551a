import { Ellipsis, Eraser, HardDrive, Usb, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ListedCopy } from '../../../../shared/ipc/copies.ts'
import { formatDate, formatList } from '../../../lib/format.ts'
import { useBusy } from '../../../lib/tasks.ts'
import { Button, IconButton } from '../../../ui/Button.tsx'
import { Badge } from '../../../ui/Chip.tsx'
import { Menu, MenuItem } from '../../../ui/Menu.tsx'

interface Props {
  copy: ListedCopy
  onUpdate: () => unknown
  onClear: () => unknown
  onForget: () => unknown
}

export function titleOf({ kind, users, removedUsers }: ListedCopy): string {
  return kind === 'backup'
    ? 'Backup'
    : `For ${formatList([...users, ...removedUsers.map((name) => `${name} (removed)`)])}`
}

export function CopyRow({ copy, onUpdate, onClear, onForget }: Props): ReactNode {
  const { kind, path, users, updatedAt, behind, holdsOldKeys, isPluggedIn } = copy
  const Icon = kind === 'backup' ? HardDrive : Usb
  const isForNobody = kind === 'share' && users.length === 0
  const busy = useBusy()
  return (
    <li className="row copy" aria-label={`${titleOf(copy)} in ${path}`}>
      <Icon aria-hidden />
      <div className="grow">
        <div className="row">
          <strong className="truncate">{titleOf(copy)}</strong>
          {behind ? (
            <Badge tone="warning">{updatedAt ? 'Behind' : 'Unfinished'}</Badge>
          ) : (
            <Badge tone="success">Up to date</Badge>
          )}
          {holdsOldKeys && <Badge tone="danger">Holds old keys</Badge>}
        </div>
        <span className="hint truncate" title={path}>
          {updatedAt && `${formatDate(updatedAt)} · `}
          {path}
        </span>
      </div>
      {isPluggedIn ? (
        <Button size="small" isDisabled={busy} onPress={isForNobody ? onClear : onUpdate}>
          {isForNobody ? 'Clear…' : 'Update'}
        </Button>
      ) : (
        <span className="hint">Not plugged in</span>
      )}
      <Menu trigger={<IconButton label="More for this copy" icon={Ellipsis} size="small" />}>
        {kind === 'share' && (
          <MenuItem icon={Eraser} isDisabled={!isPluggedIn} onAction={onClear}>
            Clear…
          </MenuItem>
        )}
        <MenuItem icon={X} onAction={onForget}>
          Remove from this list
        </MenuItem>
      </Menu>
    </li>
  )
}
