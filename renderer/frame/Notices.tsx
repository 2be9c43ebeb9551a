import type { ReactNode } from 'react'
import type { Command } from '../../shared/ipc/app.ts'
import type { Notice } from '../../shared/vault.ts'
import { api } from '../lib/api.ts'
import { useVault } from '../lib/app-state.ts'
import { sendCommand } from '../lib/commands.ts'
import { formatBytes } from '../lib/format.ts'
import { messageOf, toast } from '../lib/messages.ts'
import { refresh, useQuery } from '../lib/query.ts'
import { useStore } from '../lib/store.ts'
import { runTask, tasks } from '../lib/tasks.ts'
import { Banner, type Tone } from '../ui/Banner.tsx'
import { Button } from '../ui/Button.tsx'

interface Step {
  label: string
  run: () => unknown
}

async function reencrypt(): Promise<void> {
  const { reencryptedBytes } = await runTask('Re-encrypting files', (api) => api.care.reencrypt())
  toast(`Re-encrypted ${formatBytes(reencryptedBytes)}`)
}

const step = (label: string, command: Command): Step => ({ label, run: () => sendCommand(command) })
const check = step('Check vault', 'verify')
const restore = step('Restore…', 'restore')
const openAnother = step('Open another copy…', 'open-vault')

const KINDS: Record<Notice['kind'], { tone: Tone; owner?: Step; reader?: Step }> = {
  incomplete: { tone: 'warning', owner: check, reader: check },
  damaged: { tone: 'danger', owner: check, reader: check },
  older: { tone: 'warning', owner: restore, reader: openAnother },
  forked: { tone: 'warning', owner: restore, reader: openAnother },
  partial: { tone: 'info', owner: openAnother },
  unconfirmed: { tone: 'warning', owner: step('Review this copy…', 'confirm-newest') },
  'bundle-out-of-date': { tone: 'warning', reader: step('Open new bundle…', 'open-bundle') },
  exposed: { tone: 'warning', owner: { label: 'Re-encrypt now', run: reencrypt } },
  'conflicted-copy': { tone: 'info', owner: check },
}

/** What the user should know about this copy, each with its next step. */
export function Notices(): ReactNode {
  const { role } = useVault()
  const busy = useStore(tasks).length > 0
  const { data = [], error } = useQuery(() => api.vaults.notices())
  const button = (next?: Step): ReactNode =>
    next && (
      <Button size="small" isDisabled={busy} onPress={next.run}>
        {next.label}
      </Button>
    )
  return (
    <div className="notices">
      {Boolean(error) && (
        <Banner tone="danger" action={button({ label: 'Try again', run: refresh })}>
          {messageOf(error)}
        </Banner>
      )}
      {data.map(({ kind, message }) => (
        <Banner key={message} tone={KINDS[kind].tone} action={button(KINDS[kind][role])}>
          {message}
        </Banner>
      ))}
    </div>
  )
}
