import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../../shared/errors.ts'
import type { ChangeRequest } from '../../../../shared/ipc/policy.ts'
import type { Impact } from '../../../../shared/vault.ts'
import { api } from '../../../lib/api.ts'
import { currentScreen, goTo } from '../../../lib/commands.ts'
import { showError, toast } from '../../../lib/messages.ts'
import { useQuery } from '../../../lib/query.ts'
import { runTask } from '../../../lib/tasks.ts'
import { ErrorMessage } from '../../../ui/Banner.tsx'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Loading } from '../../../ui/Layout.tsx'
import { postRenewals } from '../../people/handover.ts'
import { ImpactView } from './ImpactView.tsx'
import { outcome } from './wording.ts'

interface Props {
  title: string
  submitLabel: string
  /** Starts the toast afterwards. */
  done: string
  danger?: boolean
  /** Null while the form above is incomplete. A function is called anew for each preview. */
  request: ChangeRequest | (() => Promise<ChangeRequest>) | null
  /** For a request that is a function: plain data that changes when its result would. */
  version?: unknown
  onApplied?: () => void
  onClose: () => void
  /** A function is given the reason why the preview was refused, if it was. */
  children?: ReactNode | ((refusal: unknown) => ReactNode)
}

/** Someone who was never given a bundle has none to renew. */
async function preview(request: ChangeRequest): Promise<Impact> {
  const [impact, status] = await Promise.all([api.policy.preview(request), api.vaults.status()])
  const without = new Set(status.neverExported)
  return { ...impact, renew: impact.renew.filter((name) => !without.has(name)) }
}

/** Every change of policy goes through here: it shows the impact, and applies exactly what it showed. */
export function ChangeDialog({ request, version, done, onApplied, children, ...dialog }: Props): ReactNode {
  const [defer, setDefer] = useState(false)
  const { data, error, loading } = useQuery(async () => {
    const asked = typeof request === 'function' ? await request() : request
    return asked && { asked, impact: await preview(asked) }
  }, [typeof request === 'function' ? version : request, request === null])

  async function apply(): Promise<void> {
    try {
      const later = defer && data!.impact.reencryptBytes > 0
      const { applied } = await runTask('Changing the policy', (api) =>
        api.policy.change({ ...data!.asked, defer: later }),
      )
      onApplied?.()
      const renew = data!.impact.renew.length > 0 && currentScreen.get() !== 'people'
      const update =
        data!.impact.staleCopies.length > 0 ? { label: 'Update copies', run: () => goTo('care') } : undefined
      toast(outcome(done, { ...data!.impact, applied }), {
        action: renew ? { label: 'Post renewals', run: postRenewals } : update,
      })
    } catch (failure) {
      // Once re-encryption has begun the change stands, so it must not be offered again.
      if (!hasCode(failure, 'cancelled')) throw failure
      showError(failure)
    }
  }

  return (
    <FormDialog {...dialog} size="medium" canSubmit={Boolean(data) && !loading} onSubmit={apply}>
      {typeof children === 'function' ? children(error) : children}
      {request &&
        (error ? <ErrorMessage error={error} /> : data ? <ImpactView impact={data.impact} /> : <Loading />)}
      {request && data && data.impact.reencryptBytes > 0 && (
        <Checkbox isSelected={defer} onChange={setDefer}>
          <span className="option-text">
            Re-encrypt later
            <span className="hint">Quicker now, but the old keys still open these files until you do.</span>
          </span>
        </Checkbox>
      )}
    </FormDialog>
  )
}
