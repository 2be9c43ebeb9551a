import { FlaskConical, KeyRound, Unplug, Vault, X } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import type { ListedVault } from '../../../shared/ipc/vaults.ts'
import { api } from '../../lib/api.ts'
import { toast } from '../../lib/messages.ts'
import { type Query, refresh, useQuery } from '../../lib/query.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Badge } from '../../ui/Chip.tsx'
import { chooseFolder } from './FolderField.tsx'

const LOOK_AGAIN_MS = 2000

/** While a vault is away, it keeps looking, so that plugging the drive in is enough. */
export function useKnownVaults(): Query<ListedVault[]> {
  const query = useQuery(() => api.vaults.known())
  const { data } = query
  useEffect(() => {
    if (!data?.some(({ whereabouts }) => whereabouts === 'away')) return
    const timer = setTimeout(refresh, LOOK_AGAIN_MS)
    return () => clearTimeout(timer)
  }, [data])
  return query
}

function placeOf({ whereabouts, path, sample }: ListedVault): string {
  if (whereabouts === 'unknown') return 'You have its bundle. Show Keygrove the vault’s folder.'
  if (whereabouts === 'away') return `Plug in its drive. It was at ${path}`
  return sample ? 'For trying things out' : path!
}

function Row({ vault }: { vault: ListedVault }): ReactNode {
  const { vaultId, name, role, user, whereabouts, sample } = vault
  const present = whereabouts === 'here' || whereabouts === 'moved'
  const [opening, setOpening] = useState(false)
  const open = async (): Promise<void> => {
    if (present) return api.vaults.openKnown({ vaultId })
    const folder = await chooseFolder(`Choose the folder of “${name.slice(0, 200)}”`)
    if (folder) await api.vaults.open({ folder: folder.token, vaultId })
  }
  const press = (): Promise<void> => {
    setOpening(true)
    return open().finally(() => setOpening(false))
  }
  const forget = async (): Promise<void> => {
    await api.vaults.forget({ vaultId })
    toast(`“${name}” is off the list. Its files and your keys are kept.`)
  }
  const Icon = whereabouts === 'away' ? Unplug : sample ? FlaskConical : role === 'owner' ? Vault : KeyRound
  return (
    <li className="row" data-absent={!present || undefined}>
      <span className="emblem small">
        <Icon aria-hidden />
      </span>
      <div className="grow">
        <div className="row">
          <strong className="truncate">{name}</strong>
          <Badge>{role === 'owner' ? 'Owner' : `Reading as ${user ?? 'a recipient'}`}</Badge>
          {vault.replacedBy && <Badge tone="danger">Replaced</Badge>}
          {whereabouts === 'away' && <Badge tone="warning">Unplugged or moved</Badge>}
          {whereabouts === 'moved' && <Badge tone="info">Found in a new place</Badge>}
        </div>
        <span className="hint truncate" title={placeOf(vault)}>
          {placeOf(vault)}
        </span>
      </div>
      <Button
        variant={present ? 'primary' : 'secondary'}
        aria-label={`${present ? 'Open' : 'Locate'} ${name}`}
        isPending={opening}
        onPress={press}
      >
        {present ? 'Open' : 'Locate…'}
      </Button>
      <IconButton label={`Remove ${name} from this list`} icon={X} size="small" onPress={forget} />
    </li>
  )
}

export function KnownVaults({ vaults }: { vaults: ListedVault[] }): ReactNode {
  return (
    <ul className="item-list known-vaults" aria-label="Your vaults">
      {vaults.map((vault) => (
        <Row key={vault.vaultId} vault={vault} />
      ))}
    </ul>
  )
}
