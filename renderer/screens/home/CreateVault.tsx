import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../shared/errors.ts'
import type { Grant } from '../../../shared/ipc/method.ts'
import { POLICY_LIMITS, type PrfName, STRATEGIES, type Strategy } from '../../../shared/policy.ts'
import { useAction } from '../../lib/action.ts'
import { api } from '../../lib/api.ts'
import { ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { type Option, Select } from '../../ui/Choice.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { Disclosure } from '../../ui/Disclosure.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FIRST_CHOICE, policyOf, TemplateFields } from '../../ui/TemplateFields.tsx'
import { SCHEMES } from '../policy/plan/schemes.ts'
import { FolderField } from './FolderField.tsx'

const STRATEGY_OPTIONS = STRATEGIES.map((id) => ({ id, ...SCHEMES[id] }))
const PRFS: Option<PrfName>[] = [
  { id: 'hmac-sha256', label: 'HMAC-SHA-256' },
  { id: 'aes-256', label: 'AES-256' },
]

type Step = 'place' | 'labels'

function stepAtFault(error: unknown): Step {
  return hasCode(error, 'not-empty', 'io', 'busy') ? 'place' : 'labels'
}

/** The first two steps. `RecoveryPhrase` follows once the vault is open. */
export function CreateVault({ onClose }: { onClose: () => void }): ReactNode {
  const [step, setStep] = useState<Step>('place')
  const [name, setName] = useState('')
  const [parent, setParent] = useState<Grant>()
  const [strategy, setStrategy] = useState<Strategy>('tree')
  const [prf, setPrf] = useState<PrfName>('hmac-sha256')
  const [labels, setLabels] = useState(FIRST_CHOICE)
  const { run, pending, error } = useAction()

  async function create(): Promise<void> {
    try {
      const policy = policyOf(labels)
      await api.vaults.create({ parent: parent?.token, name, policy, strategy, prf })
      onClose()
    } catch (failure) {
      setStep(stepAtFault(failure))
      throw failure
    }
  }

  const first = step === 'place'
  const footer = (
    <>
      <span className="hint grow">Step {first ? 1 : 2} of 4</span>
      {!pending && (
        <Button onPress={first ? onClose : () => setStep('place')}>{first ? 'Cancel' : 'Back'}</Button>
      )}
      <Button type="submit" variant="primary" isPending={pending} autoFocus={!first}>
        {first ? 'Next' : 'Create vault'}
      </Button>
    </>
  )
  return (
    <Dialog
      key={step}
      title={first ? 'Create a vault' : 'Choose its labels'}
      size={first ? 'medium' : 'large'}
      footer={footer}
      onClose={pending ? undefined : onClose}
      onSubmit={first ? () => setStep('labels') : () => run(create)}
    >
      {first ? (
        <>
          <TextField
            label="Name"
            placeholder="Such as Head office"
            maxLength={POLICY_LIMITS.nameLength}
            value={name}
            onChange={setName}
            validate={() => (name.trim() ? null : 'Give the vault a name.')}
            autoFocus
          />
          <FolderField
            label="Where to keep it"
            placeholder="Documents"
            description="The vault is a new folder there. A USB stick or a synced drive works too."
            value={parent}
            onChange={setParent}
          />
          <Disclosure title="Advanced">
            <div className="side-by-side">
              <Select
                label="Key strategy"
                options={STRATEGY_OPTIONS}
                value={strategy}
                onChange={setStrategy}
              />
              <Select label="Key derivation (PRF)" options={PRFS} value={prf} onChange={setPrf} />
            </div>
          </Disclosure>
        </>
      ) : (
        <>
          <p className="muted">
            Each file gets a label, and each person reads the labels you give them. You can change all this
            later.
          </p>
          <TemplateFields withOwn value={labels} onChange={setLabels} />
        </>
      )}
      {step === stepAtFault(error) && <ErrorMessage error={error} />}
    </Dialog>
  )
}
