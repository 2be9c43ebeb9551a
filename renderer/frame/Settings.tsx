import { type ReactNode, useState } from 'react'
import { api } from '../lib/api.ts'
import { useAppState } from '../lib/app-state.ts'
import { useCommand } from '../lib/commands.ts'
import { formatDuration } from '../lib/format.ts'
import { toast } from '../lib/messages.ts'
import { Button } from '../ui/Button.tsx'
import { Checkbox, Select } from '../ui/Choice.tsx'
import { Dialog, FormDialog } from '../ui/Dialog.tsx'
import { PassphraseField } from '../ui/Field.tsx'
import { NewPassphrase } from '../ui/NewPassphrase.tsx'

const THEMES = [
  { id: 'system', label: 'Same as the system' },
  { id: 'light', label: 'Light' },
  { id: 'dark', label: 'Dark' },
] as const

const IDLE_MINUTES = [1, 5, 15, 30, 60, 0]

function ChangePassphrase({ onClose }: { onClose: () => void }): ReactNode {
  const [current, setCurrent] = useState('')
  const [passphrase, setPassphrase] = useState('')
  const change = async (): Promise<void> => {
    await api.app.changePassphrase({ current, passphrase })
    toast('Your app passphrase was changed')
  }
  return (
    <FormDialog
      title="Change app passphrase"
      submitLabel="Change passphrase"
      onSubmit={change}
      onClose={onClose}
    >
      <PassphraseField
        label="Current passphrase"
        value={current}
        onChange={setCurrent}
        isRequired
        autoFocus
      />
      <NewPassphrase label="New passphrase" value={passphrase} onChange={setPassphrase} />
    </FormDialog>
  )
}

export function Settings(): ReactNode {
  const { settings, version, isGuest } = useAppState()
  const [shown, setShown] = useState<'settings' | 'passphrase' | null>(null)
  useCommand('settings', () => setShown('settings'))
  const close = (): void => setShown(null)
  if (!shown) return null
  if (shown === 'passphrase') return <ChangePassphrase onClose={close} />

  const idleOptions = [...new Set([...IDLE_MINUTES, settings.idleMinutes])].map((minutes) => ({
    id: String(minutes),
    label: minutes ? `After ${formatDuration(minutes * 60)}` : 'Never',
  }))
  const footer = (
    <>
      <span className="hint grow">Keygrove {version}</span>
      <Button variant="primary" onPress={close}>
        Done
      </Button>
    </>
  )
  return (
    <Dialog title="Settings" onClose={close} footer={footer}>
      <Select
        label="Appearance"
        options={THEMES}
        value={settings.theme}
        onChange={(theme) => api.app.updateSettings({ theme })}
      />
      <Select
        label="Lock when the computer is idle"
        options={idleOptions}
        value={String(settings.idleMinutes)}
        onChange={(minutes) => api.app.updateSettings({ idleMinutes: Number(minutes) })}
      />
      <Checkbox
        isSelected={settings.warnBeforeOpenWith}
        onChange={(warnBeforeOpenWith) => api.app.updateSettings({ warnBeforeOpenWith })}
      >
        Warn before opening a file in another app
      </Checkbox>
      {!isGuest && (
        <div>
          <Button onPress={() => setShown('passphrase')}>Change app passphrase…</Button>
        </div>
      )}
    </Dialog>
  )
}
