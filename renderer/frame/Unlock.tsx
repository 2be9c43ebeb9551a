import { type ReactNode, useState } from 'react'
import type { LockReason } from '../../shared/ipc/app.ts'
import type { Grant } from '../../shared/ipc/method.ts'
import { leftBehindText } from '../../shared/wording.ts'
import { useAction } from '../lib/action.ts'
import { api } from '../lib/api.ts'
import { useAppState } from '../lib/app-state.ts'
import { chooseBundleFile } from '../screens/home/OpenBundle.tsx'
import { Banner, ErrorMessage } from '../ui/Banner.tsx'
import { Button } from '../ui/Button.tsx'
import { PassphraseField } from '../ui/Field.tsx'
import { Gate } from '../ui/Gate.tsx'
import { NewPassphrase } from '../ui/NewPassphrase.tsx'
import { ForgotPassphrase } from './ForgotPassphrase.tsx'

const REASONS: Record<LockReason, string> = {
  hand: 'Enter your app passphrase to open your vaults.',
  idle: 'It locked itself while you were away.',
  sleep: 'It locked itself when the computer went to sleep.',
  screen: 'It locked itself along with the screen.',
}

const OFFLINE = 'Keygrove works offline. Nothing leaves this computer.'

/** A recipient with no keyring needs only the seven words. */
function Visit({ bundle: { name, token } }: { bundle: Grant }): ReactNode {
  const [words, setWords] = useState('')
  const { run, pending, error } = useAction()
  return (
    <Gate
      title="Open your files"
      description={`“${name}” is your bundle: a small file that holds your keys.`}
      footnote={OFFLINE}
      onSubmit={() => run(() => api.app.visit({ file: token, words }))}
    >
      <PassphraseField
        label="The bundle’s seven words"
        description="The owner sends them separately."
        value={words}
        onChange={setWords}
        isRequired
        autoFocus
      />
      <ErrorMessage error={error} />
      <Button type="submit" variant="primary" size="large" isPending={pending}>
        Open
      </Button>
      <Button variant="quiet" size="small" onPress={() => api.app.dismiss({ token })}>
        Cancel
      </Button>
    </Gate>
  )
}

async function receiveBundle(): Promise<void> {
  const file = await chooseBundleFile()
  if (file) await api.app.receive({ token: file.token })
}

/** Sets the app passphrase on the first run, and asks for it after that. */
export function Unlock(): ReactNode {
  const { phase, lockReason, pendingBundles, pendingReplies, leftBehind } = useAppState()
  const first = phase === 'new'
  const [passphrase, setPassphrase] = useState('')
  const [forgot, setForgot] = useState(false)
  const { run, pending, error } = useAction()
  const field = { label: 'App passphrase', value: passphrase, onChange: setPassphrase, autoFocus: true }
  const [bundle] = pendingBundles
  const next = bundle ?? pendingReplies[0]
  if (first && bundle) return <Visit key={bundle.token} bundle={bundle} />

  return (
    <>
      <Gate
        title={first ? 'Welcome to Keygrove' : 'Keygrove is locked'}
        description={
          first
            ? 'Choose an app passphrase of your own. It protects your keys on this computer, and nobody can reset it.'
            : REASONS[lockReason ?? 'hand']
        }
        footnote={OFFLINE}
        onSubmit={() =>
          run(() => (first ? api.app.setPassphrase({ passphrase }) : api.app.unlock({ passphrase })))
        }
      >
        {leftBehind.length > 0 && <Banner tone="warning">{leftBehindText(leftBehind)}</Banner>}
        {next && <Banner>“{next.name}” opens next.</Banner>}
        {first ? <NewPassphrase {...field} /> : <PassphraseField {...field} isRequired />}
        <ErrorMessage error={error} />
        <Button type="submit" variant="primary" size="large" isPending={pending}>
          {first ? 'Continue' : 'Unlock'}
        </Button>
        <Button variant="quiet" size="small" onPress={first ? receiveBundle : () => setForgot(true)}>
          {first ? 'I was given a bundle (a .kgbundle file) and seven words…' : 'Forgot it?'}
        </Button>
      </Gate>
      {forgot && <ForgotPassphrase onClose={() => setForgot(false)} />}
    </>
  )
}
