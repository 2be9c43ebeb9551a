import { type ReactNode, useState } from 'react'
import { api } from '../lib/api.ts'
import { Checkbox } from '../ui/Choice.tsx'
import { FormDialog } from '../ui/Dialog.tsx'

export function ForgotPassphrase({ onClose }: { onClose: () => void }): ReactNode {
  const [ready, setReady] = useState(false)
  return (
    <FormDialog
      title="Forgot your app passphrase?"
      submitLabel="Start again"
      danger
      canSubmit={ready}
      onSubmit={() => api.app.startAgain()}
      onClose={onClose}
    >
      <p>
        Nobody can reset it, but you can start again with a new one. You then get back into your own vaults
        with their recovery phrases, and into other people’s with your bundles and their words.
      </p>
      <p className="muted">
        No vault is touched. Your old keys stay locked in a file on this computer, in case you remember.
      </p>
      <Checkbox isSelected={ready} onChange={setReady}>
        I have the phrases or bundles that I need
      </Checkbox>
    </FormDialog>
  )
}
