import { type ReactNode, useState } from 'react'
import type { RestoreResult } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { goTo } from '../../lib/commands.ts'
import { formatDate, formatList, plural } from '../../lib/format.ts'
import { showSummary } from '../../lib/messages.ts'
import { useQuery, useTrial } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Checkbox } from '../../ui/Choice.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { Loading } from '../../ui/Layout.tsx'
import { Lines } from '../../ui/Lines.tsx'
import { DueChanges } from '../files/dialogs/DueChanges.tsx'
import { editSentences } from '../policy/change/wording.ts'
import { WhoStays } from './WhoStays.tsx'

/** Each file, label and person that the other copy's changes affect. */
function Join({ trial }: { trial: RestoreResult }): ReactNode {
  const access = trial.access.flatMap(({ user, gains, loses }) => [
    ...(gains.length > 0 ? [`${user} gains ${formatList(gains, 50)}.`] : []),
    ...(loses.length > 0 ? [`${user} loses ${formatList(loses, 50)}.`] : []),
  ])
  const sentences = [...editSentences(trial, Infinity), ...access, ...trial.conflicts]
  if (sentences.length + trial.changes.length === 0) return null
  return (
    <div className="field" role="group" aria-label="From the other copy">
      <span className="field-label">From the other copy</span>
      {trial.changes.length > 0 && <DueChanges changes={trial.changes} />}
      {sentences.length > 0 && <Lines label="Labels and people" lines={sentences} />}
    </div>
  )
}

export function Restore({ onClose }: { onClose: () => void }): ReactNode {
  const { data: copy } = useQuery(() => api.care.summary())
  const [round, setRound] = useState(0)
  const { data: trial, error, loading } = useTrial((api) => api.care.tryRestore(), round)
  const [without, setWithout] = useState<string[]>([])
  const [dropLost, setDropLost] = useState(false)

  async function restore(): Promise<void> {
    // A sync client may have brought more since the preview.
    const { skipped, renew } = await runTask('Restoring the vault', (api) =>
      api.care.restore({ without, dropLost }),
    ).finally(() => setRound(round + 1))
    const next =
      renew.length > 0 ? `. ${plural(renew.length, 'person needs', 'people need')} a new bundle.` : ''
    showSummary({ title: `Restored${next}`, skipped }, { label: 'Go to People', run: () => goTo('people') })
  }

  return (
    <FormDialog
      title="Restore this copy"
      size="large"
      submitLabel="Restore"
      danger
      canSubmit={trial !== undefined && !loading && (trial.skipped.length === 0 || dropLost)}
      onSubmit={restore}
      onClose={onClose}
    >
      {copy && (
        <p className="muted">
          “{copy.name}” carries on from this copy, last changed on {formatDate(copy.changedAt)}. Changes that
          exist only in another folder are not brought over.
        </p>
      )}
      {!trial && !error && <Loading />}
      {trial && <Join trial={trial} />}
      {trial && trial.skipped.length > 0 && (
        <div className="field">
          <span className="field-label">These cannot be read. If the folder is still syncing, wait.</span>
          <Lines label="Unreadable" lines={trial.skipped.map(({ path }) => path)} />
          <Checkbox isSelected={dropLost} onChange={setDropLost}>
            Go on without them
          </Checkbox>
        </div>
      )}
      {trial && (
        <WhoStays
          question="Who keeps their access? Untick anyone who has left since."
          users={trial.staying}
          without={without}
          onChange={setWithout}
        />
      )}
      <Banner tone="warning">
        Every key is replaced and every file re-encrypted. Each person then needs a new bundle, with new
        words.
      </Banner>
      <ErrorMessage error={error} />
    </FormDialog>
  )
}
