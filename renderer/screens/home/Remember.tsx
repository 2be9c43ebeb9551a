import { type ReactNode, useState } from 'react'
import { api } from '../../lib/api.ts'
import { toast } from '../../lib/messages.ts'
import { FormDialog } from '../../ui/Dialog.tsx'
import { NewPassphrase } from '../../ui/NewPassphrase.tsx'

/** Gives a guest a keyring. It closes by itself, as they are then no guest. */
export function Remember({ onClose }: { onClose: () => void }): ReactNode {
  const [passphrase, setPassphrase] = useState('')
  async function remember(): Promise<false> {
    await api.app.remember({ passphrase })
    toast('Next time, your app passphrase is all you need.')
    return false
  }
  return (
    <FormDialog
      title="Remember me on this computer"
      submitLabel="Remember me"
      onSubmit={remember}
      onClose={onClose}
    >
      <p className="muted">
        Keygrove then keeps your keys here, under an app passphrase of your own. It needs that to open files
        in other apps, and for a vault of your own.
      </p>
      <NewPassphrase label="App passphrase" value={passphrase} onChange={setPassphrase} autoFocus />
    </FormDialog>
  )
}
