import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { MAX_NOTE_LENGTH } from '../../../shared/page.ts'
import type { ShareResult } from '../../../shared/vault.ts'
import { formatBytes, formatList, plural } from '../../lib/format.ts'
import { useTrial } from '../../lib/query.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { LabelChip } from '../../ui/Chip.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { TextField } from '../../ui/Field.tsx'
import { Loading } from '../../ui/Layout.tsx'
import { Lines } from '../../ui/Lines.tsx'
import { type Handover, share } from './handover.ts'

interface Props {
  users: string[]
  place: Grant
  onShared: (handover: Handover) => void
  onClose: () => void
}

function Contents({ trial: { labels, leaving, cleared, warnings } }: { trial: ShareResult }): ReactNode {
  return (
    <>
      <ul className="item-list going-out" aria-label="Going out" tabIndex={0}>
        {labels.map(({ name, files, bytes }) => (
          <li key={name} className="row">
            <span className="grow">
              <LabelChip name={name} />
            </span>
            {plural(files, 'file')}, {formatBytes(bytes)}
          </li>
        ))}
        {labels.length === 0 && <li>No file, since they have no label.</li>}
      </ul>
      {leaving.users.length > 0 && (
        <Banner tone="warning" title={`This copy was made for ${formatList(leaving.users)}.`}>
          Their bundle and their files will be taken off it.
        </Banner>
      )}
      {leaving.files.length > 0 && (
        <div className="field">
          <strong>{plural(leaving.files.length, 'file')} will leave this copy</strong>
          <Lines label="Leaving" lines={leaving.files} />
        </div>
      )}
      {warnings.map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {cleared && (
        <Banner>
          There is no room for the old copy and the new one together, so the old one is cleared first.
        </Banner>
      )}
    </>
  )
}

/** What is going out, and what will leave the stick, before anything is written. */
export function SharePreview({ users, place, onShared, onClose }: Props): ReactNode {
  const { data, error } = useTrial(
    (api) => api.copies.tryShare({ users, place: place.token }),
    [users, place.token],
  )
  const [note, setNote] = useState<string>()
  return (
    <FormDialog
      title={`Share with ${formatList(users, 3)}`}
      size="medium"
      submitLabel={data?.cleared ? 'Clear and share' : data?.leaving.users.length ? 'Replace' : 'Share'}
      canSubmit={data !== undefined}
      onSubmit={async () => onShared(await share(users, place, note))}
      onClose={onClose}
    >
      <p className="muted">This goes to {place.location}, encrypted:</p>
      {error ? <ErrorMessage error={error} /> : data ? <Contents trial={data} /> : <Loading />}
      {data && (
        <TextField
          label="A note for them (optional)"
          description="The note is not encrypted: anyone who finds this copy can read it."
          rows={2}
          maxLength={MAX_NOTE_LENGTH}
          value={note ?? data.note}
          onChange={setNote}
        />
      )}
    </FormDialog>
  )
}
