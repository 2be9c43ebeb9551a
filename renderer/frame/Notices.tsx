import type { ReactNode } from 'react'
import { hasCode } from '../../shared/errors.ts'
import type { Command } from '../../shared/ipc/app.ts'
import type { Notice } from '../../shared/vault.ts'
import { api } from '../lib/api.ts'
import { useAppState, useVault } from '../lib/app-state.ts'
import { currentScreen, sendCommand } from '../lib/commands.ts'
import { messageOf } from '../lib/messages.ts'
import { refresh, useQuery } from '../lib/query.ts'
import { useStore } from '../lib/store.ts'
import { useBusy } from '../lib/tasks.ts'
import { reencrypt } from '../screens/care/reencrypt.ts'
import { useFormerVault } from '../screens/care/Stolen.tsx'
import { KeptNotice } from '../screens/files/kept/KeptNotice.tsx'
import { ReplyNotices } from '../screens/replies/ReplyNotices.tsx'
import { Banner } from '../ui/Banner.tsx'
import { Button } from '../ui/Button.tsx'
import { wordsOf } from './notice-words.ts'

interface Step {
  label: string
  run: () => unknown
}

const step = (label: string, command: Command): Step => ({ label, run: () => sendCommand(command) })
const check = step('Check vault', 'verify')
const restore = step('Restore…', 'restore')
const openAnother = step('Open another copy…', 'open-vault')
const putIntoUse = step('Use this copy…', 'confirm-newest')
const again = { label: 'Try again', run: refresh }

const STEPS: Partial<Record<Notice['kind'], { owner?: Step[]; reader?: Step[] }>> = {
  incomplete: { owner: [check], reader: [check] },
  damaged: { owner: [check], reader: [check] },
  older: { owner: [step('Catch up…', 'catch-up'), openAnother, restore], reader: [openAnother] },
  forked: { owner: [restore], reader: [openAnother] },
  partial: { owner: [openAnother], reader: [openAnother] },
  unconfirmed: { owner: [step('Review this copy…', 'confirm-newest')] },
  'bundle-out-of-date': { reader: [step('Open new bundle…', 'open-bundle')] },
  exposed: { owner: [{ label: 'Re-encrypt now', run: reencrypt }] },
  'conflicted-copy': { owner: [check] },
  backup: { owner: [putIntoUse] },
  elsewhere: { owner: [putIntoUse] },
  unsure: { owner: [restore] },
  'set-aside': { owner: [restore, check] },
  replaced: { owner: [{ label: 'Your vaults', run: () => api.app.closeVault() }] },
}

/** An owner's notices that another makes needless. A partial copy cannot be restored, whatever its age. */
const SAYS_ALL_OF: Partial<Record<Notice['kind'], Notice['kind'][]>> = {
  partial: ['older', 'forked'],
  backup: ['older', 'unconfirmed', 'exposed', 'unsure'],
  older: ['elsewhere'],
}

/** What the user should know about this copy, each with its next step. */
export function Notices(): ReactNode {
  const { role, sample, vaultId, keptAt } = useVault()
  const { isGuest } = useAppState()
  const busy = useBusy()
  const { data = [], error } = useQuery(() => api.vaults.notices())
  const former = useFormerVault()
  const isOnCare = useStore(currentScreen) === 'care'
  const hidden = role === 'owner' ? data.flatMap(({ kind }) => SAYS_ALL_OF[kind] ?? []) : []
  const shown = data.filter(({ kind }) => !hidden.includes(kind))
  const findAgain = { label: 'Find the vault', run: () => api.vaults.openKnown({ vaultId }) }
  const buttons = (steps: Step[] = []): ReactNode =>
    steps.map(({ label, run }) => (
      <Button key={label} size="small" isDisabled={busy} onPress={run}>
        {label}
      </Button>
    ))
  return (
    <div className="notices">
      {hasCode(error, 'not-a-vault') ? (
        <Banner tone="warning" action={buttons([findAgain])}>
          The vault’s folder is gone. If it is on a drive, plug that in again.
        </Banner>
      ) : (
        Boolean(error) && (
          <Banner tone="danger" action={buttons([again])}>
            {messageOf(error)}
          </Banner>
        )
      )}
      {shown.map(({ kind, message }) => {
        const { tone, text } = wordsOf({ kind, message })
        const own = STEPS[kind]?.[role] ?? []
        const steps =
          keptAt && (kind === 'backup' || kind === 'elsewhere')
            ? [{ ...findAgain, label: 'Open the vault' }, ...own]
            : own
        return (
          <Banner key={message} tone={tone} action={buttons(steps)}>
            {text}
          </Banner>
        )
      })}
      {former && !isOnCare && (
        <Banner tone="warning" action={buttons([step('Show the steps', 'go-care')])}>
          This vault replaces one whose phrase may be stolen. A few steps remain.
        </Banner>
      )}
      <KeptNotice />
      <ReplyNotices />
      {isGuest && (
        <Banner action={buttons([step('Remember me…', 'remember')])}>
          Nothing is stored on this computer, so you type the seven words again next time.
        </Banner>
      )}
      {sample && (
        <Banner action={buttons([step('Create my own vault…', 'new-vault')])}>
          This is a sample. Try anything, but keep no real files in it.
        </Banner>
      )}
    </div>
  )
}
