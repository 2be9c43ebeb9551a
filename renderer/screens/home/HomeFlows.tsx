import type { ReactNode } from 'react'
import { api } from '../../lib/api.ts'
import { useCommand } from '../../lib/commands.ts'

/** The ways into a vault. Mounted whenever the app is unlocked, so they also start from an open vault. */
export function HomeFlows(): ReactNode {
  useCommand('open-vault', async () => {
    const [folder] = await api.app.choose({ kind: 'folder', title: 'Choose the vault’s folder' })
    if (folder) await api.vaults.open({ folder: folder.token })
  })
  return null
}
