import { type ReactNode, useState } from 'react'
import { Form } from 'react-aria-components'
import type { LockReason } from '../../shared/ipc/app.ts'
import { useAction } from '../lib/action.ts'
import { api } from '../lib/api.ts'
import { useAppState } from '../lib/app-state.ts'
import { Banner, ErrorMessage } from '../ui/Banner.tsx'
import { Button } from '../ui/Button.tsx'
import { PassphraseField } from '../ui/Field.tsx'
import { Logo } from '../ui/Layout.tsx'
import { NewPassphrase } from '../ui/NewPassphrase.tsx'
import { ForgotPassphrase } from './ForgotPassphrase.tsx'

const REASONS: Record<LockReason, string> = {
  hand: 'Enter your app passphrase to open your vaults.',
  idle: 'It locked itself while you were away.',
  sleep: 'It locked itself when the computer went to sleep.',
  screen: 'It locked itself along with the screen.',
}

/** Sets the app passphrase on the first run, and asks for it after that. */
export function Unlock(): ReactNode {
  const { phase, lockReason, pendingBundles } = useAppState()
  const first = phase === 'new'
  const [passphrase, setPassphrase] = useState('')
  const [forgot, setForgot] = useState(false)
  const { run, pending, error } = useAction()
  const field = { label: 'App passphrase', value: passphrase, onChange: setPassphrase, autoFocus: true }
  const bundle = pendingBundles[0]

  return (
    <main className="gate">
      <Form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault()
          void run(() => (first ? api.app.setPassphrase({ passphrase }) : api.app.unlock({ passphrase })))
        }}
      >
        <header>
          <Logo size={56} />
          <h1>{first ? 'Welcome to Keygrove' : 'Keygrove is locked'}</h1>
          <p className="muted">
            {first
              ? 'Choose a passphrase of your own. It protects your keys on this computer, and nobody can reset it.'
              : REASONS[lockReason ?? 'hand']}
          </p>
        </header>
        {bundle && (
          <Banner>
            “{bundle.name}” opens next. {first && 'Its seven words are not needed yet.'}
          </Banner>
        )}
        {first ? <NewPassphrase {...field} /> : <PassphraseField {...field} isRequired />}
        <ErrorMessage error={error} />
        <Button type="submit" variant="primary" size="large" isPending={pending}>
          {first ? 'Continue' : 'Unlock'}
        </Button>
        {!first && (
          <Button variant="quiet" size="small" onPress={() => setForgot(true)}>
            Forgot it?
          </Button>
        )}
      </Form>
      {forgot && <ForgotPassphrase onClose={() => setForgot(false)} />}
      <p className="hint">Keygrove works offline. Nothing leaves this computer.</p>
    </main>
  )
}
